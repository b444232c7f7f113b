/** What figures and tables call a quantity or a solver. */
import { spelling } from '../references/quantities.js';
import { ERROR_IN } from '../references/results.js';
import { fromLabel, math } from './notation.js';

export type Labels = Readonly<Record<string, string>>;

export interface Names {
  /** The user's label, else the usual symbol, else the name itself. */
  quantity(name: string): string;
  /** The distance of a quantity from its exact value. An error norm is that already. */
  error(name: string, exact?: number): string;
  solver(name: string): string;
}

/** Symbols by name. Letter case matters only in a name of one letter. */
const SYMBOLS = new Map(
  Object.entries({
    ...Object.fromEntries([...'uvwxyzh'].map((letter) => [letter, letter])),
    cl: 'C_L',
    lift: 'C_L',
    cd: 'C_D',
    drag: 'C_D',
    cm: 'C_M',
    cp: 'C_p',
    cf: 'C_f',
    cdpressure: 'C_{D,p}',
    cdfriction: 'C_{D,f}',
    density: '\\rho',
    density2: '\\rho_2',
    density3: '\\rho_3',
    pressure: 'p',
    pressure2: 'p_2',
    pressure3: 'p_3',
    stagnationpressure: 'p_0/p_\\infty',
    conepressure: 'p_c/p_\\infty',
    velocity: 'V',
    entropy: 's',
    enthalpy: 'H',
    'mach number': 'M',
    mach: 'M',
    mach2: 'M_2',
    mach3: 'M_3',
    reynolds: 'Re',
    alpha: '\\alpha',
    phi: '\\phi',
    yplus: 'y^+',
    uplus: 'u^+',
    truncationl1: '\\|\\tau\\|_1',
  }),
);

/** The built-in quantities that have no usual symbol, and read as words. */
const WORDED =
  /^(?:upstreamPressure|downstreamSpeed|jetSpeed|standOff|wallEntropy|(?:contact|shock)Width|shockShift|(?:density|pressure|speed)Jump|(?:front|rear)Shock\d+)$/;
const NORM = /^(.+)(L1|L2|Max)$/;
const NORM_INDEX: Labels = { L1: '1', L2: '2', Max: '\\infty' };
/** The variables whose error norms are measured. Another name that ends in `Max` may be a plain maximum. */
const WITH_NORMS = ['density', 'pressure', 'velocity', 'entropy', 'enthalpy', 'cp', 'u', 'v', 'w'];

export function namesOf(labels: Labels = {}): Names {
  const labelOf = (name: string): string | undefined =>
    Object.hasOwn(labels, name) ? fromLabel(labels[name]) : undefined;
  const symbolOf = (name: string): string | undefined => {
    const [, variable = '', norm] = NORM.exec(name) ?? [];
    if (WITH_NORMS.includes(variable)) return math('\\|\\Delta') + quantity(variable) + math(`\\|_${NORM_INDEX[norm]}`);
    const start = [ERROR_IN, 'change in ', 'order of '].find((own) => name.startsWith(own));
    if (start) return start + quantity(name.slice(start.length));
    if (WORDED.test(name)) return name.replace(/[A-Z]|\d+/g, (start) => ` ${start.toLowerCase()}`);
    // Cl and CL, for one, are different coefficients.
    if (/^C[dflmpDFLMP]$/.test(name)) return math(`C_${name[1]}`);
    const symbol = SYMBOLS.get(name.length > 1 ? name.toLowerCase() : name);
    return symbol && math(symbol);
  };
  const quantity = (name: string): string => labelOf(name) ?? symbolOf(name)?.replaceAll('\uFDD1\uFDD0', ' ') ?? name;
  return {
    quantity,
    error: (name, exact) => (exact ? ERROR_IN + quantity(name) : quantity(name)),
    solver: (name) => labelOf(spelling(Object.keys(labels), name)) ?? name,
  };
}
