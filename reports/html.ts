import type { Results, Run, StudyResult, Verdict } from '../references/results.js';
import { escapeMarkup as text } from './escape.js';
import type { Figure } from './figures/index.js';
import { failed, failuresFirst, headline, remarks, tally, verdictTitle } from './verdicts.js';

const STYLE = `
body { font: 15px/1.45 system-ui, sans-serif; color: #1b1f24; background: #fff; max-width: 84rem; margin: 0 auto; padding: 1rem; }
h1 { font-size: 1.5rem; margin-bottom: .4rem; }
h2 { font-size: 1.2rem; margin: 2.2rem 0 .3rem; padding-top: 1rem; border-top: 1px solid #c9ced6; }
h2, p, a { overflow-wrap: anywhere; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; margin: .6rem 0; }
th, td { text-align: left; vertical-align: top; padding: .25rem .8rem .25rem 0; border-bottom: 1px solid #e4e7ec; }
td { white-space: pre-line; font-variant-numeric: tabular-nums; }
small, .quiet { color: #545d68; }
small { display: block; }
.status { font-size: .8rem; font-weight: 700; padding: .1rem .45rem; border-radius: .25rem; color: #fff; white-space: nowrap; }
.pass { background: #0b62a4; }
.fail, .error { background: #b33a00; }
.headline { font-size: 1.1rem; font-weight: 700; color: #fff; padding: .6rem .9rem; border-radius: .3rem; }
nav { columns: 19rem; margin: 1rem 0; }
nav div { break-inside: avoid; padding: .15rem 0; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(26rem, 100%), 1fr)); gap: 1rem; align-items: center; }
.figures img { width: 100%; height: auto; }
summary { cursor: pointer; margin: .5rem 0; }
`;

/** One page that needs no other file and runs no script. */
export function html(results: Results, figuresOf: (study: string) => readonly Figure[]): string {
  const studies = failuresFirst(results);
  const { eulerbench, node, platform, cpu, date } = results.environment;
  const failures = studies.flatMap(({ name, checks }, k) =>
    checks.filter(failed).map((verdict) => [badge(verdict.status), link(name, k), ...verdictCells(verdict)]),
  );
  const contents = studies.map(({ name, checks }, k) => {
    return `<div>${badge(checks[0].status)} ${link(name, k)} <span class="quiet">${tally(checks, 'pass')}/${checks.length}</span></div>`;
  });
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>eulerbench: ${failures.length > 0 ? 'failed' : 'passed'}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<h1>eulerbench report</h1>
<p class="headline ${failures.length > 0 ? 'fail' : 'pass'}">${text(headline(results))}</p>
<p class="quiet">${text([date, `eulerbench ${eulerbench}`, `Node ${node}`, platform, cpu].join(' · '))}</p>
${failures.length > 0 ? table(['Status', 'Study', 'Check', 'Finding'], failures) : ''}
<nav>${contents.join('\n')}</nav>
${studies.map((study, k) => section(study, k, figuresOf(study.name))).join('\n')}
</body>
</html>
`;
}

function section(study: StudyResult, index: number, figures: readonly Figure[]): string {
  const { name, description, parameters = {}, runs, checks } = study;
  const flow = [study.case, ...Object.entries(parameters).map((entry) => entry.join(' '))].filter(Boolean).join(', ');
  const images = figures.map(
    ({ title, png }) => `<img alt="${text(title)}" src="data:image/png;base64,${png.toString('base64')}">`,
  );
  return `<section id="study-${index}">
<h2>${text(name)}</h2>
${description ? `<p>${text(description)}</p>` : ''}${flow && `<p class="quiet">${text(flow)}</p>`}
${table(
  ['Status', 'Check', 'Finding'],
  checks.map((verdict) => [badge(verdict.status), ...verdictCells(verdict)]),
)}
<details${runs.some(({ status }) => status !== 'converged') ? ' open' : ''}><summary>Runs</summary>${runTable(study)}</details>
<div class="figures">${images.join('\n')}</div>
</section>`;
}

function runTable({ runs, checks }: StudyResult): string {
  const names = [...new Set(checks.flatMap(({ quantity }) => quantity ?? []))];
  const number = (value: number | undefined, digits: number): string =>
    typeof value === 'number' ? value.toPrecision(digits) : '';
  const row = (run: Run): string[] => [
    text(run.method),
    String(run.level),
    String(run.cells ?? ''),
    run.status + small([run.message, ...(run.notes ?? [])]),
    run.residuals?.at(-1)?.toExponential(1) ?? '',
    run.work?.at(-1)?.toFixed(0) ?? '',
    run.seconds?.toFixed(1) ?? '',
    ...names.map((name) => number(run.quantities[name], 7)),
  ];
  return table(['Method', 'Level', 'Cells', 'Status', 'Residual', 'Work units', 'Seconds', ...names], runs.map(row));
}

function verdictCells(verdict: Verdict): string[] {
  return [text(verdictTitle(verdict)), text(verdict.message) + small(remarks(verdict))];
}

function small(lines: readonly (string | undefined)[]): string {
  return lines.map((line) => (line ? `<small>${text(line)}</small>` : '')).join('');
}

function badge(status: Verdict['status']): string {
  return `<span class="status ${status}">${status}</span>`;
}

function link(name: string, index: number): string {
  return `<a href="#study-${index}">${text(name)}</a>`;
}

/** Headings are text; cells are markup. */
function table(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const head = headings.map((heading) => `<th>${text(heading)}</th>`).join('');
  const body = rows.map((row) => `<tr>${row.map((cell) => `<td>${cell}</td>`).join('')}</tr>`).join('\n');
  return `<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>\n${body}\n</tbody></table></div>`;
}
