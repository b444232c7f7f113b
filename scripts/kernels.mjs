// Compiles the AssemblyScript kernels into a module that holds them as bytes, as the solver reads no files.
import { writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { Transform } from 'assemblyscript/transform';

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
  const { error } = await asc.main(['solver/simd/assembly/index.ts', '--outFile', 'binary.wasm', ...flags.split(' ')], {
    stderr: process.stderr,
    transforms: [InlineAll],
    writeFile: (_, bytes) =>
      writeFileSync('solver/simd/binary.js', `export const binary = new Uint8Array([${bytes}]);\n`),
  });
  if (error) throw error;
}
