/** A problem in words, as the page of Markdown that `export` writes. */

import type { AnyCase } from '../../../cases/case.js';
import type { ProblemBoundary, ProblemFile, Stretch } from '../../../references/problem.js';
import { count, show } from '../../support/words.js';

/** Text that Markdown shows as it is. */
const plain = (text: string): string =>
  text
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_[\]<|~$]|&(?=#?\w+;)|^\s*[#>+=-]/g, (found) => `\\${found.trim()}`)
    .replace(/^(\d+)([.)] )/, '$1\\$2');

/** Formulas between backticks stay code. */
export const withCode = (text: string): string =>
  text
    .split(/(`[^`\n]+`)/)
    .map((part, k) => (k % 2 === 1 ? part : plain(part)))
    .join('');

const markdownTable = (heading: readonly string[], rows: readonly (readonly string[])[]): string =>
  [heading, heading.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');

/** Coordinates only show the way, so they have six digits. States and constants are written with all of theirs. */
const coordinate = (value: number): string => show(Math.abs(value) < 1e-12 ? 0 : value, 6);
export const point = (values: readonly number[]): string => `(${values.map(coordinate).join(', ')})`;
const named = (values: Readonly<Record<string, unknown>>): string =>
  Object.entries(values)
    .map(([name, value]) => plain(`${name} ${value}`))
    .join(', ');

export function box([low, high]: readonly (readonly number[])[]): string {
  const ranges = low.map((_, axis) => [...new Set([low, high].map((end) => coordinate(end[axis])))]);
  return ranges.map((ends, axis) => `${'xyz'[axis]} ${ends.join(' to ')}`).join(', ');
}

export function stretch({ block, side, range }: Partial<Stretch>, { blocks = [] }: ProblemFile): string {
  const ends = range?.map((indices) => `(${indices.join(', ')})`).join(' to ');
  return [blocks.length > 1 && block && `block ${block}`, side, ends].filter(Boolean).join(' ');
}

function equations({ equations: kind, dimension, gamma = 0, steepening = [] }: ProblemFile): string {
  if (kind === 'scalar')
    return `The steady scalar law div (a u + b u²/2) = 0 in ${dimension}D, with b = ${point(steepening)}`;
  const name = kind === 'euler' ? 'Euler' : 'Navier-Stokes';
  return `The steady ${name} equations in ${dimension}D, div F = source, for a perfect gas with γ = ${gamma}`;
}

function viscosityOf({ viscosity }: ProblemFile): string | undefined {
  if (!viscosity) return undefined;
  const { reynolds, prandtl, freeStream, sutherland, turbulence } = viscosity;
  const law = sutherland ? `μ = μ∞ θ^1.5 (1 + S)/(θ + S), with θ = T/T∞, S = ${sutherland} and` : 'Constant, with';
  const turbulent = turbulence ? `, and ${turbulence.prandtl} for the eddy viscosity` : '';
  return `${law} μ∞ = ${freeStream}. The Reynolds number is ${reynolds} on a length of 1. The Prandtl number is ${prandtl}${turbulent}.`;
}

function facts(problem: ProblemFile): string {
  const { parameters, freeStream, units, blocks, disk, vortex, body, joins = [] } = problem;
  const grids = blocks?.map(({ cells, rightHanded }) => `${cells.join('×')}, ${rightHanded ? 'right' : 'left'}-handed`);
  const rows = {
    Equations: equations(problem),
    Parameters: named(parameters),
    'Units (nondimensional)':
      freeStream && `The free stream has ${named({ ...freeStream, 'sound speed': units.soundSpeed })}`,
    Viscosity: viscosityOf(problem),
    Disk: disk && `From ${point(disk.from)} to ${point(disk.to)}, with a pressure ratio of ${disk.ratio}`,
    Vortex: vortex && `At ${point(vortex.centre)}`,
    [`Grid of level ${problem.level}`]: `${grids?.join('; ') ?? count(problem.cellCount, 'element')}; ${box(problem.bounds)}`,
    Joins: joins.map((join) => `${stretch(join, problem)} meets ${stretch(join.to, problem)}`).join('; '),
    Forces:
      body &&
      `On ${plain(body.boundaries.join(', '))}, for an area of ${body.area}, with moments about ${point(body.centre)}`,
  };
  return Object.entries(rows)
    .flatMap(([name, text]) => (text ? `- **${name}:** ${text}` : []))
    .join('\n');
}

function outerState({ faces, state, imposes, note }: ProblemBoundary, problem: ProblemFile): string {
  const isStream = JSON.stringify(state) === JSON.stringify(problem.freeStream);
  const values = !state ? 'Varies' : isStream ? 'The free stream' : named(state);
  return [faces && `${values}. Imposes: ${imposes?.join(', ') || 'nothing'}.`, note].filter(Boolean).join(' ');
}

/** Paragraphs, without a heading. */
function stateProblem({ summary, statement = [] }: AnyCase, problem: ProblemFile): string[] {
  const { turn, nk } = problem.parameters;
  const rows = problem.boundaries.map((boundary) => [
    plain(boundary.name),
    boundary.kind,
    stretch(boundary, problem),
    box(boundary.bounds),
    outerState(boundary, problem),
  ]);
  return [
    plain(summary.replace(/\.?$/, '.')),
    statement.map(withCode).join('\n\n'),
    turn || nk
      ? 'That is the case before `turn` turns it or `nk` extrudes it. All that follows is as handed over.'
      : '',
    facts(problem),
    markdownTable(['Boundary', 'Kind', 'Side', 'Extent', 'Outer state'], rows),
    problem.notes.map(plain).join('\n'),
  ].filter(Boolean);
}

export const SIDES_EXPLAINED =
  "A block's sides are `west` and `east` (first and last i), `south` and `north` (j), and `back` and `front` (k). Ranges are of nodes, from 1.";

export function problemPage(definition: AnyCase, problem: ProblemFile): string {
  const { grid, gridFormat, cells, nodes, cellCount, nodeCount, boundaries } = problem;
  const columns = `a first guess, and ${problem.equations === 'scalar' ? 'the velocity a' : 'any source per unit volume'}`;
  const files = [
    ['problem.json', 'The problem as data'],
    [grid, `The grid, in the format ${gridFormat}`],
    [cells, `For each of the ${cellCount} cells, in the grid's order: centroid, volume, ${columns}`],
    [nodes, `The same for each of the ${nodeCount} nodes, with its share of the cells round it as its volume`],
    ...boundaries.flatMap(({ name, faces, extras }) => {
      const file = faces ?? extras;
      return file ? [[file, `The ${faces ? 'outer state' : 'further variables'} on each face of ${plain(name)}`]] : [];
    }),
  ].map(([file, holds]) => [`\`${file}\``, holds]);
  return `${[
    `# ${plain(problem.case)}, level ${problem.level}`,
    ...stateProblem(definition, problem),
    ...(problem.blocks ? [SIDES_EXPLAINED] : []),
    '## Files',
    markdownTable(['File', 'Holds'], files),
  ].join('\n\n')}\n`;
}
