// The step of the build that saves V8's bytecode. V8 compiles a function when it first runs, so this makes the usual calls.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { entries, saveBytecode } from '../dist/load.cjs';

const { runProgram } = entries.program();
const { solve } = entries.index();
const folder = mkdtempSync(join(tmpdir(), 'eulerbench-'));
try {
  solve({ case: 'naca0012', level: 1 });
  for (const name of ['laminar-naca0012', 'onera-m6']) solve({ case: name, level: 1, maxSteps: 2, threads: 1 });
  await runProgram(['export', 'naca0012', '--level', '1', '--mesh', 'triangles', '--format', 'su2', '--out', folder]);
  await runProgram(['solve', 'airfoil', '--grid', join(folder, 'grid.su2')]);
} finally {
  rmSync(folder, { recursive: true });
}
saveBytecode();
// Whether a run converges is for the tests to say.
process.exitCode = 0;
