/** The key `plugins` of the library's functions that run no study. */

import { closed } from '../../references/parts.js';
import { withPlugins } from '../plugins/scope.js';
import { requireObject } from '../support/arguments.js';
import { validOptions } from '../support/options.js';
import { type PluginOptions, pluginKeys } from './plugins.js';

/** Options with the files of plug-ins. A plug-in may add cases, so the name of the case is then any text. */
export type WithPlugins<Options> = Required<PluginOptions> & {
  [Key in keyof Options]: Key extends 'case' ? string : Options[Key];
};

const PluginsOption = closed(pluginKeys);

/** Does `work` on the other options, with the plug-ins that `given` names. */
export function underPlugins<Options extends object, Result>(
  given: Options | WithPlugins<Options>,
  work: (options: Options) => Result,
): Result {
  requireObject('options', given, 'options by name');
  const { plugins, ...options } = given as PluginOptions;
  if (plugins !== undefined) validOptions(PluginsOption, { plugins });
  return withPlugins(plugins, () => work(options as Options));
}
