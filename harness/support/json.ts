import type { Static, TSchema } from '@sinclair/typebox';
import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { InputError } from './errors.js';
import { LIMITS } from './limits.js';
import { type Issue, type Path, schemaIssues, showPath } from './schema.js';
import { position, readText } from './text.js';

const MOST_ISSUES = 10;

/** Where a value came from, so that a fault in it can be shown in its file. */
export interface JsonSource {
  readonly file: string;
  /** Throws an error that lists the issues, if there are any. */
  refuse(issues: readonly Issue[]): void;
  /** A value that a program made has no lines. */
  lineOf(path: Path): number | undefined;
}

/** The content of a file, or a value that a program gives in its place. */
export interface JsonDocument extends JsonSource {
  readonly value: unknown;
  /** How many keys of the path lead to a value in this document. */
  depthOf(path: Path): number;
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A JSON file, which may have comments and trailing commas. It can say where in its text a value stands. */
export class JsonFile implements JsonDocument {
  readonly value: unknown;
  private readonly root: Node;

  constructor(
    readonly file: string,
    private readonly text: string = readText(file, { limit: LIMITS.jsonBytes }),
  ) {
    const errors: ParseError[] = [];
    let root: Node | undefined;
    try {
      root = parseTree(text, errors, { allowTrailingComma: true });
    } catch {
      throw new InputError(`${file}: its values are nested more than ${LIMITS.jsonDepth} deep`);
    }
    if (text.trim() === '') throw new InputError(`${file}: the file is empty`);
    if (!root || errors.length > 0) {
      const [{ error, offset }] = errors;
      const cause = printParseErrorCode(error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      throw new InputError(`${this.at(offset)}: not valid JSON: ${cause}`);
    }
    this.root = root;
    this.value = this.build(root, 0);
  }

  /** The value, if it is valid. */
  as<Schema extends TSchema>(schema: Schema): Static<Schema> {
    this.refuse(schemaIssues(schema, this.value));
    return this.value as Static<Schema>;
  }

  refuse(issues: readonly Issue[]): void {
    if (issues.length === 0) return;
    const lines = issues
      .slice(0, MOST_ISSUES)
      .map(({ path, message, at }) =>
        [this.at(this.offsetOf(path, at)), showPath(path), message].filter(Boolean).join(': '),
      );
    if (issues.length > MOST_ISSUES) lines.push(`${this.file}: and ${issues.length - MOST_ISSUES} more`);
    throw new InputError(lines.join('\n'));
  }

  depthOf(path: Path): number {
    return findNodeAtLocation(this.root, [...path]) ? path.length : this.depthOf(path.slice(0, -1));
  }

  lineOf(path: Path): number {
    return position(this.text, this.offsetOf(path)).line;
  }

  private offsetOf(path: Path, index?: number): number {
    const node = findNodeAtLocation(this.root, [...path]);
    if (!node) return this.offsetOf(path.slice(0, -1));
    if (index !== undefined && node.type === 'string') {
      // An escape is one character of the string.
      const written = this.text.slice(node.offset + 1, node.offset + node.length).match(/\\u.{4}|\\?./gs) ?? [];
      return node.offset + 1 + written.slice(0, index).join('').length;
    }
    return node.parent?.type === 'property' ? node.parent.offset : node.offset;
  }

  private at(offset: number): string {
    const { line, column } = position(this.text, offset);
    return `${this.file}:${line}:${column}`;
  }

  /** A repeated key is refused: the second would silently replace the first, and that might be a check. */
  private build(node: Node, depth: number): unknown {
    if (depth > LIMITS.jsonDepth)
      throw new InputError(`${this.at(node.offset)}: nested more than ${LIMITS.jsonDepth} deep`);
    const { type, children = [] } = node;
    if (type === 'array') return children.map((child) => this.build(child, depth + 1));
    if (type !== 'object') return node.value;
    const entries = new Map<string, unknown>();
    for (const property of children) {
      const [key, value] = property.children ?? [];
      if (entries.has(key.value)) throw new InputError(`${this.at(key.offset)}: the key "${key.value}" is given twice`);
      entries.set(key.value, this.build(value, depth + 1));
    }
    return Object.fromEntries(entries);
  }
}

/** For files that a program wrote, in their thousands. Only a faulty one takes the slower way, which finds the place. */
export function readLargeJson<Schema extends TSchema>(file: string, schema: Schema): Static<Schema> {
  const text = readText(file, { limit: LIMITS.jsonBytes });
  try {
    const value: unknown = JSON.parse(text);
    if (schemaIssues(schema, value).length === 0) return value as Static<Schema>;
  } catch {
    // It may still be valid, with comments.
  }
  return new JsonFile(file, text).as(schema);
}
