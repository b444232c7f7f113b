/** A case file as a `Case`. No formula is parsed before it is needed. */

import { type Case, type ExtraVariable, type Flow, ParameterError } from '../../../cases/case.js';
import type { Parameters } from '../../../cases/parameters.js';
import { type Boundary, type FlowField, type Gas, type Primitive, vectorAt } from '../../../solver/index.js';
import { boundariesOf, type CaseFile, type CaseGeometry } from '../../model/case-file.js';
import { remember } from '../../support/remember.js';
import { evaluator, type Term } from '../formulas/evaluate.js';
import { atKey } from './fault.js';
import { defaultsOf, type Model, modelOf } from './model.js';
import { type BlockSizes, regionOf, sizesOf } from './region.js';
import { validateModel } from './soundness.js';
import { statementOf } from './statement.js';

export interface FormulaCase extends Case {
  readonly formulas: CaseFile;
  model(parameters: Partial<Parameters>): Model;
  /** Throws a `ParameterError` if the flow or the grid makes no sense with these parameters. */
  validate(parameters: Partial<Parameters>): void;
}

export function hasFormulas(definition: object): definition is FormulaCase {
  return 'formulas' in definition;
}

/** `read` is called when the case is first looked into. With `trusted`, its default parameters need no validation. */
export function formulaCase(read: () => CaseGeometry, trusted = false): FormulaCase {
  let kept: (CaseGeometry & BlockSizes) | undefined;
  const own = (): CaseGeometry & BlockSizes => {
    if (kept) return kept;
    const geometry = read();
    kept = { ...geometry, ...sizesOf(geometry) };
    return kept;
  };
  const [models, flows, sound] = [new Map<string, Model>(), new Map<string, Flow>(), new Map<string, true>()];
  /** The values of the parameters that the formulas depend on. */
  const keyOf = (chosen: Partial<Parameters>): string =>
    Object.entries({ gamma: 1.4, ...defaultsOf(own().formulas) })
      .map(([name, usual]) => (Object.hasOwn(chosen, name) ? chosen[name as keyof Parameters] : usual))
      .join();
  const model = (chosen: Partial<Parameters>): Model =>
    remember(models, keyOf(chosen), () => modelOf(own().formulas, chosen));
  // biome-ignore format: a table.
  return {
    get formulas() { return own().formulas; },
    get summary() { return own().formulas.description ?? own().formulas.name; },
    get statement() { return statementOf(own().formulas); },
    get parameters() { return defaultsOf(own().formulas); },
    get oneDimensional() { return own().formulas.dimension === 1 || undefined; },
    get addedTerms() { return Boolean(own().formulas.terms) || own().formulas.eddyViscosity !== undefined; },
    get cells() { return own().cells; },
    get moreBlocks() { return own().moreBlocks; },
    get finest() { return own().finest; },
    get given() { return own().given; },
    get level() { return own().level; },
    model,
    validate(chosen) {
      if (trusted && keyOf(chosen) === keyOf({})) return;
      remember(sound, keyOf(chosen), () => atKey(['exact'], () => validateModel(own(), model(chosen))) ?? true);
    },
    flow(parameters, gas) {
      refuseChanges(own(), parameters);
      return remember(flows, keyOf(parameters), () => flowOf(own(), model(parameters), gas));
    },
  };
}

function refuseChanges({ formulas, meshes }: CaseGeometry, { turn, nk, mesh }: Parameters): void {
  if (formulas.dimension === 1 && (turn || nk)) throw new ParameterError('a 1D case cannot be turned or extruded');
  if (turn && (formulas.extras || formulas.terms || formulas.eddyViscosity !== undefined))
    throw new ParameterError("a case with equations of the user's own cannot be turned");
  if (mesh && meshes) throw new ParameterError('this case has a mesh of its own, so it takes no "mesh"');
}

function stateOf(values: ArrayLike<number>, dimension: number): Primitive {
  return dimension === 3
    ? { rho: values[0], u: values[1], v: values[2], w: values[3], p: values[4] }
    : { rho: values[0], u: values[1], v: values[2], p: values[4] };
}

function flowOf(geometry: CaseGeometry, model: Model, gas: Gas): Flow {
  const { formulas: file } = geometry;
  const { dimension, body, sourceFree } = file;
  const { solution, viscous } = model;
  const fieldOf = (terms: readonly Term[]): FlowField => {
    const at = evaluator(terms);
    return (x, y, z) => stateOf(at(x, y, z), dimension);
  };
  const exact = solution && fieldOf(solution.state);
  const boundaries = boundariesOf(file).map(({ name, kind }): [string, Boundary] => {
    if (kind === 'symmetry' || kind === 'wall' || kind === 'no-slip' || kind === 'supersonic-outflow')
      return [name, { kind }];
    const given = file.equations === 'euler' ? 'far-field' : 'dirichlet';
    return [name, { kind: kind === 'exact' ? given : kind, state: exact ?? fieldOf(model.outer.get(name) ?? []) }];
  });
  const places = somePlaces(geometry, model);
  const freeStream = model.freeStream ? stateOf(model.freeStream, dimension) : (exact as FlowField)(...places[0]);
  return {
    ...regionOf(geometry, model),
    ...{ exact, viscous, freeStream },
    boundaries: Object.fromEntries(boundaries),
    mixedInflow: exact
      ? !sourceFree || !places.every((place) => isOfStream(exact(...place), freeStream, gas))
      : boundariesOf(file).some(({ kind, state }) => state && kind !== 'pressure-outflow'),
    source: solution && !sourceFree ? sourceOf(solution.source, dimension) : undefined,
    ...(solution?.extras.size && { extras: extrasOf(solution.extras) }),
    body: body && {
      patch: body.boundary,
      centre: [body.centre?.[0] ?? 0, body.centre?.[1] ?? 0],
      area: body.area ?? body.chord,
      chord: body.chord,
    },
  };
}

/** Whether a state has the entropy and the total enthalpy of the free stream. */
export function isOfStream(state: Primitive, freeStream: Primitive, gas: Gas): boolean {
  return (
    Math.abs(gas.entropy(state) / gas.entropy(freeStream) - 1) < 1e-10 &&
    Math.abs(gas.totalEnthalpy(state) / gas.totalEnthalpy(freeStream) - 1) < 1e-10
  );
}

/** The solver has the momentum along z last. */
function sourceOf([mass, x, y, z, energy]: readonly Term[], dimension: number): Flow['source'] {
  const at = evaluator([mass, x, y, energy, z]);
  return (...place) => {
    const s = at(...place);
    return dimension === 3 ? [s[0], s[1], s[2], s[3], s[4]] : [s[0], s[1], s[2], s[3]];
  };
}

function extrasOf(extras: NonNullable<Model['solution']>['extras']): Record<string, ExtraVariable> {
  const scalar = (term: Term): ExtraVariable['exact'] => {
    const at = evaluator([term]);
    return (x, y, z) => at(x, y, z)[0];
  };
  return Object.fromEntries(
    [...extras].map(([name, { exact, source }]) => [name, { exact: scalar(exact), source: scalar(source) }]),
  );
}

/** A few points that are spread over the domain. The first is in the middle of the grid. */
function somePlaces({ formulas, grids, meshes }: CaseGeometry, { map }: Model): (readonly [number, number, number])[] {
  const dimension = formulas.dimension === 3 ? 3 : 2;
  const nodes = grids?.[0][0].nodes ?? meshes?.[0].nodes ?? [];
  const at = evaluator(map ?? []);
  return Array.from({ length: 16 }, (_, k) => {
    const [xi, eta, zeta] = [0.618, 0.414, 0.732].map((step) => (0.5 + k * step) % 1);
    return map
      ? vectorAt(at(xi, eta, zeta), 0, dimension)
      : vectorAt(nodes, Math.floor((xi * nodes.length) / dimension), dimension);
  });
}
