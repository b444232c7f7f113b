/** A place in a plug-in, and the errors that name it. */

import { dirname, isAbsolute, relative, sep } from 'node:path';
import { inspect } from 'node:util';
import { type TProperties, type TSchema, Type } from '@sinclair/typebox';
import { closed } from '../../references/parts.js';
import { causeOf, InputError } from '../support/errors.js';
import { type Path, schemaIssues, showPath } from '../support/schema.js';

/** A fault of a plug-in. In a job it fails that run alone. */
export class PluginError extends InputError {}

/** A file's path from the current folder, if it lies there. */
export function shown(file: string): string {
  const path = relative('.', file);
  return isAbsolute(path) || path.split(sep)[0] === '..' ? file : path;
}

export function briefly(value: unknown): string {
  return inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 6, maxStringLength: 40 }).slice(0, 120);
}

/** Whether a plug-in's author wrote this file, as against a package that the plug-in uses. */
export function isOwnFile(file: string, entry: string): boolean {
  return file === entry || !file.includes(`${sep}node_modules${sep}`);
}

function refuseExit(): never {
  throw new Error('a plug-in cannot call process.exit');
}

/** Does `work` so that it cannot end the process, which could look like a pass, nor print into the output of `--json`. */
function contained<Result>(work: () => Result): Result {
  const { exit, stdout, stderr } = process;
  const { write } = stdout;
  process.exit = refuseExit;
  stdout.write = stderr.write.bind(stderr);
  try {
    return work();
  } finally {
    process.exit = exit;
    stdout.write = write;
  }
}

export class Site {
  /** `files` are those of the plug-in's code, with its entry first. */
  constructor(
    private readonly files: readonly string[],
    private readonly path: Path = [],
  ) {}

  get folder(): string {
    return dirname(this.files[0]);
  }

  at(...keys: Path): Site {
    return new Site(this.files, [...this.path, ...keys]);
  }

  fault(cause: string, place = shown(this.files[0])): PluginError {
    return new PluginError([place, showPath(this.path), cause].filter(Boolean).join(': '));
  }

  /** Refuses a value that does not fit the schema. */
  require(schema: TSchema, value: unknown): void {
    const faults = schemaIssues(schema, value).map(({ path, message }) => this.at(...path).fault(message).message);
    if (faults.length > 0) throw new PluginError(faults.slice(0, 10).join('\n'));
  }

  /** Refuses an entry unless it has these keys of data, and these functions, each of which is required or not. */
  requireShape(entry: unknown, data: TProperties, functions: Readonly<Record<string, 'required' | 'optional'>>): void {
    const keys = Object.entries(functions).map(([key, need]) => [
      key,
      need === 'required' ? Type.Unknown() : Type.Optional(Type.Unknown()),
    ]);
    this.require(closed({ ...data, ...Object.fromEntries(keys) }), entry);
    for (const key of Object.keys(functions)) {
      const value = (entry as Record<string, unknown>)[key];
      if (value !== undefined) this.at(key).requireFunction(value);
    }
  }

  requireFunction(value: unknown): void {
    if (typeof value !== 'function') throw this.fault(`must be a function, not ${briefly(value)}`);
  }

  /** Runs the plug-in's code. What it throws becomes an error with the file and line, unless it is of the class `passing`. */
  call<Result>(work: () => Result, passing?: abstract new (...args: never) => Error): Result {
    let result: Result;
    try {
      result = contained(work);
    } catch (error) {
      if (passing && error instanceof passing) throw error;
      throw this.fault(causeOf(error).split('\n')[0].trim(), this.lineOf(error));
    }
    if (!(result instanceof Promise)) return result;
    result.catch(() => undefined);
    throw this.fault('it gave a promise; a function of a plug-in cannot be async');
  }

  /** The innermost line of the plug-in's own files in the error's stack. */
  private lineOf(error: unknown): string | undefined {
    const own = this.files.filter((file) => isOwnFile(file, this.files[0]));
    for (const frame of error instanceof Error ? (error.stack ?? '').split('\n') : []) {
      const file = own.find((each) => frame.includes(`${each}:`));
      const line = file && /^\d+/.exec(frame.slice(frame.indexOf(`${file}:`) + file.length + 1));
      if (line) return `${shown(file)}:${line[0]}`;
    }
    return undefined;
  }
}
