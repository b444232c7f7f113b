import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { Type } from '@sinclair/typebox';
import { closed, Text } from '../../references/parts.js';
import type { Results } from '../../references/results.js';
import { joinShards } from '../execute/shards/join.js';
import { readShards } from '../execute/shards/read.js';
import { withPlugins } from '../plugins/scope.js';
import { digest } from '../support/digest.js';
import { InputError } from '../support/errors.js';
import { validOptions } from '../support/options.js';
import { readBaseline } from '../track/baseline/file.js';
import { prepareHistory } from '../track/history/records.js';
import type { JudgingOptions } from './conclude.js';
import { conclude, inOutput, judgingKeys, OutputOption } from './conclude.js';
import { type PluginOptions, pluginKeys, requireJudgingPlugins } from './plugins.js';

export interface MergeOptions extends JudgingOptions, PluginOptions {
  /** The `results.json` of every shard, or its folder. */
  readonly results: readonly string[];
}

export const MergeSchema = closed({ results: Type.Array(Text, { minItems: 1 }), ...judgingKeys, ...pluginKeys });

/** What `eulerbench merge` does. It rejects with an `InputError` if a shard is missing, doubled or foreign. */
export async function merge({ onProgress, ...given }: MergeOptions): Promise<{ passed: boolean; results: Results }> {
  const { out = 'out' } = validOptions(OutputOption, { out: given.out });
  return inOutput(out, 'merge', onProgress, async (call) => {
    const { output, warn } = call;
    const options = validOptions(MergeSchema, given);
    const { history, figures } = options;
    const parts = readShards(options.results, warn);
    if (parts.some(({ json }) => realpathSync(json.file) === join(realpathSync(out), 'results.json')))
      throw new InputError(`${out}: it holds one of the shards; give another --out`);
    const [{ shard, environment: begun }] = parts;
    const baseline = options.baseline === undefined ? shard.baseline : readBaseline(options.baseline);
    if (shard.baseline && digest(shard.baseline) !== digest(baseline))
      throw new InputError(`${options.baseline}: the shards were given another baseline`);
    if (history) prepareHistory(history);
    for (const message of new Set(parts.flatMap(({ warnings = [] }) => warnings))) warn(message);
    const strict = options.strict ?? parts.some((part) => part.shard.strict);
    const closing = {
      baseline,
      suite: shard.suite,
      partial: options.partial ?? shard.partial,
      strict,
      history,
      figures,
    };
    return withPlugins(options.plugins, () => {
      requireJudgingPlugins(begun);
      return conclude({ environment: begun, studies: joinShards(parts, output, warn) }, closing, call);
    });
  });
}
