import { expect, test } from 'vitest';
import { referencePages } from './reference.js';

test('the generated pages of the reference are those of the command line and the schemas in use', async () => {
  for (const [name, text] of Object.entries(await referencePages()))
    await expect(text).toMatchFileSnapshot(`../docs/reference/${name}`);
});
