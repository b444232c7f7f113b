/**
 * Compiling a schema takes longer than most commands do. So the build compiles ours into `dist/validators/`, each beside
 * the text of its schema. Those only say whether a value is valid. The faults of one that is not, and any other
 * schema, such as one that a plug-in has widened, take a validator that is compiled when it is first needed.
 */
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { TSchema } from '@sinclair/typebox';
import type { Ajv, ErrorObject, Options } from 'ajv';
import { packageRoot } from './package.js';
import { remember } from './remember.js';

const load = createRequire(import.meta.url);
const quick = new Map<TSchema, (value: unknown) => boolean>();
let explainer: Ajv | undefined;
let strict: Ajv | undefined;

/** The path, less its extension, that holds a schema's text or is free for it. A digest would take longer: Node loads one slowly. */
function placeOf(text: string): string {
  for (let number = 0; ; number++) {
    const place = join(packageRoot, 'dist', 'validators', `${text.length}-${number}`);
    if (!existsSync(`${place}.json`) || readFileSync(`${place}.json`, 'utf8') === text) return place;
  }
}

/** Our own schemas are not checked against the meta-schema. */
function newCompiler(options: Options): Ajv {
  const library: typeof import('ajv') = load('ajv');
  return new library.Ajv({
    discriminator: true,
    allowUnionTypes: true,
    validateSchema: false,
    meta: false,
    ...options,
  });
}

export function schemaErrors(schema: TSchema, value: unknown): ErrorObject[] {
  const isValid = remember(quick, schema, () => {
    const file = `${placeOf(JSON.stringify(schema))}.cjs`;
    return existsSync(file) ? load(file) : () => false;
  });
  if (isValid(value)) return [];
  explainer ??= newCompiler({ allErrors: true, verbose: true, code: { optimize: false } });
  const validate = explainer.compile(schema);
  return validate(value) ? [] : (validate.errors ?? []);
}

/** What is wrong with a schema that a user wrote, if anything is. */
export function schemaProblem(schema: object): unknown {
  try {
    strict ??= newCompiler({ validateSchema: true, meta: true, strictTypes: false, strictTuples: false });
    strict.compile(schema);
    return undefined;
  } catch (error) {
    return error;
  }
}

export function precompile(schema: TSchema): void {
  const ajv = newCompiler({ messages: false, inlineRefs: false, code: { source: true } });
  const text = JSON.stringify(schema);
  const place = placeOf(text);
  mkdirSync(dirname(place), { recursive: true });
  writeFileSync(`${place}.json`, text);
  writeFileSync(`${place}.cjs`, load('ajv/dist/standalone')(ajv, ajv.compile(inParts(schema))));
}

/** Each distinct object within a schema becomes a function of its own, which Node compiles only if a value needs it. */
function inParts(schema: TSchema): object {
  const parts = new Map<string, number>();
  const whole = JSON.parse(JSON.stringify(schema), (key, value) =>
    key !== '' && value?.type === 'object' && value.properties
      ? { $ref: `#/definitions/${remember(parts, JSON.stringify(value), () => parts.size)}` }
      : value,
  );
  return { ...whole, definitions: Object.fromEntries([...parts].map(([text, number]) => [number, JSON.parse(text)])) };
}
