import { existsSync, readdirSync } from 'node:fs';
import { project } from './helpers.js';

/**
 * An outside solver of second order. It notes each start in calls.log, runs the hook for its level if there is one,
 * and waits for as long as the file hold-LEVEL exists.
 */
const SOLVER = `echo "$2" >>"$1/calls.log"
[ -e "$1/hook-$2" ] && . "$1/hook-$2"
while [ -e "$1/hold-$2" ]; do sleep 0.05; done
echo "solved level $2"
printf 'error,thrust\\n%se-9,%s\\n' $((1073741824 >> 2 * $2)) "$(cat "$1/input/thrust")" >result.csv
`;

export const countedStudy = (solver = {}, more = {}) => ({
  name: 'counted',
  levels: [0, 1, 2],
  solver: {
    command: ['sh', '{study}/solver.sh', '{study}', '{level}'],
    table: 'result.csv',
    dependsOn: ['input'],
    ...solver,
  },
  checks: [
    { kind: 'order', quantity: 'error', atLeast: 1.9 },
    { kind: 'value', quantity: 'thrust', expected: 1.25, relative: 0.01 },
  ],
  ...more,
});

/**
 * A project with that solver and its study, in which `verify` lists every run. `calls` gives the levels that were started since
 * it was last asked.
 */
export function counted(files = {}, prefix = undefined) {
  const made = project(
    { 'counted.study.json': countedStudy(), 'solver.sh': SOLVER, 'input/thrust': '1.25', ...files },
    prefix,
  );
  const started = () =>
    existsSync(made.path('calls.log')) ? made.read('calls.log').split('\n').slice(0, -1).map(Number) : [];
  let seen = 0;
  const calls = () => {
    const levels = started().slice(seen);
    seen += levels.length;
    return levels.sort((a, b) => a - b);
  };
  const listing =
    (call) =>
    (command, ...args) =>
      call(command, ...(command === 'verify' ? ['--verbose'] : []), ...args);
  const [run, runBuilt, start] = [made.run, made.runBuilt, made.start].map(listing);
  return { ...made, run, runBuilt, start, started, calls };
}

export const jobsOf = ({ stderr }, how) =>
  [...stderr.matchAll(new RegExp(`\\] (.*): converged, ${how}\n`, 'g'))].map(([, job]) => job);

export const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => !/^\.eulerbench-cache.*\.part$|-history-of-/.test(name))
    .sort();
