/** Our figures beside published ones. */
import type { Results, StudyResult } from '../references/results.js';
import { observations, standing } from '../references/verdicts.js';
import { csv } from './csv.js';
import { escapeMarkup as text } from './escape.js';
import { groupBy } from './figures/series.js';
import { fold, small, table } from './page.js';

/** Convergence factors, with a row for each method and a column for each grid, as papers print them. */
export function publishedTable(study: StudyResult): string {
  const { runs } = study;
  const rows = observations(study).filter(({ kind, source, figures }) => kind === 'rate' && source && figures);
  const levels = [...new Set(runs.map(({ level }) => level))].filter((level) =>
    rows.some(({ figures = {} }) => `reference.level${level}` in figures),
  );
  if (levels.length === 0) return '';
  const heading = (level: number): string => {
    const { cells, uniformCells = cells } = runs.find((run) => run.level === level) ?? {};
    return uniformCells === undefined ? `Level ${level}` : `${uniformCells} cells`;
  };
  return table(
    ['Factor: ours | reference', ...levels.map(heading)],
    rows.map(({ method = '', figures = {} }) => [
      text(method),
      ...levels.map((level) => {
        const [ours, theirs] = [figures[`mean.level${level}`], figures[`reference.level${level}`]];
        const digits = theirs === Number(theirs?.toFixed(2)) ? 2 : 3;
        return ours === undefined || theirs === undefined
          ? ''
          : `${ours.toFixed(digits)} <span class="quiet">| ${theirs.toFixed(digits)}</span>`;
      }),
    ]),
  );
}

const COLUMNS = ['Figure', 'Published', 'Ours', 'Outcome', 'Study and method', 'Reason or note'];

type Pair = Record<
  'source' | 'figure' | 'published' | 'status' | 'remark' | 'study' | 'method' | 'outcome' | 'departures',
  string
> & { ours: number | '' };

/** A row for each published figure, and one for each published curve. */
function pairsOf({ studies }: Results): Pair[] {
  return studies.flatMap((study) =>
    observations(study).flatMap((found): Pair[] => {
      const { source, beside, plot, knownDifference, note, departures = [], method = '' } = found;
      if (source?.kind !== 'published') return [];
      const status = knownDifference && found.status === 'pass' ? 'differs' : standing(found);
      const curve =
        plot?.type === 'distribution'
          ? [{ figure: `${plot.of}: ${plot.label}`, reference: 'a curve', ours: '' as const, outcome: found.outcome }]
          : [];
      return (beside ?? curve).map(({ figure, reference, ours, outcome = status }) => ({
        source: source.citation,
        figure,
        published: reference,
        ours,
        status,
        remark: knownDifference ?? note ?? '',
        study: study.name,
        method,
        outcome,
        departures: departures.join(' '),
      }));
    }),
  );
}

export function publishedCsv(results: Results): string {
  const columns = [
    'source',
    'figure',
    'published',
    'ours',
    'status',
    'remark',
    'study',
    'method',
    'outcome',
    'departures',
  ] as const;
  return csv(
    columns,
    pairsOf(results).map((pair) => columns.map((column) => pair[column])),
  );
}

/** A table for each source, or nothing if no check has a published figure. */
export function publishedSection(results: Results): string {
  const tables = groupBy(pairsOf(results), ({ source }) => source).map(([citation, pairs]) => {
    const rows = pairs.map(({ figure, published, ours, outcome, remark, departures, study, method }) => [
      ...[figure, published, ours === '' ? '' : String(Number(ours.toPrecision(6))), outcome].map(text),
      text(`${study}\n${method}`),
      small([remark, departures && `Departures from its set-up: ${departures}`]),
    ]);
    return `<h3>${text(citation)}</h3>${table(COLUMNS, rows)}`;
  });
  return tables.length > 0
    ? `<section id="published"><h2>Beside the published figures</h2>${fold(`Our figures beside those of each source (${tables.length})`, tables.join('\n'))}</section>`
    : '';
}
