import fc from 'fast-check';
import { type ParseError, parse } from 'jsonc-parser';
import t from 'tap';
import { removeEntry, setEntry } from '../json-edit.ts';

t.test('a new entry follows the layout around it, and leaves as it came', async (t) => {
  for (const [before, after] of [
    ['{"t": {}}', '{"t": {"k": "v"}}'],
    ['{"t": { "a": "1" }}', '{"t": { "a": "1", "k": "v" }}'],
    [
      '{\r\n\t"t": {\r\n\t\t"a": "1" // why\r\n\t\t// "b": "2"\r\n\t}\r\n}',
      '{\r\n\t"t": {\r\n\t\t"a": "1", // why\r\n\t\t"k": "v"\r\n\t\t// "b": "2"\r\n\t}\r\n}',
    ],
    ['{\n  "t": { // none yet\n  }\n}\n', '{\n  "t": { // none yet\n    "k": "v"\n  }\n}\n'],
  ]) {
    t.equal(setEntry(before, 't', 'k', 'v'), after);
    t.equal(removeEntry(after, 't', 'k'), before);
  }
  const withTable = '{\n  "a": 1,\n  "t": {\n    "k": "\\""\n  }\n}';
  t.equal(setEntry('{\n  "a": 1\n}', 't', 'k', '"'), withTable);
});

t.test('a comment outlives the entry beside it', async (t) => {
  const text = '{"t": {\n  // above\n  "k": "v", // beside\n  "a": "1",\n  "k": "again"\n}}';
  t.equal(removeEntry(text, 't', 'k'), '{"t": {\n  // above\n  // beside\n  "a": "1"\n}}');
});

t.test('in any layout, only the entry changes', async (t) => {
  const gap = fc.constantFrom('', ' ', '\n', '\r\n\t', ' // #, }\n', '/* #, */', '\n /* #\n */ ');
  const keys = fc.subarray(['a', 'k', 'z']);
  const property = fc.property(keys, fc.infiniteStream(gap), (keys, gaps) => {
    const members = keys.flatMap((key) => [',', `"${key}"`, ':', '"1"']).slice(1);
    const text = ['{', '"t"', ':', '{', ...members, '}', '}']
      .map((token) => token + gaps.next().value)
      .join('');
    const { k: _, ...others } = parse(text).t;
    for (const [edited, table] of [
      [setEntry(text, 't', 'k', 'v'), { ...others, k: 'v' }],
      [removeEntry(text, 't', 'k'), others],
    ]) {
      const errors: ParseError[] = [];
      const sorted = (object: object) => JSON.stringify(Object.entries(object).sort());
      if (sorted(parse(edited, errors).t) !== sorted(table) || errors.length > 0) return false;
      if (edited.split('#').length !== text.split('#').length) return false;
    }
    return true;
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 2000 }));
});
