import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, verify } from '../../index.js';
import { project, timeless } from '../../testing/helpers.js';
import { studyObject } from './object.js';

const STUDY = {
  name: 's',
  data: [{ label: 'a', h: [4, 2, 1], quantities: { error: [16, 4, 1] } }],
  checks: [{ kind: 'order', quantity: 'error', atLeast: 1.9 }],
};

test('a study as an object gives what its file gives, but for its file and lines', async () => {
  const { path } = project({ 's.json': STUDY });
  const typed = { ...STUDY, description: undefined, data: [{ ...STUDY.data[0], h: Float64Array.of(4, 2, 1) }] };
  const [byFile, byObject] = await Promise.all(
    [path('s.json'), typed].map((study, k) => verify({ studies: [study], out: path(`${k}`), figures: 'none' })),
  );
  expect(byObject.passed).toBe(true);
  byFile.results.studies[0].checks[0].line = undefined;
  expect(timeless(byObject.results)).toEqual(timeless(byFile.results));
});

const circular = { ...STUDY, gate: {} };
circular.gate.again = circular;

test.each([
  [{ checks: [{ kind: 'order', quantity: 'error', atLest: 2 }] }, 'studies[1].checks[0].atLest: unknown key "atLest"'],
  [{ checks: [{ ...STUDY.checks[0], atMost: undefined }] }, 'studies[1].checks[0].atMost: must be JSON, not undefined'],
  [{ checks: [{ ...STUDY.checks[0], atMost: Number.NaN }] }, 'studies[1].checks[0].atMost: must be JSON, not NaN'],
  [{ solver: () => 1 }, 'studies[1].solver: must be JSON, not a Function'],
  [{ name: 's' }, 'studies[1].name: studies[0] has this name too'],
  [circular, 'studies[1].gate: it holds itself'],
])('a fault in an object is named by its place: %#', async (more, message) => {
  const call = verify({ studies: [STUDY, { ...STUDY, name: 't', ...more }], out: project().path('out') });
  await expect(call).rejects.toThrow(InputError);
  await expect(call).rejects.toThrow(message);
});

test('any JSON object is taken as it is', () => {
  fc.assert(
    fc.property(fc.dictionary(fc.string(), fc.jsonValue({ maxDepth: 3 })), (value) => {
      expect(JSON.stringify(studyObject(value, 0).value)).toBe(JSON.stringify(value));
    }),
  );
});
