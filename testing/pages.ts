/** Made-up results for the tests of report.html. */
import { html } from '../reports/html.js';

const environment = { eulerbench: '0', node: 'v20', platform: 'linux', cpu: 'cpu', date: '2020-01-02T03:04:05.000Z' };

export const verdict = (status, more = {}) => ({
  kind: 'value',
  status,
  message: `it is ${status}`,
  method: 'm',
  ...more,
});

export const studyWith = (name, checks, more = {}) => ({
  name,
  runs: [{ method: 'm', level: 0, status: 'converged', quantities: { cd: 1 } }],
  checks,
  ...more,
});

export const pageOf = (studies, { images = {}, trends = undefined, ...more } = {}) =>
  html(
    { formatVersion: 1, environment, studies, ...more },
    (name) => (Object.hasOwn(images, name) ? images[name] : []),
    trends,
  );

/** Results that have `words` in every place where a user or a solver can put text. */
export function studiesSaying(words) {
  const h = [0.4, 0.2, 0.1];
  const runs = [words, 'other'].flatMap((method) =>
    h.map((own, level) => ({
      method,
      level,
      h: own,
      cells: 4 ** level,
      status: level === 0 ? 'stalled' : 'converged',
      quantities: { [words]: own ** 2 },
      message: words,
      notes: [words],
      taken: [words],
      warnings: [words],
      solverVersion: words,
      program: words,
      configuration: [words],
      log: words,
    })),
  );
  const check = verdict('fail', {
    kind: words,
    message: words,
    method: words,
    against: words,
    quantity: words,
    note: words,
    line: 1,
    warnings: [words],
    departures: [words],
    knownDifference: words,
    source: { kind: 'published', citation: words, place: words, reading: 'first-hand' },
    beside: [{ figure: words, ours: 1, reference: words }],
    plot: { type: 'errors', curves: [{ name: words, h, values: h }] },
  });
  const gate = verdict('fail', {
    kind: 'baseline',
    message: `${words}\n${words}`,
    changes: [{ figure: words, direction: words }],
  });
  const regions = [{ name: words, errors: { [words]: 1 }, orders: {} }];
  const diagnoses = [{ method: words, level: 2, regions, balance: [{ equation: words, imbalance: 1, defect: 1 }] }];
  const common = { runs, description: words, file: words, case: words, parameters: { [words]: words }, diagnoses };
  const notRun = [{ problem: words, why: words, unseen: words }];
  const point = (value) => ({
    of: `${words} matrix`,
    coordinates: { [words]: value },
    figures: { [words]: { [words]: { value: value.length } } },
  });
  return [
    studyWith(words, [check, gate], { ...common, subject: words, labels: { other: words } }),
    studyWith(`${words}/1`, [check], { ...common, battery: { name: words, of: words, problem: words, notRun } }),
    ...[words, `${words}!`].map((value, k) => studyWith(`${words} ${k}`, [check], { ...common, matrix: point(value) })),
  ];
}

export const pageSaying = (words, more = {}) =>
  pageOf(studiesSaying(words), {
    warnings: [words],
    findings: [0, 1].map(() => ({ kind: 'boundary', where: words, message: words, study: words, method: words })),
    environment: { eulerbench: words, node: words, platform: words, cpu: words, date: words, commit: words },
    ...more,
  });
