/** Small random changes to the solver's source. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../harness/support/package.js';
import { seeded } from '../seeded.js';

export interface SourceEdit {
  readonly name: string;
  /** The new text of each file that it changes, by its path from the top of the repository. */
  readonly files: Readonly<Record<string, string>>;
}

/** Files under `solver/`. */
export const AREAS: Record<string, string[]> = {
  fluxes: [
    'fluxes/osher',
    'fluxes/face',
    'fluxes/van-leer',
    'upwind/scheme',
    'central/scheme',
    'central/dissipation',
    'central/viscous/flux',
    'spectral/fluxes',
    'fast/assembly/flux',
    'fast/assembly/central-flux',
    'fast/assembly/viscous-flux',
  ],
  boundaries: [
    'boundaries/wall',
    'boundaries/pressure-outflow',
    'boundaries/entropy-inflow',
    'boundaries/sound-speed-inflow',
    'physics/vortex',
    'central/boundary',
    'central/open-boundary',
    'central/wall',
  ],
  reconstruction: [
    'upwind/reconstruction',
    'upwind/limiters',
    'upwind/nodal-gradients',
    'central/viscous/gradients',
    'adaptive/virtual-states',
    'fast/assembly/gradients',
  ],
  metrics: ['mesh/assemble', 'mesh/trilinear', 'mesh/dual', 'central/viscous/spacing', 'spectral/shape'],
  transfers: [
    'iteration/transfer',
    'central/transfer',
    'fast/interpolation',
    'iteration/multigrid',
    'iteration/step-limit',
  ],
};

const SWAPS: Record<string, string> = {
  '+': '-',
  '-': '+',
  '*': '/',
  '/': '*',
  '+=': '-=',
  '-=': '+=',
  '*=': '/=',
  '/=': '*=',
  '<': '>=',
  '>': '<=',
  '<=': '>',
  '>=': '<',
  min: 'max',
  max: 'min',
  add: 'sub',
  sub: 'add',
};
/** The formatter sets a binary operator between blanks. */
const SITE = /(?<= )[-+*/<>]=?(?=\s)|(?<=Math\.)m(?:in|ax)\b|(?<=[ (])(?:add|sub)(?=\()|(?<![\w.])\d+\.\d+/g;
/** Comments and text, and what would only crash: loop headers, indices and sizes. */
const SPARED =
  /\/\*[\s\S]*?\*\/|\/\/.*|'.*?'|`[^`]*`|\bfor \(.*?;.*?;.*?\)|(?<=\w)\[(?:[^[\]]|\[(?:[^[\]]|\[[^[\]]*\])*\])*\]|\b(?:allocate\w*|subarray|Array|field)\([^()]*\)/g;

export const sourceOf = (file: string): string => readFileSync(join(packageRoot, file), 'utf8');

/** Every change of one operator for its opposite, and of one decimal constant by a tenth. */
export function mutantsOf(file: string, source: string): SourceEdit[] {
  const code = source.replace(SPARED, (text) => text.replace(/[^\n]/g, '_'));
  return [...code.matchAll(SITE)].map(({ 0: was, index }) => {
    const now = SWAPS[was] ?? String(Number((1.1 * Number(was)).toPrecision(6)));
    const lines = source.slice(0, index).split('\n');
    return {
      name: `${file}:${lines.length}:${lines[lines.length - 1].length + 1} ${was} to ${now}`,
      files: { [file]: source.slice(0, index) + now + source.slice(index + was.length) },
    };
  });
}

/** Draws `each` mutants from every area, with no repeats. */
export function drawMutants(seed: number, each: number): (SourceEdit & { area: string })[] {
  const random = seeded(seed);
  return Object.entries(AREAS).flatMap(([area, names]) => {
    const all = names.map((name) => `solver/${name}.ts`).flatMap((file) => mutantsOf(file, sourceOf(file)));
    return Array.from({ length: Math.min(each, all.length) }, () => ({
      ...all.splice(Math.floor(random() * all.length), 1)[0],
      area,
    }));
  });
}
