import { mkdirSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import type { JobOutput } from '../model/job.js';
import { onFile } from '../support/errors.js';
import { readSealed, writeSealed } from '../support/sealed.js';
import { compressField, decompressField } from './compressed-field.js';
import type { Task } from './tasks.js';

interface CacheEntry {
  readonly key: string;
  readonly withField: boolean;
  readonly product: Omit<JobOutput, 'field'>;
  readonly field?: Uint8Array;
}

type Wanted = Pick<Task, 'key' | 'withField' | 'timeout'>;

const ENTRY = /^[0-9a-f]{64}\.job(\.\w+\.part)?$/;
const HOUR_MS = 3_600_000;
/** What is kept of the entries that the last call did not use. */
const KEPT = { bytes: 500e6, hours: 30 * 24 };

/** Finished jobs, a file for each key. Any number of processes may share the folder. */
export class Cache {
  private readonly used = new Set<string>();

  constructor(readonly folder: string) {}

  /** Finds a wrong folder before the first job, not after it. */
  prepare(): this {
    onFile(this.folder, 'write', () => mkdirSync(this.folder, { recursive: true }));
    return this;
  }

  /** It leaves no mark of use. A run that took longer than the task allows would not have finished, so it is not served. */
  peek({ key, withField, timeout }: Wanted): JobOutput | undefined {
    const entry = readSealed<CacheEntry>(this.file(key));
    const fits = entry?.key === key && (entry.withField || !withField) && (entry.product.run.seconds ?? 0) <= timeout;
    if (!fits) return undefined;
    const { product, field } = entry;
    return field ? { ...product, field: decompressField(field) } : product;
  }

  get(wanted: Wanted): JobOutput | undefined {
    const [{ key }, product] = [wanted, this.peek(wanted)];
    if (!product) return undefined;
    try {
      utimesSync(this.file(key), new Date(), new Date());
    } catch {
      // It is another user's, and will just be removed sooner.
    }
    return product;
  }

  /** A failure is not kept: its cause, such as a full memory or a lost licence, may be gone next time. */
  put({ key, withField }: Pick<Task, 'key' | 'withField'>, { field, ...product }: JobOutput): void {
    if (product.run.status === 'failed') return;
    const entry = { key, withField, product, field: field && compressField(field) };
    // The workers would wait while the disk is flushed. An entry that a power cut damages only makes its job run again.
    writeSealed<CacheEntry>(this.file(key), entry, { flush: false });
  }

  drop(key: string): void {
    onFile(this.file(key), 'write', () => rmSync(this.file(key), { force: true }));
  }

  /** Removes the entries that have gone unused for longest, and what killed processes left half-written. */
  prune(): void {
    const files = onFile(this.folder, 'read', () => readdirSync(this.folder))
      .filter((name) => ENTRY.test(name))
      .map((name) => join(this.folder, name))
      .filter((file) => !this.used.has(file))
      .flatMap((file) => {
        const found = statSync(file, { throwIfNoEntry: false });
        return found ? { file, size: found.size, hours: (Date.now() - found.mtimeMs) / HOUR_MS } : [];
      });
    let bytes = 0;
    for (const { file, size, hours } of files.sort((a, b) => a.hours - b.hours)) {
      bytes += size;
      if (file.endsWith('.part') ? hours > 1 : hours > KEPT.hours || bytes > KEPT.bytes)
        onFile(file, 'write', () => rmSync(file, { force: true }));
    }
  }

  private file(key: string): string {
    const file = join(this.folder, `${key}.job`);
    this.used.add(file);
    return file;
  }
}
