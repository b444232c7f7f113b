/** A plug-in's adapter, as a known program. */

import { Type } from '@sinclair/typebox';
import { closed, dictionary, Text } from '../../references/parts.js';
import type { KnownProgram, ProgramCall } from '../adapters/command/programs.js';
import { CommandKeys } from '../adapters/command/schema.js';
import type { Handover } from '../problem/handover/files.js';
import { OptionSchemas, optionsOf } from './options.js';
import { briefly, type Site } from './site.js';
import type { PluginAdapter } from './types.js';

/** The study gives the other keys of a solver. */
const Call = Type.Omit(CommandKeys, ['label', 'timeout', 'placeholders', 'cannot', 'grid']);
const Files = dictionary(Type.String());
/** A path with no way out of the job's folder. */
const INSIDE = /^\w[\w.-]*(\/\w[\w.-]*)*$/;

export function adapterOf(adapter: PluginAdapter, site: Site, name: string): KnownProgram {
  const data = { program: Text, grid: Type.Optional(Text), options: OptionSchemas };
  site.requireShape(adapter, data, { solver: 'required', files: 'optional', whyUnable: 'optional' });
  const { keys, chosen } = optionsOf(adapter.options, site);
  const schema = closed(keys);
  const problemOf = ({ problem }: Handover): Handover['problem'] => JSON.parse(JSON.stringify(problem));
  return {
    title: name,
    executable: adapter.program,
    grid: adapter.grid ?? 'plot3d',
    options: schema,
    // A study may leave out "options" as a whole, and its schema then misses a key that is required.
    optionIssues: (options) =>
      (schema.required ?? [])
        .filter((key: string) => !Object.hasOwn(options, key))
        .map((key: string) => ({ path: [], message: `the key "${key}" is missing` })),
    pluginFolder: site.folder,
    whyUnable(handed, options) {
      const why = site.at('whyUnable').call(() => adapter.whyUnable?.(problemOf(handed), chosen(options)));
      if (why === undefined || typeof why === 'string') return why || undefined;
      throw site.at('whyUnable').fault(`it must give text or undefined, not ${briefly(why)}`);
    },
    call({ executable: program, processes, tolerance, options }) {
      const call = site
        .at('solver')
        .call(() => adapter.solver({ program, processes, tolerance, options: chosen(options) }));
      site.at('solver()').require(Call, call);
      return call as ProgramCall;
    },
    files(handed, { tolerance, options }) {
      if (!adapter.files) return new Map();
      const request = { tolerance, options: chosen(options) };
      const files = site.at('files').call(() => adapter.files?.(problemOf(handed), request));
      site.at('files()').require(Files, files);
      const entries = Object.entries(files ?? {});
      for (const [file] of entries)
        if (!INSIDE.test(file))
          throw site.at('files()').fault(`${JSON.stringify(file)} is no path within the job's folder`);
      return new Map(entries);
    },
  };
}
