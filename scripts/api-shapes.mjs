// The types of the API report that take several lines. Each stands in other texts as a token, so that two types of one
// shape are known to be the same, and a large one is spelt out only once.

const TOKEN = /§(\d+)§/g;
/** A shape of fewer lines is easier to read again than to look up. */
const LEAST_LINES_TO_CITE = 8;

export const indent = (text, margin = '  ') => text.replace(/^/gm, margin);

export class Shapes {
  texts = [];
  /** The name of each exported shape, by its token. */
  names = new Map();
  /** The path of keys at which each other shape was spelt out, by its token. */
  places = new Map();

  token(text) {
    if (!this.texts.includes(text)) this.texts.push(text);
    return `§${this.texts.indexOf(text)}§`;
  }

  name(token, name) {
    if (!this.names.has(token)) this.names.set(token, name);
  }

  spansLines(text) {
    return text.includes('§');
  }

  whole(text) {
    return text.replace(TOKEN, (_, number) => this.whole(this.texts[number]));
  }

  sorted(texts) {
    return texts.toSorted((a, b) => (this.whole(a) < this.whole(b) ? -1 : 1));
  }

  /** The text with its shapes spelt out or cited. `path` is where the text stands. */
  print(text, path) {
    const printLine = (line) => {
      const [, margin, key] = /^( *)(?:(?:readonly )?([\w$]+)\??:)?/.exec(line);
      const place = key ? `${path}.${key}` : path;
      return line.replace(TOKEN, (token, number) => {
        const name = this.names.get(token);
        if (name && name !== place) return name;
        if (this.places.has(token)) return `SameAs<${this.places.get(token)}>`;
        // The members of a union have no path of their own.
        if (key && this.whole(token).split('\n').length >= LEAST_LINES_TO_CITE) this.places.set(token, place);
        return indent(this.print(this.texts[number], place), margin).trimStart();
      });
    };
    return text.split('\n').map(printLine).join('\n');
  }
}
