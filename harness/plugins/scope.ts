/** Which plug-ins some work can see. A study sees its own and those of the call, so that no other study changes its results. */

import { type Catalog, currentExtension, type Extension, withExtension } from '../support/catalog.js';
import { remember } from '../support/remember.js';
import { type LoadedPlugin, loadPlugin } from './load.js';
import { shown } from './site.js';

interface Scope extends Extension {
  readonly plugins: readonly LoadedPlugin[];
}

/** Each list of plug-ins keeps its scope, and with it the schemas that were compiled for it. */
const scopes = new Map<string, Scope>();

export function activePlugins(): readonly LoadedPlugin[] {
  return (currentExtension() as Partial<Scope>).plugins ?? [];
}

/** Does `work` with the plug-ins in these files, beside those that are active. */
export function withPlugins<Result>(files: readonly string[] | undefined, work: () => Result): Result {
  return withExtension(scopeOf([...activePlugins(), ...(files ?? []).map(loadPlugin)]), work);
}

/** Does `work` with the plug-ins of a job, and no others. */
export function withPluginsOf<Result>({ plugins = [] }: { plugins?: readonly string[] }, work: () => Result): Result {
  return withExtension(scopeOf(plugins.map(loadPlugin)), work);
}

/** The files of the active plug-ins on which a job can depend, if there are any. */
export function pluginsForJobs(): string[] | undefined {
  const files = activePlugins().flatMap(({ file, inJobs }) => (inJobs ? file : []));
  return files.length > 0 ? files : undefined;
}

function scopeOf(listed: readonly LoadedPlugin[]): Scope | undefined {
  const plugins = [...new Map(listed.map((plugin) => [plugin.file, plugin])).values()];
  if (plugins.length === 0) return undefined;
  const key = plugins.map(({ file }) => file).join('\0');
  if (!scopes.get(key)?.plugins.every((plugin, k) => plugin === plugins[k])) scopes.delete(key);
  return remember(scopes, key, () => ({ plugins, entries: entriesOf(plugins) }));
}

/** A name has one meaning in a call, so no plug-in can replace a built-in entry or another plug-in's. */
function entriesOf(plugins: readonly LoadedPlugin[]): Extension['entries'] {
  const entries = new Map<Catalog<unknown>, Map<string, unknown>>();
  for (const plugin of plugins) {
    for (const { catalog, name, entry, site } of plugin.entries) {
      const first = plugins.find((each) => each.entries.some((own) => own.catalog === catalog && own.name === name));
      const owner = catalog.isBuiltIn(name) ? 'eulerbench' : first && first !== plugin && shown(first.file);
      if (owner) throw site.fault(`${owner} has a ${catalog.kind} of this name; choose another`);
      remember(entries, catalog, () => new Map()).set(name, entry);
    }
  }
  return entries;
}
