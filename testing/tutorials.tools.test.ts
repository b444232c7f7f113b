import { test } from 'vitest';
import { PAGES } from './manual.js';
import { followTutorial } from './tutorial.js';

test.each(['README.md', ...PAGES.filter((page) => page.startsWith('docs/tutorials/'))])(
  'a reader can follow %s',
  (page) => void followTutorial(page),
  1_800_000,
);
