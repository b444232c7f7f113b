/** Validating the parameters of a case. */

import { type TProperties, type TSchema, Type } from '@sinclair/typebox';
import { caseCells, defaultParameters, ParameterError, regionOf } from '../../cases/case.js';
import type { Parameters } from '../../cases/parameters.js';
import { CommonParameters } from '../../cases/parameters.js';
import type { Grid } from '../../solver/index.js';
import { MeshError, structuredMesh } from '../../solver/index.js';
import type { Geometry } from '../model/job.js';
import { fromCatalogs } from '../support/catalog.js';
import type { Issue } from '../support/schema.js';
import { schemaIssues, under } from '../support/schema.js';
import { unknown } from '../support/words.js';
import { hasFormulas } from './case-file/case.js';
import { caseOf, cases, hasOwnMesh } from './cases.js';

/** The common parameters, and those of every registered case. Two cases may use one name in different ways. */
export const parameterKeys = fromCatalogs((): TProperties => {
  const own: TProperties = {};
  for (const [name, schema] of cases
    .values()
    .flatMap(({ ownParameters = {} }) => Object.entries(ownParameters as TProperties)))
    own[name] = (own[name] ?? schema) === schema ? schema : Type.Union([own[name], schema]);
  return Type.Partial(Type.Object({ ...CommonParameters.properties, ...own })).properties;
});

/** A case file may have parameters of any name, so it is `parameterIssues` that refuses an unknown one. */
export function parametersSchema(options: object = {}): TSchema {
  return Type.Object(parameterKeys(), { description: 'The parameters of the case', ...options });
}

/** Parameters as options of `solve`, which takes those that only a case file knows under `parameters`. */
export function parameterOptions(parameters: object = {}): object {
  const entries = Object.entries(parameters);
  const [registered, own] = [true, false].map((is) =>
    entries.filter(([key]) => Object.hasOwn(parameterKeys(), key) === is),
  );
  return { ...Object.fromEntries(registered), ...(own.length > 0 && { parameters: Object.fromEntries(own) }) };
}

/** Paths are relative to the parameters. */
export function parameterIssues(geometry: Geometry, parameters: Partial<Parameters>): Issue[] {
  const definition = caseOf(geometry);
  const known = Object.keys(defaultParameters(definition));
  const isPlane = !definition.cells[2];
  const hasLayers = isPlane ? 'flow' in definition && !hasOwnMesh(geometry) : !definition.given;
  const general = [
    ...(definition.optional ?? []),
    ...(isPlane ? ['mesh', 'seed'] : []),
    ...(definition.given ? [] : ['ni', 'nj']),
    ...(hasLayers ? ['nk'] : []),
    ...('flow' in definition && !hasOwnMesh(geometry) ? ['turn'] : []),
  ];
  const foreign = Object.keys(parameters).filter((key) => !known.includes(key) && !general.includes(key));
  if (foreign.length > 0) {
    return foreign.map((key) => ({
      path: [key],
      message: Object.hasOwn(parameterKeys(), key)
        ? `this case has no such parameter; it has ${[...known, ...general].join(', ')}`
        : unknown('key', key, [...known, ...general]),
    }));
  }
  const { ownParameters = {} } = definition;
  const wrong = Object.entries(parameters).flatMap(([key, value]) => {
    if (!Object.hasOwn(parameterKeys(), key))
      return Number.isFinite(value) ? [] : [{ path: [key], message: `must be a number, not ${JSON.stringify(value)}` }];
    const schema = (ownParameters as TProperties)[key];
    // Where cases share a name, the study's schema has allowed the values of any of them.
    return schema && parameterKeys()[key].anyOf ? under([key], schemaIssues(schema, value)) : [];
  });
  if (wrong.length > 0) return wrong;
  if ('seed' in parameters && parameters.mesh !== 'perturbed')
    return [{ path: ['seed'], message: 'has no meaning unless the mesh is perturbed' }];
  const { physics = 'inviscid' } = { ...definition.parameters, ...parameters };
  const idle = (['reynolds', 'viscosity'] as const).find(
    (key) => key in parameters && parameters[key] !== definition.parameters[key],
  );
  if (idle && physics === 'inviscid')
    return [{ path: [idle], message: 'has no meaning unless the physics is laminar or turbulent' }];
  if (parameters.mesh && parameters.nk)
    return [{ path: ['mesh'], message: 'an unstructured mesh takes only plane flows' }];
  try {
    const region = regionOf(definition, parameters);
    if (hasFormulas(definition)) definition.validate(parameters);
    // Other counts of cells can fold the grid.
    if (parameters.ni ?? parameters.nj ?? parameters.nk)
      structuredMesh(caseCells(definition, region, 0, { ...parameters, mesh: undefined }) as Grid[]);
    return [];
  } catch (error) {
    if (error instanceof ParameterError || error instanceof MeshError) return [{ path: [], message: error.message }];
    throw error;
  }
}
