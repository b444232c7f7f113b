/** A plug-in's check. Only a plain `passed: true`, from quantities that exist, is a pass. */

import { Type } from '@sinclair/typebox';
import { closed, dictionary, Text } from '../../references/parts.js';
import type { Run } from '../../references/results.js';
import { type CheckKind, checkSchema, type Judgement, Unmeasurable } from '../checks/check.js';
import { measurements } from '../checks/evidence.js';
import { OptionSchemas, optionsOf } from './options.js';
import { PluginError, type Site } from './site.js';
import type { PluginCheck } from './types.js';

/** The judge reads these keys of any check. */
const RESERVED = [...Object.keys(checkSchema('', {}).properties), 'against', 'knownDifference'];

const Answer = closed({
  passed: Type.Boolean(),
  message: Text,
  figures: Type.Optional(dictionary(Type.Number())),
});

export function checkOf(check: PluginCheck, site: Site, name: string): CheckKind {
  const data = {
    summary: Type.Optional(Text),
    options: OptionSchemas,
    leastGrids: Type.Optional(Type.Integer({ minimum: 1 })),
  };
  site.requireShape(check, data, { judge: 'required' });
  const taken = RESERVED.find((key) => Object.hasOwn(check.options ?? {}, key));
  if (taken) throw site.at('options', taken).fault('every check has a key of this name; choose another');
  const { keys, chosen } = optionsOf(check.options, site);
  if (keys.quantity && keys.quantity.type !== 'string')
    throw site.at('options', 'quantity').fault('this key names a quantity, so its type must be "string"');
  const judge = (runs: readonly Run[], spec: object): Judgement => {
    const lacking: Unmeasurable[] = [];
    const guarded = runs.map((run) => withGuard(run, lacking));
    try {
      const answer = site.at('judge').call(() => check.judge(guarded, chosen(spec)), Unmeasurable);
      // The check may have caught the error.
      if (lacking.length > 0) throw lacking[0];
      site.at('judge()').require(Answer, answer);
      return { passed: answer.passed, message: answer.message, figures: answer.figures && { ...answer.figures } };
    } catch (error) {
      throw error instanceof PluginError ? new Unmeasurable(error.message) : error;
    }
  };
  return {
    summary: check.summary ?? 'From a plug-in',
    schema: checkSchema(name, keys),
    prepare(spec) {
      const { quantity } = chosen(spec);
      return {
        leastGrids: check.leastGrids ?? 1,
        quantities: typeof quantity === 'string' ? [{ key: ['quantity'], name: quantity }] : [],
        judge: (runs) => judge(runs, spec),
      };
    },
  };
}

/** A copy of the run, in which a quantity that is missing cannot be read. `undefined` would pass a test such as `!(value > limit)`. */
function withGuard(run: Run, lacking: Unmeasurable[]): Run {
  const copy = structuredClone(run);
  const get = (values: Run['quantities'], key: string | symbol): unknown => {
    if (typeof key === 'symbol' || key in Object.prototype || key === 'toJSON') return Reflect.get(values, key);
    try {
      return measurements([{ ...run, h: run.h ?? 1 }], key)[0].value;
    } catch (error) {
      if (error instanceof Unmeasurable) lacking.push(error);
      throw error;
    }
  };
  return { ...copy, quantities: new Proxy(copy.quantities, { get }) };
}
