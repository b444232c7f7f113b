/** A process of `drawStudies`. Its arguments are the folder of the results, and `INDEX,DETAIL` for each study to draw. */
import { drawStudy } from '../../../reports/figures/index.js';
import type { Detail } from '../../../reports/figures/selection.js';
import { fieldReader, readResults } from '../../formats/stored.js';

const [folder, ...tasks] = process.argv.slice(2);
const { studies } = readResults(folder).results;
const drawn = tasks.map((task) => {
  const [index, detail] = task.split(',');
  return [Number(index), drawStudy(studies[Number(index)], fieldReader(folder), detail as Detail)];
});
process.send?.(drawn, () => process.disconnect());
