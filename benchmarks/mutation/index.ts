/** How many changes to the solver the quick suite catches. docs/evidence/gate.md has the method. */
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { packageRoot } from '../../harness/support/package.js';
import { eulerbench, scratch } from '../command.js';
import { Copy, isKernel } from './copy.js';
import { FAULTS, HARMLESS, patched } from './faults.js';
import { AREAS, drawMutants, type SourceEdit } from './mutants.js';
import { findReach } from './reach.js';
import type { Outcome } from './trial.js';

const FROM_EACH_AREA = 12;

type Tried = Outcome & { readonly reached: boolean };

function verdictOf({ check, baseline, change, reached, endless }: Tried): string {
  if (endless) return 'does not end';
  if (check) return `caught by ${check}`;
  if (baseline) return `BASELINE ONLY: ${baseline}`;
  return [reached ? 'no change' : 'not executed', 'too small a change', 'MISSED'][change];
}

/** Prints a line for each change. With `narrow`, each has one place, and the runs that come to it are tried first. */
async function tryAll(changes: readonly SourceEdit[], narrow: boolean): Promise<Tried[]> {
  const copies = Array.from({ length: availableParallelism() }, (_, k) => new Copy(join(scratch, `copy-${k}`)));
  const { bundle, touchedBy } = await findReach(copies[0]);
  const [waiting, tried] = [changes.entries(), [] as Tried[]];
  await Promise.all(
    copies.map(async (copy) => {
      for (const [k, change] of waiting) {
        const changed = copy.build(change);
        let place = 0;
        while (place < bundle.length && changed[place] === bundle[place]) place++;
        if (isKernel(change)) place = bundle.indexOf('new WebAssembly.Instance');
        const touched = touchedBy(narrow ? place : undefined);
        let outcome = await copy.trial(touched);
        // V8 does not count the calls that it has inlined, so its coverage cannot clear a change.
        if (narrow && !outcome.baseline && !outcome.endless) outcome = await copy.trial(touchedBy());
        tried[k] = { ...outcome, reached: touched.length > 0 };
        console.log(`${change.name} | ${verdictOf(tried[k]).slice(0, 200)}`);
      }
    }),
  );
  return tried;
}

/** `only` is a pattern for the names of the mutants to try. */
export async function mutants(seed = '1', only = ''): Promise<void> {
  // The areas take turns, so that a run which is cut short is still a fair sample.
  const drawn = [...drawMutants(Number(seed), FROM_EACH_AREA).entries()]
    .sort(([a], [b]) => (a % FROM_EACH_AREA) - (b % FROM_EACH_AREA))
    .map(([, mutant]) => mutant)
    .filter(({ name }) => new RegExp(only).test(name));
  const tried = await tryAll(drawn, true);
  console.table(
    [...Object.keys(AREAS), 'all'].map((area) => {
      const own = tried.filter((_, k) => area === 'all' || drawn[k].area === area);
      const count = (words: string): number => own.filter((each) => verdictOf(each).startsWith(words)).length;
      const kinds = ['caught', 'BASELINE ONLY', 'MISSED', 'does not end', 'too small', 'no change', 'not executed'];
      return { area, drawn: own.length, ...Object.fromEntries(kinds.map((kind) => [kind, count(kind)])) };
    }),
  );
  const changing = tried.filter(({ change, baseline }) => change > 0 || baseline);
  const [alone, gated] = [changing.filter(({ check }) => check), changing.filter(({ baseline }) => baseline)];
  console.log(
    `Of ${changing.length} mutants that change a result, the checks catch ${alone.length}, and ${gated.length} with the baseline.`,
  );
}

export async function faults(only = ''): Promise<void> {
  const tried = await tryAll(
    FAULTS.map(patched).filter(({ name }) => new RegExp(only).test(name)),
    false,
  );
  const [alone, caught] = [tried.filter(({ check }) => check).length, tried.filter(({ baseline }) => baseline).length];
  console.log(`Of ${tried.length} faults, the checks catch ${alone}, and ${caught} with the baseline.`);
  if (caught < tried.length) process.exitCode = 1;
}

export async function harmless(): Promise<void> {
  const tried = await tryAll(HARMLESS.map(patched), false);
  const baseline = join(packageRoot, 'references', 'baseline.json');
  const { status } = eulerbench(['verify', '--suite', 'quick', '--jobs', '3', '--baseline', baseline]);
  console.log(`Three workers | exit status ${status}`);
  // A change that moves no bit would prove nothing.
  if (status !== 0 || tried.some(({ baseline: alarm, endless, change }) => alarm || endless || change === 0))
    process.exitCode = 1;
}
