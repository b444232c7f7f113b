/** Tecplot's ASCII point format: `VARIABLES =`, then rows under each `ZONE`. A row may run over several lines. */
import { InputError } from '../../errors.js';
import { count } from '../../words.js';
import { readNumber, splitBlanks } from '../number.js';
import { type Table, type Zone, ZoneBuilder } from './table.js';

const VARIABLES = /^\s*variables\s*=/i;
const ZONE = /^\s*zone\b/i;

export function isTecplot(lines: readonly string[]): boolean {
  return lines.slice(0, 1000).some((line) => VARIABLES.test(line));
}

export function readTecplot(file: string, lines: readonly string[]): Table {
  const zones: Zone[] = [];
  let names: string[] = [];
  let heading = '';
  let builder: ZoneBuilder | undefined;
  let row: string[] = [];
  let rowLine = 0;
  let shortZone: string | undefined;
  const wrongRow = (): InputError =>
    new InputError(
      `${file}:${rowLine}: this row does not have one value for each of the ${count(names.length, 'variable')}`,
    );
  const endZone = (): void => {
    if (shortZone) throw new InputError(shortZone);
    if (builder) {
      const zone = builder.finish();
      zones.push(zone);
      const [i, j, k] = ['i', 'j', 'k'].map((key) => Number(setting(heading, key) ?? 1));
      if (zone.lines.length < i * j * k) {
        shortZone = `${file}:${rowLine}: the zone ends after ${zone.lines.length} of its ${i * j * k} rows`;
      }
    }
    [builder, heading] = [undefined, ''];
  };

  lines.forEach((line, k) => {
    if (/^\s*(?:#|$)/.test(line)) return;
    const cells = splitBlanks(line.replaceAll(',', ' '));
    if (names.length > 0 && readNumber(cells[0] ?? '') !== undefined) {
      if (/,\s*,/.test(line)) throw new InputError(`${file}:${k + 1}: a value is missing between two commas`);
      if (!builder && /^(?:fe)?block$/i.test(setting(heading, 'f') ?? setting(heading, 'datapacking') ?? '')) {
        throw new InputError(`${file}:${k + 1}: this zone is in block format; only point format can be read`);
      }
      builder ??= new ZoneBuilder(file, names, setting(heading, 't'));
      if (row.length === 0) rowLine = k + 1;
      row = row.concat(cells);
      if (row.length > names.length) throw wrongRow();
      if (row.length === names.length) builder.add(row.splice(0), rowLine);
    } else if (row.length > 0) {
      throw wrongRow();
    } else if (VARIABLES.test(line)) {
      endZone();
      names = readNames(line.replace(VARIABLES, ''));
    } else if (ZONE.test(line)) {
      endZone();
      heading = line;
    } else if (!builder && !heading && /^\s*,?\s*"/.test(line)) {
      names = names.concat(readNames(line));
    } else if (!builder) {
      if (heading) heading += ` ${line}`;
    } else if (!/^\s*(?:title|text|\w*auxdata)\b/i.test(line)) {
      throw new InputError(`${file}:${k + 1}: this line is neither a row of numbers nor a zone`);
    }
  });
  endZone();
  const unfinished = row.length > 0 ? `${file}:${rowLine}: the last line is half-written` : shortZone;
  const filled = zones.filter((zone) => zone.lines.length > 0);
  if (filled.length === 0) throw new InputError(unfinished ?? `${file}: the table has no row of numbers`);
  return {
    zones: filled.map((zone, k) => ({ ...zone, name: zone.name ?? (filled.length > 1 ? `zone ${k + 1}` : undefined) })),
    unfinished,
  };
}

function readNames(text: string): string[] {
  return [...text.matchAll(/"([^"]*)"|'([^']*)'|[^\s,"]+/g)].map(([word, a, b]) => (a ?? b ?? word).trim());
}

/** The value of `key=` in a zone's heading. A title may itself hold commas and equals signs. */
function setting(heading: string, key: string): string | undefined {
  for (const [, name, quoted, bare] of heading.matchAll(/\b([a-z]+)\s*=\s*(?:"([^"]*)"|([^\s,]+))/gi)) {
    if (name.toLowerCase() === key) return (quoted ?? bare).trim();
  }
  return undefined;
}
