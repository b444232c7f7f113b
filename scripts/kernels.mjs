// Compiles the AssemblyScript kernels into a module that holds them as bytes, as the solver reads no files.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { Transform } from 'assemblyscript/transform';

/** The files whose exports are kernels. They make one module, as the kernels of a method share one memory. */
const ENTRIES = [
  'linear/assembly/vector',
  'fast/assembly/flux',
  'fast/assembly/gradients',
  'fast/assembly/jacobian',
  'fast/assembly/matrix',
  'fast/assembly/patch-doubt',
  'fast/assembly/patch-jacobian',
  'fast/assembly/patch-factors',
  'spectral/assembly/dense',
].map((name) => `solver/${name}.ts`);

/** V8 inlines no WebAssembly, and Biome cannot read the `@inline` decorator. So every call is inlined here. */
class InlineAll extends Transform {
  afterCompile(module) {
    this.binaryen.setAlwaysInlineMaxSize(2000);
    module.runPasses(['inlining', 'inlining']);
  }
}

export async function buildKernels() {
  // Warning 112 is about v128 values crossing to JavaScript. Ours cross only between the kernels' own files.
  const flags =
    '-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert --use abort= --disableWarning 112';
  const { error } = await asc.main([...ENTRIES, '--outFile', 'binary.wasm', ...flags.split(' ')], {
    stderr: process.stderr,
    transforms: [InlineAll],
    writeFile: (_, bytes) =>
      writeFileSync('solver/linear/binary.js', `export const binary = new Uint8Array([${bytes}]);\n`),
  });
  if (error) throw error;
}
