// Writes the report of the library's public API from the built declarations. With --check, it fails if the kept report differs.
// Types are spelt out as the compiler resolves them, so the report also shows those that derive from schemas.
//
//     node scripts/api-report.mjs [--check] [PACKAGE]
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { API, ModuleKind, ScriptTarget } from 'typescript/sync';
import { Declarations } from './api-declarations.mjs';

const REPORT = 'references/api.txt';
const HEAD = `// The public API of eulerbench, written by \`npm run api\`. CI fails if this file is out of date.
// All that a release has offered must keep working, so a change may only add to it.
// SameAs<A.b> is the shape that is spelt out at the key b of A, less any array or record round it.`;

const { values, positionals } = parseArgs({ options: { check: { type: 'boolean' } }, allowPositionals: true });
const root = resolve(positionals[0] ?? fileURLToPath(new URL('..', import.meta.url)));
const { name, exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entries = Object.entries(exports)
  .filter(([, { types }]) => types)
  .map(([path, { types }]) => ({ title: name + path.slice(1), file: join(root, types) }));

const api = new API({ cwd: root });
const options = { strict: true, module: ModuleKind.NodeNext, target: ScriptTarget.ES2022, types: ['node'] };
const program = api.createProgram(
  entries.map(({ file }) => file),
  options,
);
const declarations = new Declarations(program.getProject().checker, entries);
const report = `${[HEAD, ...entries.flatMap((entry) => [`// ${entry.title}`, ...declarations.of(entry)])].join('\n\n')}\n`;
api.close();

if (!values.check) writeFileSync(join(root, REPORT), report);
else if (report !== readFileSync(join(root, REPORT), 'utf8')) {
  spawnSync('diff', ['-u', '-F', '^[a-z]', REPORT, '-'], { cwd: root, input: report, stdio: ['pipe', 2, 2] });
  console.error(
    `The public API differs from ${REPORT}. If the change is meant, run \`npm run api\` and commit that file.`,
  );
  process.exitCode = 1;
}
