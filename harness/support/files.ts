import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { token } from './digest.js';
import { onFile } from './errors.js';

/**
 * A reader sees the old file or the whole new one. With `flush`, which waits for the disk, that holds after a power cut
 * too. A link is written through.
 */
export function writeWhole(file: string, content: string | Uint8Array, { flush = true } = {}): void {
  onFile(file, 'write', () => {
    const target = existsSync(file) ? realpathSync(file) : file;
    const part = `${target}.${token()}.part`;
    try {
      writeFileSync(part, content, { flush });
      renameSync(part, target);
    } finally {
      rmSync(part, { force: true });
    }
  });
}

/** A solver that has outlived a killed call may still be writing there, hence the retries. */
export function remove(path: string): void {
  rmSync(path, { recursive: true, force: true, maxRetries: 5 });
}

export function emptyFolder(path: string): void {
  onFile(path, 'write', () => {
    remove(path);
    mkdirSync(path, { recursive: true });
  });
}
