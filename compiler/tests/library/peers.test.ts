// The library against Node's implementations of the same standards, on seeded input.
import { createHash } from 'node:crypto';
import { execaSync } from 'execa';
import fc from 'fast-check';
import t from 'tap';
import { buildHelper } from './helper-program.ts';

const program = buildHelper('answer', '-O');

/** What `answer.nt` says to each line. */
function answers(question: string, lines: readonly string[]): string[] {
  return execaSync(program, [question], { input: `${lines.join('\n')}\n` }).stdout.split('\n');
}

const sample = <T>(values: fc.Arbitrary<T>, numRuns: number) =>
  fc.sample(values, { seed: 20_240_307, numRuns });

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: 'binary-ascii' }),
  fc.string({ unit: fc.constantFrom('"', '\\', '/', 'u', '$') }),
);
const { value: jsonValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { depthSize: 'medium' },
    fc.oneof(fc.constant(null), fc.boolean(), fc.integer(), text),
    fc.array(tie('value'), { maxLength: 5 }),
    fc.dictionary(text, tie('value'), { maxKeys: 5 }),
  ),
}));
const values = sample(jsonValue, 2000);
const compact = values.map((value) => JSON.stringify(value));
const spellings = {
  compact,
  'spaced with tabs': values.map((value) => JSON.stringify(value, null, '\t').replace(/\n/g, ' ')),
  'in ASCII': compact.map((json) =>
    json.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  ),
};

for (const [spelling, lines] of Object.entries(spellings)) {
  t.test(`JSON ${spelling} makes the round trip`, (t) => {
    const throughTree = answers('tree', lines).map((line) => JSON.stringify(JSON.parse(line)));
    t.same(throughTree, compact, 'through a tree');
    t.same(answers('stream', lines), compact, 'through streams');
    t.end();
  });
}

t.test('damaged JSON is refused whenever Node refuses it', (t) => {
  const edits = sample(fc.tuple(fc.nat(), fc.constantFrom('', ...'"\\,:[]{} a')), compact.length);
  const damaged = edits.map(([position, replacement], index) => {
    const characters = [...compact[index]];
    characters[position % characters.length] = replacement;
    return characters.join('');
  });
  const refusedByNode = (json: string) => {
    try {
      JSON.parse(json);
      return false;
    } catch {
      return true;
    }
  };
  // Neat also reads comments, and numbers with zeros in front.
  const refused = damaged.filter((json) => refusedByNode(json) && !/\/[/*]|\b0\d/.test(json));
  t.ok(refused.length > 500);
  const verdicts = answers('tree', refused);
  t.same(
    refused.filter((_, index) => !verdicts[index].startsWith('Error: ')),
    [],
  );
  t.end();
});

t.test('SHA-256 agrees around block boundaries and past 2^32 bits', (t) => {
  const lengths = [...Array(200).keys(), 2 ** 29 + 3];
  const block = Buffer.from(Array.from({ length: 100_000 }, (_, index) => index % 251));
  const expected = lengths.map((length) => {
    const hash = createHash('sha256');
    for (let rest = length; rest > 0; rest -= block.length) hash.update(block.subarray(0, rest));
    return hash.digest('hex');
  });
  t.same(answers('sha256', lengths.map(String)), expected);
  t.end();
});

t.test('shortest writes a decimal that reads back as the same double', (t) => {
  const numbers = sample(fc.double({ noNaN: true, noDefaultInfinity: true }), 3000).filter(Boolean);
  const written = answers('double', numbers.map(String));
  t.strictSame(written.map(Number), numbers);
  const digits = (decimal: string) => decimal.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '').length;
  t.same(
    written.filter((decimal, index) => digits(decimal) > digits(String(numbers[index]))),
    [],
  );
  t.end();
});

t.test('a letter that changes its case changes as in Unicode', (t) => {
  const letters = Array.from({ length: 0x2000 }, (_, index) => String.fromCodePoint(index + 33));
  const changes = [
    ['upper', (letter: string) => letter.toUpperCase()],
    ['lower', (letter: string) => letter.toLowerCase()],
  ] as const;
  for (const [question, change] of changes) {
    const results = answers(question, letters);
    const changed = letters.filter((letter, index) => results[index] !== letter);
    t.ok(changed.length > 450, question);
    t.same(answers(question, changed), changed.map(change), question);
  }
  t.end();
});
