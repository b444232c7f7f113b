import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { FileNames } from '../references/file-names.js';
import { onFile } from './errors.js';

/** Lists what eulerbench wrote in a folder, so that it can clear those files and no others. */
const MANIFEST = '.eulerbench-files';
/** The start of the name of all that `bench` writes. It is no result of a study, so other commands leave it. */
export const BENCH_PREFIX = 'bench';
const OWN_PATH = /^([a-z]+\/)?[a-z0-9][a-z0-9.-]*$/;

/** A reader sees the old file or the whole new one, even after a crash. A link is written through. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  onFile(file, 'write', () => {
    const target = existsSync(file) ? realpathSync(file) : file;
    const part = `${target}.${process.pid}.part`;
    try {
      writeFileSync(part, content, { flush: true });
      renameSync(part, target);
    } finally {
      rmSync(part, { force: true });
    }
  });
}

/** The folder that results and reports go to. */
export class OutputFolder {
  readonly names = new FileNames();

  constructor(readonly path: string) {
    onFile(path, 'write', () => mkdirSync(path, { recursive: true }));
  }

  /** The folder, if eulerbench has written to it before. */
  static existing(path: string): OutputFolder | undefined {
    return existsSync(join(path, MANIFEST)) ? new OutputFolder(path) : undefined;
  }

  /** Whether `folder` holds nothing but jobs of an earlier run. */
  static owns(folder: string): boolean {
    return /(^|[\\/])(jobs|bench)$/.test(folder) && existsSync(join(dirname(folder), MANIFEST));
  }

  /** Removes the files of an earlier run, but for those to `keep`, so that none can be taken for a new result. */
  clear(keep: (name: string) => boolean = (name) => name.startsWith(BENCH_PREFIX)): void {
    const manifest = join(this.path, MANIFEST);
    onFile(manifest, 'write', () => {
      const names = existsSync(manifest)
        ? readFileSync(manifest, 'utf8')
            .split('\n')
            .filter((name) => OWN_PATH.test(name))
        : [];
      for (const name of names) if (!keep(name)) rmSync(join(this.path, name), { recursive: true, force: true });
      writeFileSync(manifest, [...new Set(names.filter(keep))].map((name) => `${name}\n`).join(''));
    });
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
      rmSync(path, { recursive: true, force: true });
      mkdirSync(path);
    });
    return path;
  }

  private claim(name: string): string {
    const path = join(this.path, name);
    onFile(path, 'write', () => {
      mkdirSync(dirname(path), { recursive: true });
      appendFileSync(join(this.path, MANIFEST), `${name}\n`);
    });
    return path;
  }
}
