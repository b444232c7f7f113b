/** Where the error of a study that failed lies. */
import type { Diagnosis } from '../references/findings.js';
import type { StudyResult } from '../references/results.js';
import { hasSeveralSolvers } from '../references/verdicts.js';
import { escapeMarkup as text } from './escape.js';
import { labelOf } from './page/entries.js';
import { fold, orderText, table } from './page.js';

const size = (value: number): string => value.toExponential(1);

function diagnosisTablesOf(
  study: StudyResult,
  { method, level, regions, balance }: Diagnosis,
  isOpen: boolean,
): string {
  const variables = Object.keys(regions[0]?.errors ?? {});
  const byRegion = table(
    ['Region', ...variables.flatMap((name) => [`Error in ${name}`, 'Order'])],
    regions.map(({ name, errors, orders }) => [
      text(name),
      ...variables.flatMap((variable) => [size(errors[variable]), orderText(orders[variable])]),
    ]),
    'numbers',
  );
  const byEquation = table(
    ['Equation', 'Imbalance of the domain', 'Order', 'Defect inside', 'Order'],
    balance.map((row) => [
      text(row.equation),
      size(row.imbalance),
      orderText(row.order),
      size(row.defect),
      orderText(row.defectOrder),
    ]),
    'numbers',
  );
  const whose = hasSeveralSolvers(study) ? ` of ${labelOf(study, method)}` : '';
  const title = `Where the error${whose} lies, on level ${level}, relative to the free stream`;
  return fold(title, byRegion + (balance.length > 0 ? byEquation : ''), isOpen);
}

export function diagnosisTables(study: StudyResult, isOpen: boolean): string {
  const { diagnoses = [] } = study;
  return diagnoses.map((own) => diagnosisTablesOf(study, own, isOpen)).join('\n');
}
