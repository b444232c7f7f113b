/** The built-in solver, as one adapter among others. */

import type { TSchema } from '@sinclair/typebox';
import { Type } from '@sinclair/typebox';
import type { Parameters } from '../../../cases/parameters.js';
import { choice, closed, Text, tagged } from '../../../references/parts.js';
import { type MethodName, methods, type Settings } from '../../../solver/index.js';
import type { Adapter, PlanContext } from '../../model/adapter.js';
import type { FlowChoice, Series } from '../../model/job.js';
import { parameterIssues, parameterOptions, parametersSchema } from '../../problem/parameters.js';
import type { Path } from '../../support/schema.js';
import { under } from '../../support/schema.js';
import { Levels, missingKeys } from '../study-keys.js';
import type { MethodChoice } from './job.js';
import { builtinJob, estimateJob, methodProblem, quantityNames, settingIssues, whyTooLarge } from './job.js';
import { runBuiltin } from './run.js';
import { settling } from './settling.js';

type MethodEntry = {
  name: MethodName;
  label?: string;
  settings?: Settings;
  parameters?: Partial<Parameters>;
  levels?: number[];
};

export const MethodNames = choice(Object.keys(methods) as MethodName[]);

function schema(): TSchema {
  const described = Object.entries(methods).map(([name, { settings }]) =>
    closed({
      name: Type.Literal(name),
      label: Type.Optional(Text),
      settings: Type.Optional(Type.Partial(settings)),
      parameters: Type.Optional(parametersSchema({ description: "In place of the study's" })),
      levels: Levels,
    }),
  );
  // biome-ignore lint/suspicious/noThenProperty: `then` is a keyword of JSON Schema.
  return Type.Array(Type.Unsafe({ if: { type: 'object' }, then: tagged('name', described), else: MethodNames }), {
    minItems: 1,
    description:
      'Built-in methods to run. Each is a name, or an object with a name and its own label, settings, parameters or levels',
  });
}

export const builtinAdapter: Adapter<(MethodName | MethodEntry)[], MethodChoice> = {
  key: 'methods',
  schema,
  validateKeys: (_, study) => missingKeys(study, 'shape' in study || 'grid' in study ? ['levels'] : ['levels', 'case']),
  plan: (entries, context) =>
    entries.map((entry, k) => seriesOf(typeof entry === 'string' ? { name: entry } : entry, ['methods', k], context)),
  withCoordinate(entries, { key, value, isParameter }) {
    const entry = entries.map((given) => {
      const own = typeof given === 'string' ? { name: given } : given;
      const isSetting =
        Object.hasOwn(methods[own.name].settings.properties, key) && !Object.hasOwn(own.settings ?? {}, key);
      return isSetting ? { ...own, settings: { ...own.settings, [key]: value } } : given;
    });
    const follows = isParameter && entries.some((own) => typeof own === 'string' || !(key in (own.parameters ?? {})));
    return { entry, isUsed: follows || entry.some((own, k) => own !== entries[k]) };
  },
  estimate: estimateJob,
  inputs: () => ({ complete: true }),
  run: runBuiltin,
  whyTooLarge,
  settling,
};

function seriesOf(entry: MethodEntry, path: Path, context: PlanContext): Series {
  const { name: method, label = method, settings, parameters: own, levels } = entry;
  const { study, flowOptions, memory, refuse } = context;
  const { geometry, parameters: shared } = context.flow as FlowChoice;
  const flow = { geometry, parameters: { ...shared, ...own } };
  if (own) refuse(under([...path, 'parameters'], parameterIssues(geometry, flow.parameters)));
  const unfit = methodProblem(flow, method);
  if (unfit) refuse([{ path, message: unfit }]);
  const options = { method, settings, tolerance: study.tolerance, maxSteps: study.maxSteps };
  const jobs = (levels?.toSorted((a, b) => a - b) ?? context.levels).map((level) =>
    builtinJob(flow, { ...options, level }),
  );
  const tooLarge = whyTooLarge(jobs[jobs.length - 1], memory);
  if (tooLarge) refuse([{ path: levels ? [...path, 'levels'] : ['levels'], message: tooLarge }]);
  if (settings) refuse(under([...path, 'settings'], settingIssues(jobs[0])));
  // The options hold only what the study says, so that another build fills in its own defaults.
  return {
    label,
    jobs,
    parameters: own,
    quantities: quantityNames(jobs[0]),
    solveOptions: {
      ...flowOptions,
      ...parameterOptions({ ...(flowOptions as { parameters?: object }).parameters, ...own }),
      ...options,
    },
  };
}
