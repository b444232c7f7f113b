/** The call or an input file is wrong. The message is complete: it names the file, the place and the cause. */
export class InputError extends Error {
  override name = 'InputError';
}

// Each entry of the package is bundled with its own copy of the class, so `instanceof` goes by a mark that all copies share.
const MARK = Symbol.for('eulerbench.InputError');
Object.defineProperty(InputError.prototype, MARK, { value: true });
Object.defineProperty(InputError, Symbol.hasInstance, {
  value(this: unknown, value: unknown): boolean {
    return this === InputError ? MARK in Object(value) : Function.prototype[Symbol.hasInstance].call(this, value);
  },
});

const FILE_PROBLEMS: Partial<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a file is in the way',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EROFS: 'the file system is read-only',
};

/** The cause of a caught error, in words. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return FILE_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ''] ?? error.message;
}

/** Runs a file operation, and turns its failure into an error that names the file. */
export function onFile<Result>(file: string, action: 'read' | 'write', operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw new InputError(`${file}: cannot ${action} it: ${causeOf(error)}`);
  }
}
