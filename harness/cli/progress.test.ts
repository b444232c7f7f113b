import fc from 'fast-check';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Forecast } from './forecast.js';
import { StatusLine } from './status-line.js';

/** Runs jobs of these costs in turn on `workers`, at a second for each unit. Gives the estimate and the truth at each end. */
function simulate(costs, workers) {
  const forecast = new Forecast();
  const free = Array(workers).fill(0);
  const events = costs.flatMap((cost, k) => {
    const since = Math.min(...free);
    free[free.indexOf(since)] += cost;
    return [
      [since, { event: 'start', job: `${k}` }],
      [since + cost, { event: 'end', job: `${k}`, status: 'converged', seconds: cost, total: costs.length }],
    ];
  });
  forecast.hear({ event: 'queue', jobs: costs.map((cost, k) => ({ job: `${k}`, cost })) }, 0);
  let done = 0;
  return events
    .sort(([a], [b]) => a - b)
    .flatMap(([now, event]) => {
      forecast.hear(event.event === 'end' ? { ...event, done: ++done } : event, now);
      const seen = { left: forecast.secondsLeft(now), truth: Math.max(...free) - now, text: forecast.describe(now) };
      return event.event === 'end' ? seen : [];
    });
}

describe('the time left', () => {
  test('follows the cost of the jobs, not their count', () => {
    const ends = simulate([6000, 600, ...Array(8).fill(5)], 1);
    expect(ends.slice(0, 2).map(({ text }) => text)).toEqual([
      '1 of 10 runs done, about 11 min left',
      '2 of 10 runs done, about 40 s left',
    ]);
    expect(ends.at(-1).text).toMatch(/^Judging/);
  });

  test('is within the length of a job, on any number of workers', () => {
    const costs = fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 1, maxLength: 60, size: 'max' });
    fc.assert(
      fc.property(costs, fc.integer({ min: 1, max: 8 }), (given, workers) => {
        const longestFirst = given.toSorted((a, b) => b - a);
        for (const { left, truth } of simulate(longestFirst, workers))
          expect(Math.abs(left - truth)).toBeLessThanOrEqual(longestFirst[0]);
      }),
      { seed: 23 },
    );
  });

  test('grows again while a job outlasts its estimate', () => {
    const forecast = new Forecast();
    forecast.hear({ event: 'queue', jobs: ['a', 'b'].map((job) => ({ job, cost: 1 })) }, 0);
    for (const job of ['a', 'b']) forecast.hear({ event: 'start', job }, 0);
    forecast.hear({ event: 'end', job: 'a', status: 'converged', seconds: 1, done: 1, total: 2 }, 1);
    expect(forecast.secondsLeft(9000)).toBeGreaterThan(900);
  });

  test('is not guessed from a job that was cached, or that failed', () => {
    const forecast = new Forecast();
    const end = { event: 'end', seconds: 50, total: 3 };
    forecast.hear({ ...end, job: 'a', status: 'converged', cached: true, done: 1 }, 0);
    forecast.hear({ event: 'queue', jobs: ['b', 'c'].map((job) => ({ job, cost: 9 })) }, 0);
    for (const job of ['b', 'c']) forecast.hear({ event: 'start', job }, 0);
    forecast.hear({ ...end, job: 'b', status: 'failed', done: 2 }, 1);
    forecast.hear({ event: 'step', job: 'c', step: 7, residual: 0.01 }, 2);
    expect(forecast.describe(7260)).toBe('2 of 3 runs done, 1 not converged, 2 h 1 min so far | c: step 7, 1.0e-2');
  });
});

describe('the status line', () => {
  afterEach(() => {
    vi.useRealTimers();
    vi.unstubAllEnvs();
  });

  function written(screen, use) {
    vi.useFakeTimers();
    let text = '';
    const write = (more) => {
      text += more;
    };
    const line = new StatusLine({ ...screen, write }, () => 'going \x1b[31mwell\nenough');
    use(line);
    line.close();
    vi.advanceTimersByTime(600_000);
    return text;
  }

  test.each([
    [false, 'xterm'],
    [true, 'dumb'],
  ])('is one plain line a minute in a log (terminal: %s, %s)', (isTTY, name) => {
    vi.stubEnv('TERM', name);
    const text = written({ isTTY }, (line) => {
      for (let second = 0; second < 150; second++) {
        line.update(true);
        vi.advanceTimersByTime(1000);
      }
    });
    expect(text).toBe('going \uFFFD[31mwell\nenough\n'.repeat(2));
  });

  test('keeps to one row of a terminal, comes back below a warning, and is erased at the end', () => {
    vi.stubEnv('TERM', 'xterm');
    const [erase, status] = ['\r \x1b[J\r\x1b[K', '\x1b[?7lgoing \uFFFD[31mwell en\x1b[?7h\r'];
    expect(written({ isTTY: true, columns: 19 }, (line) => line.say('warning: w'))).toBe(
      ['', status, 'warning: w\n', status, ''].join(erase),
    );
  });
});
