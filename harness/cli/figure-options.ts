/** The flags that say how figures and tables are written. */
import { InvalidArgumentError, Option } from 'commander';
import { FIGURE_FORMATS, type FigureFormat } from '../../references/figure-formats.js';
import { InputError } from '../support/errors.js';
import { unknown } from '../support/words.js';
import { collect } from './terminal.js';

export interface FigureFlags {
  readonly figures?: FigureFormat[];
  readonly label?: string[];
}

const CHOICES = `a comma list of ${FIGURE_FORMATS.join(', ')}, or none`;

/** The flag's value is a list of formats, which is empty for `none`. */
export function figuresOption(): Option {
  return new Option('--figures <formats>', `${CHOICES} (default: png)`).argParser((text) => {
    const formats = text === 'none' ? [] : text.split(',').map((format) => format.trim());
    if (formats.every((format) => FIGURE_FORMATS.some((known) => known === format))) return formats;
    throw new InvalidArgumentError(`It must be ${CHOICES}.`);
  });
}

export function labelOption(): Option {
  const help = 'what figures and tables call a column or a series; may be repeated';
  return new Option('--label <name=text>', help).argParser(collect);
}

/** What `gci` and `rate` make of their flags, given the `names` in their table. A flag that would change nothing is refused. */
export function presentationOf(
  { figures, label = [] }: FigureFlags,
  out: string | undefined,
  names: readonly string[],
): { formats: readonly FigureFormat[]; labels: Record<string, string> } {
  if (!out && (label.length > 0 || figures?.length))
    throw new InputError(`${label.length > 0 ? '--label' : '--figures'} needs --out, the folder for the files`);
  // A name may hold an equals sign itself, as that of a zone often does.
  const known = [...new Set(names)].sort((a, b) => b.length - a.length);
  const labels = label.map((text) => {
    const name = known.find((own) => text.startsWith(`${own}=`));
    if (name !== undefined && text.length > name.length + 1) return [name, text.slice(name.length + 1)];
    const problem =
      /.=./s.test(text) && !name ? unknown('name', text.split('=')[0], known) : `"${text}" is not NAME=TEXT`;
    throw new InputError(`--label: ${problem}`);
  });
  return { formats: figures ?? ['png'], labels: Object.fromEntries(labels) };
}
