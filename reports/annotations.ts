import type { Trends } from '../references/history.js';
import type { Results } from '../references/results.js';
import { eventsOf, what, when } from './history/events.js';
import { failed, verdictTitle } from './verdicts.js';

/** A shift gets a warning while it lies this few records back. */
const RECENT = 3;

/** GitHub's workflow commands. Printed in a job, they mark each failed study at its first failed check. */
export function annotations({ studies }: Results, trends?: Trends): string {
  const errors = studies.flatMap(({ name, file, checks }) => {
    const wrong = checks.filter(failed);
    const message = wrong.map((verdict) => `${verdictTitle(verdict)}: ${verdict.message}`).join('\n');
    const line = file === undefined ? undefined : (wrong[0]?.line ?? 1);
    return wrong.length > 0 ? command('error', { file, line, title: `eulerbench: ${name}` }, message) : [];
  });
  const warnings = trends
    ? eventsOf(trends)
        .filter(({ to }) => to >= trends.nights.length - RECENT)
        .map((event) =>
          command('warning', { title: `eulerbench: ${event.kind}` }, `${what(event)}, ${when(event, trends.nights)}`),
        )
    : [];
  return [...errors, ...warnings].join('');
}

function command(name: string, properties: Record<string, string | number | undefined>, message: string): string {
  const data = (text: string): string =>
    text.replace(/[%\r\n]/g, encodeURIComponent).replace(/[^\P{Cc}\t]/gu, '\uFFFD');
  const given = Object.entries(properties).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${data(String(value)).replace(/[:,]/g, encodeURIComponent)}`,
  );
  return `::${name} ${given.join(',')}::${data(message)}\n`;
}
