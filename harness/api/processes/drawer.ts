/** A process of `drawStudies`. Its arguments are the folder of the results, the formats, and `INDEX,DETAIL` for each study to draw. */
import type { FigureFormat } from '../../../references/figure-formats.js';
import { drawStudy } from '../../../reports/figures/index.js';
import type { Detail } from '../../../reports/figures/selection.js';
import { fieldReader, readResults } from '../../formats/stored.js';

const [folder, list, ...tasks] = process.argv.slice(2);
const { studies } = readResults(folder).results;
const formats = list.split(',') as FigureFormat[];
const drawn = tasks.map((task) => {
  const [index, detail] = task.split(',');
  return [Number(index), drawStudy(studies[Number(index)], fieldReader(folder), detail as Detail, formats)];
});
process.send?.(drawn, () => process.disconnect());
