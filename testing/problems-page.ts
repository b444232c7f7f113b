/**
 * The manual's page of problems, from what `export` hands over. Its opening states what most cases share. A case's section
 * leaves out a fact only after comparing it with that opening.
 */

import type { AnyCase } from '../cases/case.js';
import { standardOf } from '../harness/measure/quantity.js';
import { flowChoice } from '../harness/problem/cases.js';
import { box, point, SIDES_EXPLAINED, stretch, withCode } from '../harness/problem/handover/page.js';
import { show } from '../harness/support/words.js';
import type { ProblemBoundary, ProblemFile } from '../references/problem.js';
import { alignedTable, grouped } from './markdown.js';
import { handed } from './problems.js';

type Values = Readonly<Record<string, unknown>>;

const USUAL = { gamma: 1.4, S: 110.4 / 288.15, prandtl: 0.72, turbulentPrandtl: 0.9 };

const OPENING = [
  '# Problems',
  '<!-- Generated from the cases by harness/problem/handover/page.test.ts. Renew it with `npm test -- -u`. -->',
  'This page states each shipped [case](cases.md) with its default parameters. `eulerbench export` writes the same for any parameters, with all digits and with advice on each boundary.',
  '## What the cases share',
  'These facts hold unless a case says otherwise.',
  [
    `The flow obeys the steady Euler equations of a perfect gas, with no source and with \`gamma\` ${USUAL.gamma}. In the formulas, M is \`mach\`, α is \`alpha\` and γ is \`gamma\`.`,
    'The free stream has a density and a sound speed of 1. It flows at the speed M, and at the angle α to the x axis.',
    `A case with the parameter \`reynolds\` obeys the Navier-Stokes equations, with no bulk viscosity and with μ∞ = ρ∞ |u∞| / \`reynolds\`. Sutherland's law is μ = μ∞ θ^1.5 (1 + S)/(θ + S), with θ = T/T∞ and S = 110.4/288.15. The Prandtl number is ${USUAL.prandtl}, and ${USUAL.turbulentPrandtl} for an eddy viscosity. A \`no-slip\` wall is adiabatic.`,
    'A scalar law is div (a u + b u²/2) = 0, with b = (0, 0).',
    'The grid is one right-handed block. A grid by formulas maps `xi`, `eta` and `zeta`, each from 0 to 1. Level N has 2^N times the cells of level 0 in each direction.',
    `${SIDES_EXPLAINED} A side whose place is not given follows from the grid's formulas, or lies as on a map, with \`west\` at the least x.`,
    'Where a case has the formulas of another, it defines their symbols for itself.',
    'Forces are for an area of 1, with moments about the origin.',
    'An open boundary has an outer state. This is the exact solution if the case has one, and otherwise the free stream.',
  ]
    .map((fact) => `- ${fact}`)
    .join('\n'),
];

/** The sentences of a case's statement and notes that the opening or the list of its facts replaces. */
const SAID_ELSEWHERE =
  /^(The steady \S+ equations|The viscosity `mu`|It needs no source|The parameters default|The flow is viscous|A Riemann flux)/;

const isNear = (a: unknown, b: number): boolean => Math.abs(Number(a) - b) < 1e-9;
const agree = (own: Values, expected: Readonly<Record<string, number>>): boolean =>
  Object.entries(expected).every(([name, value]) => isNear(own[name] ?? 0, value));
const named = (values: Values): string =>
  Object.entries(values)
    .map(([name, value]) => `${name} ${typeof value === 'number' ? show(isNear(value, 0) ? 0 : value, 7) : value}`)
    .join(', ');
const unusual = (values: Values, usual: Values): Values =>
  Object.fromEntries(Object.entries(values).filter(([name, value]) => value !== undefined && value !== usual[name]));

function hasUsualStream({ freeStream = {}, parameters, gamma = 0, dimension }: ProblemFile): boolean {
  const [mach, angle] = [Number(parameters.mach), (Number(parameters.alpha ?? 0) * Math.PI) / 180];
  const across = { v: 0, w: 0, [dimension === 3 ? 'w' : 'v']: mach * Math.sin(angle) };
  return agree(freeStream, { density: 1, pressure: 1 / gamma, u: mach * Math.cos(angle), ...across });
}

/** Whether a boundary is a whole side of a plane grid, in the half of the domain that its name suggests. */
function liesAsOnMap({ side, range, bounds }: ProblemBoundary, { bounds: all }: ProblemFile): boolean {
  const place = ['west', 'east', 'south', 'north'].indexOf(side ?? '');
  if (range || place < 0) return false;
  const [axis, end] = [place >> 1, place & 1];
  const depth = Math.abs(bounds[1 - end][axis] - all[end][axis]) / (all[1][axis] - all[0][axis]);
  return depth < 0.5 && [0, 1].some((corner) => isNear(bounds[corner][1 - axis], all[corner][1 - axis]));
}

/** The outer state of each boundary, or '' where it is the usual one. Level 0 has too few faces to tell if a state varies. */
function outerStates(name: string, definition: AnyCase): string[] {
  const { problem, rows } = handed(name, definition.cells[2] ? 0 : 3);
  const { flow, law } = standardOf(flowChoice(name));
  const isExact = (row: Record<string, number>): boolean => {
    if (law) return isNear(row.u, law.exact(row.x, row.y));
    if (!flow?.exact) return false;
    const { rho, u, v, w = 0, p } = flow.exact(row.x, row.y, row.z);
    return agree(row, { density: rho, u, v, w, pressure: p });
  };
  return problem.boundaries.map(({ faces, state }: ProblemBoundary) => {
    if (!faces) return '';
    const isUsual = law || flow?.exact ? rows(faces).every(isExact) : state && agree(state, problem.freeStream);
    // A statement may give its exact solution by reference to a uniform outer state, so such a state is always shown.
    if (state && !law && !agree(state, problem.freeStream)) return `, with ${named(state)}`;
    return isUsual ? '' : `, with ${state ? named(state) : 'the state given above'}`;
  });
}

/** One line for the boundaries of a plain case, and otherwise a line for each condition, with its place. */
function boundaries(name: string, definition: AnyCase, problem: ProblemFile, isByFormulas: boolean): string {
  const states = outerStates(name, definition);
  const isPlain = isByFormulas || problem.boundaries.every((boundary) => liesAsOnMap(boundary, problem));
  const entries = problem.boundaries.map((boundary, k) => ({
    condition: `\`${boundary.kind}\`${boundary.name === boundary.side ? '' : `, named "${boundary.name}",`}`,
    place: `${stretch(boundary, problem)}${isPlain ? '' : ` at ${box(boundary.bounds)}`}`,
    state: states[k],
  }));
  const lines = grouped(entries, ({ condition, state }) => condition + state).map(
    ([, own]) => `${own[0].condition} on ${own.map(({ place }) => place).join(isPlain ? ', ' : '; ')}${own[0].state}`,
  );
  return isPlain ? lines.join('; ') : lines.map((line) => `\n  - ${line}`).join('');
}

function grid({ level }: AnyCase, problem: ProblemFile): string {
  const { blocks = [], joins = [] } = problem;
  const sizes = blocks.map(({ cells, rightHanded }) => `${rightHanded ? '' : 'left-handed, '}${cells.join('×')}`);
  // Each join is listed from both of its sides, and one entry says all.
  const corners = (join: (typeof joins)[number]): string =>
    [join, join.to]
      .flatMap(({ block, range }) => range.map((node) => `${block}:${node}`))
      .sort()
      .join();
  const met = grouped(joins, corners).map(
    ([, [join]]) => `; ${stretch(join, problem)} meets ${stretch(join.to, problem)}`,
  );
  return `${sizes.join(' and ')} cells on level 0, default level ${level}${met.join('')}`;
}

function unusualViscosity({ viscosity, freeStream = {} }: ProblemFile): string {
  if (!viscosity) return '';
  const { sutherland, prandtl, turbulence, reynolds } = viscosity;
  const { density, u, v, w = 0 } = freeStream;
  const isUsual = isNear((viscosity.freeStream * reynolds) / (density * Math.hypot(u, v, w)), 1);
  const own = {
    S: sutherland,
    prandtl,
    turbulentPrandtl: turbulence?.prandtl,
    'μ∞': isUsual ? undefined : viscosity.freeStream,
  };
  const others = named(unusual(own, USUAL));
  return others && `${viscosity.law === 'sutherland' ? "Sutherland's law" : 'constant'}, with ${others}`;
}

/** The sentence, or a pointer to the first case that has the same formulas. */
function once(sentence: string, name: string, firstWith: Map<string, string>): string {
  const subject = /^(The grid|The exact solution) is `/.exec(sentence)?.[1];
  const first = firstWith.get(sentence);
  if (!first) firstWith.set(sentence, name);
  return subject && first ? `${subject} has the formulas of [${first}](#${first}).` : withCode(sentence);
}

function section(name: string, definition: AnyCase, problem: ProblemFile, firstWith: Map<string, string>): string[] {
  const { summary, statement = [] } = definition;
  const { parameters, freeStream, steepening, disk, vortex, body, notes } = problem;
  const states = (start: string): boolean => statement.some((sentence) => sentence.startsWith(start));
  const facts = {
    Parameters: named(unusual(parameters, USUAL)),
    'Scalar law': steepening?.some(Boolean) && `b = ${point(steepening)}`,
    'Free stream': freeStream && !hasUsualStream(problem) && !states('The free stream is `') && named(freeStream),
    Viscosity: unusualViscosity(problem),
    Disk: disk && `from ${point(disk.from)} to ${point(disk.to)}, with a pressure ratio of ${disk.ratio}`,
    Vortex: vortex && `at ${point(vortex.centre)}`,
    Grid: grid(definition, problem),
    Boundaries: boundaries(name, definition, problem, states('For xi')),
    Forces:
      body &&
      [
        `on ${body.boundaries.join(', ')}`,
        body.area !== 1 && `for an area of ${show(body.area, 7)}`,
        body.centre.some(Boolean) && `with moments about ${point(body.centre)}`,
      ]
        .filter(Boolean)
        .join(', '),
  };
  const sentences = [summary.replace(/\.?$/, '.'), ...statement, ...notes]
    .filter((sentence) => !SAID_ELSEWHERE.test(sentence))
    .map((sentence) => once(sentence.replace(/^For xi.*? to 1, the grid/, 'The grid'), name, firstWith));
  const list = Object.entries(facts).flatMap(([title, text]) =>
    text ? `- **${title}:** ${text}`.replace(' \n', '\n') : [],
  );
  return [`## ${name}`, ...sentences, list.join('\n')];
}

/** What each kind of open boundary imposes. A kind that imposed other things in some case would get a second row. */
function kinds(problems: readonly ProblemFile[]): string {
  const rows = problems.flatMap((problem) =>
    problem.boundaries.flatMap(({ kind, imposes }) =>
      imposes ? [[`\`${kind}\``, imposes.join(', ') || 'nothing']] : [],
    ),
  );
  const distinct = grouped(rows, String).map(([, [row]]) => row);
  return alignedTable([['Kind of boundary', 'What it takes from the outer state'], ...distinct.sort()]);
}

export function problemsPage(cases: Readonly<Record<string, AnyCase>>): string {
  const names = Object.keys(cases).sort();
  const problems: ProblemFile[] = names.map((name) => handed(name).problem);
  const firstWith = new Map<string, string>();
  const sections = names.flatMap((name, k) => section(name, cases[name], problems[k], firstWith));
  return `${[...OPENING, kinds(problems), ...sections].join('\n\n')}\n`;
}
