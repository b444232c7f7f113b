import { test } from 'vitest';
import { TUTORIALS } from './manual.js';
import { followTutorial } from './tutorial.js';

test.each(TUTORIALS)('a reader can follow %s', (page) => void followTutorial(page), 1_800_000);
