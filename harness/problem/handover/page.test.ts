import { expect, test } from 'vitest';
import { cases } from '../../../testing/helpers.js';
import { handed } from '../../../testing/problems.js';
import { problemsPage } from '../../../testing/problems-page.js';
import { problemPage } from './page.js';

test('the manual states every shipped case as `export` hands it over', async () => {
  await expect(problemsPage(cases)).toMatchFileSnapshot('../../../docs/reference/problems.md');
});

test("a user's text stays text", () => {
  const statement = ['# a*b*c <img src=x> [y](z)\n| &amp;'];
  expect(problemPage({ ...cases.wedge, statement }, handed('wedge').problem)).toContain(
    String.raw`\# a\*b\*c \<img src=x> \[y\](z) \| \&amp;`,
  );
});
