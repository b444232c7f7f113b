/** Where the built-in parts fill the catalogs. A user's plug-ins extend these for one call, in `plugins/`. */

import type { AnyCase } from '../../cases/case.js';
import type { Reporter } from '../../reports/index.js';
import { adapters } from '../adapters/adapters.js';
import type { KnownProgram } from '../adapters/command/programs.js';
import { programs } from '../adapters/command/programs.js';
import type { CheckKind } from '../checks/check.js';
import { checkKinds } from '../checks/check.js';
import type { Backend } from '../execute/backends.js';
import { backends } from '../execute/backends.js';
import type { Format } from '../formats/format.js';
import { formats } from '../formats/format.js';
import type { Quantity } from '../measure/quantity.js';
import { quantities } from '../measure/quantity.js';
import type { Adapter } from '../model/adapter.js';
import { PLUGIN_REPORTS, pluginReporters } from '../plugins/reporter.js';
import { cases } from '../problem/cases.js';
import { type Battery, batteries } from '../study/batteries/battery.js';
import { Catalog } from '../support/catalog.js';

type Named<Entry> = Readonly<Record<string, Entry>>;

export interface Parts {
  readonly cases?: Named<AnyCase>;
  readonly adapters?: Named<Adapter>;
  /** What a study's solver may name as its `adapter`. */
  readonly programs?: Named<KnownProgram>;
  readonly formats?: Named<Format>;
  readonly quantities?: Named<Quantity>;
  readonly checks?: Named<CheckKind>;
  readonly batteries?: Named<Battery>;
  readonly executors?: Named<Backend>;
  /** Each is named after the file that it writes. */
  readonly reporters?: Named<Reporter>;
}

const reporters = new Catalog<Reporter>('report');

/** The built-in reporters and those of the active plug-ins, by the files that they write. */
export function allReporters(): [file: string, reporter: Reporter][] {
  const added = pluginReporters
    .entries()
    .map(([name, render]): [string, Reporter] => [PLUGIN_REPORTS + name, { render }]);
  return [...reporters.entries(), ...added];
}

const CATALOGS = {
  cases,
  adapters,
  programs,
  formats,
  quantities,
  checks: checkKinds,
  batteries,
  executors: backends,
  reporters,
};

/** Schemas, flags and lists follow from what is registered. A name that is taken is an error. Returns the way to undo it. */
export function register(parts: Parts): () => void {
  const entries = Object.entries<Catalog<unknown>>(CATALOGS).flatMap(([kind, catalog]) =>
    Object.entries(parts[kind as keyof Parts] ?? {}).map(([name, entry]) => ({ catalog, name, entry })),
  );
  for (const { catalog, name, entry } of entries) catalog.add(name, entry);
  return () => {
    for (const { catalog, name } of entries) catalog.remove(name);
  };
}
