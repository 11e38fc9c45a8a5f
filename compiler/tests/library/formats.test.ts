// The parsers of the library under AddressSanitizer, on seeded input: against Node's where it has
// one, and on damaged input. `--seed` and `--count` choose other and longer runs.
import { execaSync } from 'execa';
import fc from 'fast-check';
import t, { type Test } from 'tap';
import { campaignOptions } from '../fuzz/campaign.ts';
import { buildHelper } from './helper-program.ts';
import { damaged, doubles, searches, text } from './inputs.ts';

const { seed, count: numRuns } = campaignOptions(200);
const sample = <T>(values: fc.Arbitrary<T>) => fc.sample(values, { seed, numRuns });

t.setTimeout(0);
const program = buildHelper('formats', '--sanitize=address');

type Input = readonly (string | Buffer)[];

const refused = 'refused';

/** What `formats.nt` says to each input. It throws if that crashes, leaks or hangs. */
function answers(question: string, inputs: readonly Input[]): string[] {
  const lines = inputs.map((input) => input.map((part) => Buffer.from(part).toString('hex')));
  const input = lines.map((line) => `${line.join(',')}\n`).join('');
  const { stdout } = execaSync(program, [question], { input, timeout: 600_000 });
  return stdout.split('\n').map((line) => (line.startsWith('!') ? refused : line));
}

function agrees(
  t: Test,
  question: string,
  cases: readonly (readonly [Input, string])[],
  normalize = (answer: string) => answer,
): void {
  const given = answers(
    question,
    cases.map(([input]) => input),
  );
  const differences = cases
    .map(([input, wanted], index) => ({ input: input.map(String), wanted, given: given[index] }))
    .filter((one) => (one.given === refused ? refused : normalize(one.given)) !== one.wanted);
  t.same(differences.slice(0, 3), [], question);
}

const json = (value: unknown) => JSON.stringify(value);

const documents = sample(fc.jsonValue({ stringUnit: 'binary', maxDepth: 4 }));

t.test('JSON is written as Node writes it', (t) => {
  const compact = documents.map((value) => [[json(value)], json(value)] as const);
  for (const question of ['json', 'json tree', 'json stream']) agrees(t, question, compact);
  agrees(
    t,
    'json indented',
    documents.map((value) => [
      [JSON.stringify(value, null, '\t')],
      json(JSON.stringify(value, null, 2)),
    ]),
  );
  t.end();
});

t.test('JSON is refused exactly when Node refuses it', (t) => {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  // Half a surrogate pair, which Node keeps, cannot be written in UTF-8.
  const reread = (source: string) => json(JSON.parse(source)).replace(/\\ud[89a-f]../g, '\ufffd');
  const verdict = (bytes: Buffer) => {
    try {
      return reread(decoder.decode(bytes));
    } catch {
      return refused;
    }
  };
  const cases = sample(damaged(documents.map(json))).map(
    (bytes) => [[bytes], verdict(bytes)] as const,
  );
  const refusals = cases.filter(([, wanted]) => wanted === refused).length;
  t.ok(refusals > numRuns / 4 && refusals < numRuns, 'both verdicts occur');
  agrees(t, 'json', cases, reread);
  t.end();
});

t.test('numbers are read to the nearest, and written in the fewest digits', (t) => {
  const powers = Array.from({ length: 2098 }, (_, index) => 2 ** (index - 1074));
  const spellings = [...sample(doubles), ...powers].map((value) => [
    value.toString(),
    value.toExponential(16),
    value.toExponential(18),
    value.toExponential(30),
    (value / 2).toExponential(3),
  ]);
  const halfway = ['9007199254740993', '9007199254740995', '1e23', '2.4703282292062328e-324'];
  const cases = [...spellings, halfway].map(
    (written) => [[`[${written}]`], json(written.map(Number))] as const,
  );
  agrees(t, 'json doubles', cases, (answer) => answer.replace(/-0\b(?!\.)/g, '0'));

  const floats = sample(fc.float({ noNaN: true, noDefaultInfinity: true })).filter(Boolean);
  const fewest = (value: number) =>
    [1, 2, 3, 4, 5, 6, 7, 8, 9].find((count) => Math.fround(+value.toPrecision(count)) === value);
  const written: number[] = JSON.parse(answers('json floats', [[json(floats)]])[0]);
  t.strictSame(written.map(Math.fround), floats);
  const digits = (value: number) => value.toExponential().replace(/e.*|\D/g, '').length;
  t.same(
    written.filter((value, index) => digits(value) > (fewest(floats[index]) ?? 0)),
    [],
  );
  t.end();
});

t.test('regular expressions find what those of Node find', (t) => {
  const expected = (pattern: string, flags: string, subject: string) => {
    const matches = [...subject.matchAll(new RegExp(pattern, `gu${flags}`))];
    const pieces: string[] = [];
    let start = 0;
    for (const { index, 0: found } of matches) {
      if (index + found.length === start || index === subject.length) continue;
      pieces.push(subject.slice(start, index));
      start = index + found.length;
    }
    return json([
      matches.map((found) => ({
        start: Buffer.byteLength(subject.slice(0, found.index)),
        groups: [...found],
      })),
      matches.length > 0,
      subject.replace(new RegExp(pattern, `gu${flags}`), '<$&>'),
      subject === '' ? [] : [...pieces, subject.slice(start)],
    ]);
  };
  agrees(
    t,
    'regex',
    sample(searches).flatMap(([pattern, flags, texts]) =>
      texts.map(
        (subject) =>
          [[`(?${flags}:${pattern})`, subject], expected(pattern, flags, subject)] as const,
      ),
    ),
  );
  t.end();
});

t.test('the calendar is that of Date', (t) => {
  const moments = sample(
    fc.tuple(
      fc.date({ min: new Date('0100-01-01'), max: new Date('9900-01-01'), noInvalidDate: true }),
      fc.integer({ min: -1439, max: 1439 }),
      fc.integer({ min: -1000, max: 1000 }),
    ),
  );
  const rows = moments.map(([date, offset, months]) => {
    const wall = new Date(date.getTime() + offset * 60_000);
    const clock = wall.toISOString().slice(0, -1);
    const later = new Date(wall);
    later.setUTCMonth(wall.getUTCMonth() + months);
    if (later.getUTCDate() !== wall.getUTCDate()) later.setUTCDate(0);
    const [weekday, , month] = wall.toUTCString().split(/,? /);
    const size = new Date(Math.abs(offset) * 60_000).toISOString().slice(11, 16);
    const zone = offset === 0 ? 'Z' : `${offset < 0 ? '-' : '+'}${size}`;
    const written = clock.replace(/\.?0{0,3}$/, '') + zone;
    const parts = [clock, `${weekday} ${month}`, later.toISOString().slice(0, 10), written, +date];
    return { input: [+date, offset, months].map(String), parts, written };
  });
  agrees(
    t,
    'calendar',
    rows.map(({ input, parts }) => [input, json(parts)]),
  );
  agrees(
    t,
    'rfc3339',
    rows.map(({ written }) => [[written], json(Date.parse(written))]),
  );
  t.end();
});

t.test('Base64, hexadecimal and UTF-16 are those of Buffer', (t) => {
  const blocks = sample(fc.uint8Array({ maxLength: 40 })).map((bytes) => Buffer.from(bytes));
  const encodings = ['base64', 'base64url', 'hex'] as const;
  agrees(
    t,
    'encode',
    blocks.map((bytes) => [[bytes], json(encodings.map((name) => bytes.toString(name)))]),
  );
  for (const name of encodings) {
    agrees(
      t,
      name,
      blocks.map((bytes) => [[bytes.toString(name)], json(bytes.toString('hex'))]),
    );
  }
  agrees(
    t,
    'text',
    sample(text).map((value) => [[Buffer.from(`\ufeffa${value}`, 'utf16le')], json(`a${value}`)]),
  );
  t.end();
});

t.test('any table makes the round trip through CSV', (t) => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab1é ,;\t"\r\n\ufeff'), maxLength: 5 });
  const tables = sample(fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 5 }));
  agrees(
    t,
    'csv round trip',
    tables.map((rows) => [[json(rows)], json(rows)]),
  );
  const quoted = (rows: string[][]) =>
    rows.map((row) => row.map((one) => `"${one.replaceAll('"', '""')}"`).join(',')).join('\r\n');
  agrees(
    t,
    'csv stream',
    tables.map((rows) => [[quoted(rows)], json(rows)]),
  );
  t.end();
});

const order =
  '{"id":1,"state":"paid","content":[{"id":-2,"content":{"type":"Leaf","weight":1.5e3}},' +
  '{"id":3,"content":{"flag":true},"x":[null]}],"points":[[1,0.5]],"counts":{"\\u00e9":1},' +
  '"placed":"2024-03-07T09:05:02Z"}';
const table = '\ufeffname;amount;day\r\n"a ""b""\n";1.5;2024-02-29\r\n;;\r\né;-2;\r\n';
const pattern = '(?i)(?<n>a|[^\\d\\x{41}-z]{2,3}?)+\\b(?:\\pL|[[:alpha:]]*)*$';

/** For each parser, an input that it accepts. */
const originals: Record<string, readonly string[]> = {
  'json order': [order],
  'json tree': [order],
  'json stream': [order],
  csv: [table],
  'csv stream': [table.replaceAll(';', ',')],
  'csv sales': [table],
  regex: [pattern, 'aa é--b \u{1f600}a '.repeat(3)],
  replacement: ['$1$\x7ba}$$ $2'],
  rfc3339: ['2024-02-29T23:59:60.123456789-11:30'],
  'date pattern': ['Thu 7 March 24 067 01:05:02.5 PM +0100', '%a %e %B %y %j %I:%M:%S%.f %p %z'],
  duration: ['-2562047h47m16.854775807s'],
  base64: ['+/8A\r\nEA=='],
  hex: ['00fFa0'],
  text: ['\ufeffa é\r\n\u{1f600}'],
  'command line': ['-v add --top=3 -t5 --wait 1s a -- -b'],
};

t.test('no damaged input crashes a parser', (t) => {
  for (const [question, original] of Object.entries(originals)) {
    const inputs = sample(
      fc.tuple(
        ...original.map((part) =>
          fc.oneof({ arbitrary: damaged([part]), weight: 4 }, fc.constant(part)),
        ),
      ),
    );
    const [intact, ...given] = answers(question, [original, ...inputs]);
    t.not(intact, refused, `${question} accepts the original`);
    t.equal(given.length, inputs.length, `${question} answers each input`);
  }
  t.end();
});
