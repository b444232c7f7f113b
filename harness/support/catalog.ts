import { AsyncLocalStorage } from 'node:async_hooks';
import { InputError } from './errors.js';
import { unknown } from './words.js';

/** Entries that catalogs have only while some work runs, as those of a user's plug-ins. */
export interface Extension {
  readonly entries: ReadonlyMap<Catalog<unknown>, ReadonlyMap<string, unknown>>;
}

const NO_EXTENSION: Extension = { entries: new Map() };
const extensions = new AsyncLocalStorage<Extension>();
let changes = 0;

export function currentExtension(): Extension {
  return extensions.getStore() ?? NO_EXTENSION;
}

/** Does `work`, and all that it waits for, with this extension and no other. Calls that run beside it do not see the extension. */
export function withExtension<Result>(extension: Extension | undefined, work: () => Result): Result {
  const wanted = extension ?? NO_EXTENSION;
  return wanted === currentExtension() ? work() : extensions.run(wanted, work);
}

/** An open table of named entries. It is empty until `api/registry.ts` fills it. */
export class Catalog<Entry> {
  private readonly byName = new Map<string, Entry>();

  /** `kind` is the word for an entry in messages, such as "case". */
  constructor(readonly kind: string) {}

  add(name: string, entry: Entry): void {
    if (this.byName.has(name)) throw new Error(`there is a ${this.kind} called "${name}" already`);
    this.byName.set(name, entry);
    changes++;
  }

  remove(name: string): void {
    this.byName.delete(name);
    changes++;
  }

  isBuiltIn(name: string): boolean {
    return this.byName.has(name);
  }

  get(name: string): Entry {
    const entry = this.byName.get(name) ?? this.added()?.get(name);
    if (entry === undefined) throw new InputError(unknown(this.kind, name, this.names()));
    return entry;
  }

  names(): string[] {
    return this.entries().map(([name]) => name);
  }

  values(): Entry[] {
    return this.entries().map(([, entry]) => entry);
  }

  /** The built-in entries come first. */
  entries(): [name: string, entry: Entry][] {
    return [...this.byName, ...(this.added() ?? [])];
  }

  private added(): ReadonlyMap<string, Entry> | undefined {
    return currentExtension().entries.get(this) as ReadonlyMap<string, Entry> | undefined;
  }
}

/** Keeps a value that is derived from catalogs, and derives it again once any of them has changed. */
export function fromCatalogs<Value>(derive: () => Value): () => Value {
  const kept = new WeakMap<Extension, { changes: number; value: Value }>();
  return () => {
    const extension = currentExtension();
    const known = kept.get(extension);
    if (known?.changes === changes) return known.value;
    const value = derive();
    kept.set(extension, { changes, value });
    return value;
  };
}
