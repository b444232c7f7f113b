// Compiles the AssemblyScript kernels into a module that holds them as text, as the solver reads no files.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { Transform } from 'assemblyscript/transform';

/** The files whose exports are kernels for any number of unknowns. */
const GENERAL = [
  'linear/assembly/vector',
  'fast/assembly/matrix',
  'fast/assembly/time-terms',
  'fast/assembly/central-flux',
  'fast/assembly/viscous-flux',
  'fast/assembly/central-jacobian',
];
/** Those that take only the four of a plane flow. */
const PLANE = [
  'fast/assembly/flux',
  'fast/assembly/gradients',
  'fast/assembly/jacobian',
  'fast/assembly/patch-doubt',
  'fast/assembly/patch-jacobian',
  'fast/assembly/patch-factors',
  'spectral/assembly/dense',
];

/** V8 inlines no WebAssembly, and Biome cannot read the `@inline` decorator. So every call is inlined here. */
class InlineAll extends Transform {
  afterCompile(module) {
    this.binaryen.setAlwaysInlineMaxSize(2000);
    module.runPasses(['inlining', 'inlining', 'inlining']);
  }
}

/** The kernels of a method share one memory, so these files make one binary. It is returned in Base64. */
async function compile(names, ownFlags) {
  // Warning 112 is about v128 values crossing to JavaScript. Ours cross only between the kernels' own files.
  const flags = `-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert --use abort= --disableWarning 112 ${ownFlags}`;
  let binary;
  const { error } = await asc.main(
    [...names.map((name) => `solver/${name}.ts`), '--outFile', 'binary.wasm', ...flags.split(' ')],
    {
      stderr: process.stderr,
      transforms: [InlineAll],
      writeFile(_, bytes) {
        binary = Buffer.from(bytes).toString('base64');
      },
    },
  );
  if (error) throw error;
  return binary;
}

export async function buildKernels() {
  const plane = await compile([...GENERAL, ...PLANE], '--use WIDE=0');
  const wide = await compile(GENERAL, '--use WIDE=1 --enable threads --sharedMemory --maximumMemory 65536');
  writeFileSync('solver/linear/binary.js', `export const plane = '${plane}';\nexport const wide = '${wide}';\n`);
}
