/** Putting the values of a matrix's point, or of a step of refinement, into a study. */

import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Coordinates } from '../../references/matrix.js';
import { adapters } from '../adapters/adapters.js';
import { isCaseFile } from '../model/case-file.js';
import { cases } from '../problem/cases.js';
import { parameterKeys } from '../problem/parameters.js';
import { isObject, JsonFile, type JsonSource } from '../support/json.js';
import { type Path, schemaIssues } from '../support/schema.js';
import { within } from '../support/text.js';
import { type StudyFile, studySchema } from './schema.js';

/** A job fills in its command and its variables when it starts. The other keys describe the matrix itself. */
const LEFT_ALONE = ['command', 'env', 'matrix', 'exclude', 'when'];
/** A value that stands only in these changes no run. */
const MERE_WORDS = ['name', 'description', 'label', 'note', 'matrix', 'exclude', 'when'];

/** A placeholder that is a whole string becomes its value, with that value's type, unless its path is one of `texts`. */
function filled(value: unknown, values: Coordinates, texts: ReadonlySet<string>, path: Path = []): unknown {
  const inner = (own: unknown, key: string | number): unknown =>
    LEFT_ALONE.includes(`${key}`) ? own : filled(own, values, texts, [...path, key]);
  if (Array.isArray(value)) return value.map(inner);
  if (isObject(value)) return Object.fromEntries(Object.entries(value).map(([key, own]) => [key, inner(own, key)]));
  if (typeof value !== 'string' || `${path}` === 'name') return value;
  const whole = /^\{(\w+)\}$/.exec(value)?.[1] ?? '';
  if (Object.hasOwn(values, whole) && !texts.has(`${path}`)) return values[whole];
  return value.replace(/\{(\w+)\}/g, (text, key) => (Object.hasOwn(values, key) ? `${values[key]}` : text));
}

function valid(value: unknown, source: JsonSource): StudyFile {
  source.refuse(schemaIssues(studySchema(), value));
  return value as StudyFile;
}

/** Whether a study's flow takes the value as a parameter. A key such as `mesh` may also be a word of the user's. */
function takesParameter(study: StudyFile, key: string, value: unknown, folder: string): boolean {
  const file = study.case && isCaseFile(study.case) && within(folder, study.case);
  if (file && existsSync(file) && key in Object(Object(new JsonFile(file).value).parameters)) return true;
  const isOwn = !Object.hasOwn(parameterKeys(), key) && cases.names().includes(study.case ?? '');
  if (isOwn && Object.hasOwn(cases.get(study.case ?? '').parameters, key)) return true;
  const hasFlow = ['case', 'shape', 'grid', 'battery'].some((name) => name in study);
  if (!hasFlow || !Object.hasOwn(parameterKeys(), key)) return false;
  return typeof value === 'number' || schemaIssues(parameterKeys()[key], value).length === 0;
}

/**
 * The valid study with these values. Each is a placeholder, and also the parameter of its name and the setting of its name,
 * where there is one. A value that would change no run is refused, as its runs would agree by mistake.
 */
export function withCoordinates(given: unknown, values: Coordinates, source: JsonSource): StudyFile {
  if (Object.keys(values).length === 0) return valid(given, source);
  const wantTexts = schemaIssues(studySchema(), filled(given, values, new Set()))
    .filter(({ message }) => message.startsWith('must be a string'))
    .map(({ path }) => `${path}`);
  const study: StudyFile & Record<string, unknown> = { ...valid(filled(given, values, new Set(wantTexts)), source) };
  const [folder, text] = [
    dirname(source.file),
    JSON.stringify(given, (key, own) => (MERE_WORDS.includes(key) ? undefined : own)),
  ];
  for (const [key, value] of Object.entries(values)) {
    let isUsed = text.includes(`{${key}}`);
    const isParameter = takesParameter(study, key, value, folder);
    if (isParameter) Object.assign(study, { parameters: { ...study.parameters, [key]: value } });
    for (const adapter of adapters.values().filter((own) => own.key in study)) {
      const taken = adapter.withCoordinate?.(study[adapter.key], { key, value, isParameter, study, folder });
      if (taken) study[adapter.key] = taken.entry;
      isUsed ||= Boolean(taken?.isUsed);
    }
    const message = `changes no run: no solver gets it as a parameter or a setting, and {${key}} stands nowhere in the study or its templates`;
    source.refuse(isUsed ? [] : [{ path: [key in Object(study.matrix) ? 'matrix' : 'refine', key], message }]);
  }
  return valid(study, source);
}
