import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { FileNames } from '../references/file-names.js';
import { token } from './digest.js';
import { onFile } from './errors.js';
import type { Warn } from './formats/text.js';
import { lock } from './lock.js';

/** Lists what eulerbench wrote in a folder, so that it can clear those files and no others. */
const MANIFEST = '.eulerbench-files';
/** The start of the name of all that `bench` writes. It is no result of a study, so other commands leave it. */
export const BENCH_PREFIX = 'bench';
/** The folders of the cache and of Slurm's arrays. They outlast a call, so they are not listed. */
export const CACHE = '.eulerbench-cache';
export const BATCHES = '.eulerbench-slurm';
const PART = /\.[0-9a-f]+\.part$/;
const OWN_PATH = /^([a-z]+\/)?[a-z0-9][a-z0-9.-]*$/;

/** A reader sees the old file or the whole new one, even after a crash. A link is written through. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  onFile(file, 'write', () => {
    const target = existsSync(file) ? realpathSync(file) : file;
    const part = `${target}.${token()}.part`;
    try {
      writeFileSync(part, content, { flush: true });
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

function listedIn(manifest: string): string[] {
  return [...new Set(readFileSync(manifest, 'utf8').split('\n'))].filter((name) => OWN_PATH.test(name));
}

/** The folder that results and reports go to. */
export class OutputFolder {
  readonly names = new FileNames();

  private constructor(readonly path: string) {}

  /** Does `work` once no other call is using the folder. If it fails before it has written, no new folder is left. */
  static async use<Result>(
    path: string,
    warn: Warn,
    work: (output: OutputFolder) => Result | Promise<Result>,
  ): Promise<Result> {
    const created: string[] = [];
    for (let folder = resolve(path); !existsSync(folder) && folder !== dirname(folder); folder = dirname(folder))
      created.push(folder);
    const unlock = await lock(path, warn);
    try {
      return await work(new OutputFolder(path));
    } finally {
      unlock();
      try {
        for (const folder of created) rmdirSync(folder);
      } catch {
        // It is not empty.
      }
    }
  }

  /** The paths of what eulerbench has written in `folder`, if anything. */
  static written(folder: string): string[] {
    const manifest = join(folder, MANIFEST);
    const names = existsSync(manifest) ? onFile(manifest, 'read', () => listedIn(manifest)) : [];
    return names.map((name) => join(folder, name));
  }

  /** Whether `folder` holds nothing but jobs of an earlier run. */
  static owns(folder: string): boolean {
    return /(^|[\\/])(jobs|bench)$/.test(folder) && existsSync(join(dirname(folder), MANIFEST));
  }

  /** Removes the files of an earlier run, but for those to `keep`, so that none can be taken for a new result. */
  clear(keep: (name: string) => boolean = (name) => name.startsWith(BENCH_PREFIX)): void {
    const manifest = join(this.path, MANIFEST);
    if (!existsSync(manifest)) return;
    const kept = onFile(manifest, 'write', () => {
      const names = listedIn(manifest);
      const own = new Set([MANIFEST, ...names].map((name) => join(this.path, name)));
      const halfWritten = [...new Set([...own].map((file) => dirname(file)))]
        .flatMap((folder) => (existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : []))
        .filter((file) => PART.test(file) && own.has(file.replace(PART, '')));
      for (const file of halfWritten) remove(file);
      for (const name of names) if (!keep(name)) remove(join(this.path, name));
      return names.every(keep) ? undefined : names.filter(keep);
    });
    // A full disk may have no room for a new list until something is removed.
    if (kept) writeWhole(manifest, kept.map((name) => `${name}\n`).join(''));
  }

  write(name: string, content: string | Uint8Array): void {
    writeWhole(this.claim(name), content);
  }

  /** Writes the files of one command, whose names all start with `prefix`, in place of those that it wrote before. */
  replace(prefix: string, files: ReadonlyMap<string, string | Uint8Array>): void {
    this.clear((name) => !name.startsWith(prefix));
    this.writeAll(files);
  }

  writeAll(files: ReadonlyMap<string, string | Uint8Array>): void {
    for (const [name, content] of files) this.write(name, content);
  }

  freshFolder(folder: string, title: string): string {
    const path = this.claim(this.names.make(folder, title));
    onFile(path, 'write', () => {
      remove(path);
      mkdirSync(path);
    });
    return path;
  }

  /** The path of a file or folder that the next `clear` will remove. */
  claim(name: string): string {
    const path = join(this.path, name);
    onFile(path, 'write', () => {
      mkdirSync(dirname(path), { recursive: true });
      appendFileSync(join(this.path, MANIFEST), `${name}\n`);
    });
    return path;
  }
}
