// The exports of a package as text, with every type spelt out but those that are exported or are part of the language.
import { ElementFlags, SymbolFlags, TypeFlags } from 'typescript/sync';
import { indent, Shapes } from './api-shapes.mjs';

const byName = (a, b) => (a.name < b.name ? -1 : 1);
const isOfLanguage = (symbol) => /\/lib\.[\w.]+\.d\.ts$|\/@types\/node\//.test(symbol.declarations[0]?.path ?? '');
const bracketed = (text) => (/^[(<]| [|&] /.test(text) ? `(${text})` : text);

export class Declarations {
  shapes = new Shapes();
  /** The text of each type, by the compiler's id. */
  texts = new Map();
  /** The entry that was the first to list an export, by its symbol's id. */
  listed = new Map();

  /** Each entry has a `title` and the `file` of its declarations. */
  constructor(checker, entries) {
    this.checker = checker;
    for (const { name, symbol } of entries.flatMap((entry) => this.exportsOf(entry)))
      if (symbol.flags & SymbolFlags.Type) this.shapes.name(this.text(checker.getDeclaredTypeOfSymbol(symbol)), name);
  }

  exportsOf({ file }) {
    const module = this.checker.getSymbolOfSourceFile(file);
    if (!module) throw new Error(`${file}: no such module; build the package first`);
    const exported = this.checker.getExportsOfModule(module).map((alias) => {
      const symbol = alias.flags & SymbolFlags.Alias ? this.checker.getAliasedSymbol(alias) : alias;
      const specifier = alias.declarations[0].resolve();
      const isTypeOnly = specifier.isTypeOnly || specifier.parent?.parent?.isTypeOnly;
      return { name: alias.name, symbol, isValue: !isTypeOnly && Boolean(symbol.flags & SymbolFlags.Value) };
    });
    return exported.sort(byName);
  }

  /** A paragraph for each export of an entry, and one for those that an earlier entry has too. */
  of(entry) {
    const own = this.exportsOf(entry);
    const shared = own.filter(({ symbol }) => this.listed.has(symbol.id));
    const fresh = own.filter((each) => !shared.includes(each));
    for (const { symbol } of fresh) this.listed.set(symbol.id, entry.title);
    const again = shared.map(
      ({ name, symbol, isValue }) =>
        `export ${isValue ? '' : 'type '}{ ${name} } from '${this.listed.get(symbol.id)}';`,
    );
    return [...fresh.map((each) => this.declaration(each)), again.join('\n')].filter(Boolean);
  }

  declaration({ name, symbol, isValue }) {
    const { checker, shapes } = this;
    const parts = [];
    if (symbol.flags & SymbolFlags.Type)
      parts.push(`type ${name} = ${shapes.print(this.text(checker.getDeclaredTypeOfSymbol(symbol)), name)};`);
    if (isValue) parts.push(`const ${name}: ${shapes.print(this.text(checker.getTypeOfSymbol(symbol)), `${name}()`)};`);
    if (parts.length === 0) throw new Error(`the export ${name} is neither a type nor a value`);
    return parts.join('\n').replace(/ +$/gm, '');
  }

  text(type) {
    if (type.isErrorType()) throw new Error('a type of the public API does not resolve');
    if (!this.texts.has(type.id)) {
      // A type that contains itself is known there by its name.
      this.texts.set(type.id, (type.getAliasSymbol() ?? type.getSymbol())?.name ?? 'itself');
      this.texts.set(type.id, this.structure(type));
    }
    return this.texts.get(type.id);
  }

  structure(type) {
    const all = (types) => types.map((own) => this.text(own));
    if (type.isUnionType()) return this.union(type.getTypes());
    if (type.isIntersectionType() && !type.getTypes().every((part) => part.isObjectType()))
      return all(type.getTypes()).join(' & ');
    if (!type.isObjectType() && !type.isIntersectionType()) return this.checker.typeToString(type);
    const given = () => all(type.isTypeReference() ? this.checker.getTypeArguments(type) : []);
    if (type.isTupleType()) {
      const { readonly, elementFlags: flags } = type.getTarget();
      const elements = given().map((text, k) =>
        flags[k] & ElementFlags.Variable ? `...${text}[]` : flags[k] & ElementFlags.Optional ? `${text}?` : text,
      );
      return `${readonly ? 'readonly ' : ''}[${elements.join(', ')}]`;
    }
    const symbol = type.getSymbol();
    if (!symbol || !(symbol.flags & (SymbolFlags.Interface | SymbolFlags.Class)) || !isOfLanguage(symbol))
      return this.members(type);
    const parameters = given();
    if (symbol.name === 'Array') return `${bracketed(parameters[0])}[]`;
    return symbol.name + (parameters.length > 0 ? `<${parameters.join(', ')}>` : '');
  }

  /** Members are sorted, so that the order in which the compiler met them changes nothing. */
  union(types) {
    if (types.length === 1) return this.text(types[0]);
    const texts = new Set(types.map((own) => bracketed(this.text(own))));
    if (texts.has('true') && texts.delete('false') && texts.delete('true')) texts.add('boolean');
    const sorted = this.shapes.sorted([...texts]);
    const line = sorted.join(' | ');
    if (line.length <= 100 && !this.shapes.spansLines(line)) return line;
    return this.shapes.token(`(\n${indent(sorted.map((text) => `| ${text}`).join('\n'))}\n)`);
  }

  members(type) {
    const [calls, constructs, indexes] = [
      type.getCallSignatures(),
      type.getConstructSignatures(),
      type.getIndexInfos(),
    ];
    // What a class inherits from Error as static members is Node's, and changes with Node's types.
    const properties = this.checker
      .getPropertiesOfType(type)
      .filter((symbol) => constructs.length === 0 || (symbol.name !== 'prototype' && !isOfLanguage(symbol)));
    const isAlone = properties.length + calls.length + constructs.length + indexes.length === 1;
    if (isAlone && calls[0]) return this.signature(calls[0], ' =>');
    const entries = indexes.map(({ keyType, valueType, isReadonly }) => {
      const record = `Record<${this.text(keyType)}, ${this.text(valueType)}>`;
      return isReadonly ? `Readonly<${record}>` : record;
    });
    if (isAlone && entries[0]) return entries[0];
    const lines = [
      ...calls.map((call) => this.signature(call, ':')),
      ...constructs.map((call) => `new ${this.signature(call, ':')}`),
      ...entries.map((text) => `...${text}`),
      ...properties.toSorted(byName).map((symbol) => {
        const modifier = this.checker.isReadonlySymbol(symbol) ? 'readonly ' : '';
        return modifier + this.annotated(symbol, symbol.flags & SymbolFlags.Optional);
      }),
    ];
    return lines.length === 0 ? '{}' : this.shapes.token(`{\n${indent(lines.map((line) => `${line};`).join('\n'))}\n}`);
  }

  /** The `undefined` of what is optional goes without saying. */
  annotated(symbol, isOptional) {
    const type = this.checker.getTypeOfSymbol(symbol);
    const isDefined = ({ flags }) => !(flags & TypeFlags.Undefined);
    const text = isOptional && type.isUnionType() ? this.union(type.getTypes().filter(isDefined)) : this.text(type);
    return `${symbol.name}${isOptional ? '?' : ''}: ${text}`;
  }

  signature(call, arrow) {
    const generics = call.getTypeParameters().map((own) => {
      const bound = own.getConstraint();
      return this.text(own) + (bound ? ` extends ${this.text(bound)}` : '');
    });
    const parameters = call.getParameters().map((symbol) => {
      const { dotDotDotToken, questionToken } = symbol.valueDeclaration.resolve();
      return (dotDotDotToken ? '...' : '') + this.annotated(symbol, questionToken).replace(/^__\d+/, 'options');
    });
    const head = generics.length > 0 ? `<${generics.join(', ')}>` : '';
    return `${head}(${parameters.join(', ')})${arrow} ${this.text(call.getReturnType())}`;
  }
}
