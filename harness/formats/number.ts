const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
/** Fortran writes D for E, and drops the letter when the exponent has three digits. */
const FORTRAN = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))[dq]([+-]?\d+)$|^([+-]?\d*\.\d+)([+-]\d{3})$/i;
/** What programs print for a value that is not finite, or too wide for its field. */
const BROKEN = /^[+-]?(?:nan(?:\(\w*\))?|inf(?:inity)?|∞|\*{2,}|1\.#[\w+-]+|#(?:num!|div\/0!|value!|ref!|name\?))$/i;
const ABSENT = /^(?:|-+|n\/?a|#n\/a|null|none)$/i;

/** The number in `text`: NaN if it spells one that is not finite, and nothing if it is no number at all. */
export function readNumber(text: string): number | undefined {
  if (PLAIN.test(text)) return Number.isFinite(Number(text)) ? Number(text) : Number.NaN;
  const fortran = FORTRAN.exec(text);
  if (fortran) return readNumber(`${fortran[1] ?? fortran[3]}e${fortran[2] ?? fortran[4]}`);
  if (BROKEN.test(text)) return Number.NaN;
  const ascii = text.replaceAll('−', '-').replace(/[！-～]/g, (wide) => wide.normalize('NFKC'));
  return ascii === text ? undefined : readNumber(ascii);
}

/** The same, with a comma or a point as the decimal mark. */
export function readAnyNumber(text: string): number | undefined {
  return readNumber(text.replace(',', '.'));
}

/** Whether a cell says that it has no value. */
export function isAbsent(text: string): boolean {
  return ABSENT.test(text);
}

/** Splits at blanks, and between Fortran fields that a minus sign has run together. */
export function splitBlanks(line: string): string[] {
  const parted = line.replace(/(?<=[de][+-]\d\d)-(?=\d?\.)/gi, ' -').trim();
  return parted === '' ? [] : parted.split(/\s+/);
}
