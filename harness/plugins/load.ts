/** From a plug-in's file to entries for the catalogs. */

import { realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { Type } from '@sinclair/typebox';
import { closed, dictionary, Text } from '../../references/parts.js';
import { programs } from '../adapters/command/programs.js';
import { checkKinds } from '../checks/check.js';
import { formats } from '../formats/format.js';
import { quantities } from '../measure/quantity.js';
import { cases } from '../problem/cases.js';
import type { Catalog } from '../support/catalog.js';
import { digest, fileDigest } from '../support/digest.js';
import { onFile } from '../support/errors.js';
import { isObject } from '../support/json.js';
import { adapterOf } from './adapter.js';
import { caseOf } from './case.js';
import { checkOf } from './check.js';
import { formatOf } from './format.js';
import { CODE, runModule } from './modules.js';
import { quantityOf } from './quantity.js';
import { pluginReporters, reporterOf } from './reporter.js';
import { briefly, PluginError, Site, shown } from './site.js';
import type { Plugin } from './types.js';

export type PluginKind = Exclude<keyof Plugin, 'dependsOn'>;

interface Kind {
  readonly catalog: Catalog<unknown>;
  /** Validates a plug-in's entry, and turns it into the catalog's. */
  convert(entry: never, site: Site, name: string): unknown;
  /** Whether a job can depend on it. */
  readonly inJobs: boolean;
}

const KINDS: Record<PluginKind, Kind> = {
  cases: { catalog: cases, convert: caseOf, inJobs: true },
  quantities: { catalog: quantities, convert: quantityOf, inJobs: true },
  checks: { catalog: checkKinds, convert: checkOf, inJobs: false },
  formats: { catalog: formats, convert: formatOf, inJobs: true },
  adapters: { catalog: programs, convert: adapterOf, inJobs: true },
  reporters: { catalog: pluginReporters, convert: reporterOf, inJobs: false },
};

const NAME = /^[A-Za-z][\w.-]*$/;

export interface LoadedPlugin {
  /** The real path of its entry. */
  readonly file: string;
  /** All that it imports or depends on, with its entry first. */
  readonly files: readonly string[];
  /** A digest of these files, which is the same in every folder. */
  readonly digest: string;
  readonly adds: readonly PluginKind[];
  readonly inJobs: boolean;
  readonly entries: readonly { catalog: Catalog<unknown>; name: string; entry: unknown; site: Site }[];
}

const loaded = new Map<string, { plugin: LoadedPlugin; stamp: string }>();

function stampOf({ files }: LoadedPlugin): string {
  const stats = files.map((file) => statSync(file, { bigint: true, throwIfNoEntry: false }));
  return stats.map((own) => [own?.ino, own?.size, own?.mtimeNs, own?.ctimeNs]).join();
}

/** The plug-in in a file. It is run again only if one of its files has been written since. */
export function loadPlugin(path: string): LoadedPlugin {
  const found = onFile(path, 'read', () => statSync(path, { throwIfNoEntry: false }));
  if (!found)
    throw new PluginError(`${shown(resolve(path))}: no such file; a plug-in is named by the path of its file`);
  if (!found.isFile() || !CODE.test(path))
    throw new PluginError(`${shown(resolve(path))}: a plug-in is a TypeScript or JavaScript file`);
  const file = realpathSync(path);
  const known = loaded.get(file);
  if (known && known.stamp === stampOf(known.plugin)) return known.plugin;
  const plugin = readPlugin(file);
  loaded.set(file, { plugin, stamp: stampOf(plugin) });
  return plugin;
}

const Entries = Type.Optional(dictionary(Type.Unknown()));
const PluginKeys = closed({
  ...Object.fromEntries(Object.keys(KINDS).map((kind) => [kind, Entries])),
  dependsOn: Type.Optional(Type.Array(Text)),
});

function readPlugin(file: string): LoadedPlugin {
  const { exports, files } = runModule(file);
  const site = new Site(files);
  const given = Object(exports).default;
  if (!isObject(given) || given instanceof Promise)
    throw site.fault(`its default export must be an object such as { checks: { … } }, not ${briefly(given)}`);
  site.require(PluginKeys, given);
  const plugin = given as Plugin;
  const adds = (Object.keys(KINDS) as PluginKind[]).filter((kind) => Object.keys(plugin[kind] ?? {}).length > 0);
  if (adds.length === 0) throw site.fault(`it adds nothing; it may have ${Object.keys(KINDS).join(', ')}`);
  const entries = adds.flatMap((kind) =>
    Object.entries(plugin[kind] ?? {}).map(([name, entry]) => {
      const [{ catalog, convert }, own] = [KINDS[kind], site.at(kind, name)];
      if (!NAME.test(name))
        throw own.fault("a name starts with a letter, and has only letters, digits, '.', '-' and '_'");
      return { catalog, name, site: own, entry: convert(entry as never, own, name) };
    }),
  );
  const data = (plugin.dependsOn ?? []).map((name, k) => {
    const path = resolve(dirname(file), name);
    if (!statSync(path, { throwIfNoEntry: false })?.isFile())
      throw site.at('dependsOn', k).fault(`${name}: no such file`);
    return path;
  });
  const all = [...files, ...data];
  const contents = all.map(fileDigest);
  const inJobs = adds.some((kind) => KINDS[kind].inJobs);
  return { file, files: all, digest: digest(contents).slice(0, 12), adds, inJobs, entries };
}
