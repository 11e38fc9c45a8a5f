// Random input for the parsers of the library.
import fc from 'fast-check';

export const text = fc.string({ unit: 'binary' });

/** Those with random bits, and those that people write. */
export const doubles = fc
  .oneof(
    fc
      .bigUint64Array({ minLength: 1, maxLength: 1 })
      .map((bits) => new Float64Array(bits.buffer)[0]),
    fc.double(),
    fc.tuple(fc.maxSafeInteger(), fc.nat(20)).map(([digits, power]) => digits / 10 ** power),
  )
  .filter((value) => Math.abs(value) < 1.79e308);

const splinters = fc.oneof(
  fc.constantFrom(
    ...'"\\,;:[]{}()*+?|^$%-=.0 9eEu\n\r\t\0é',
    '',
    '',
    '99999999999999999999',
    '\\ud800',
  ),
  fc.uint8Array({ minLength: 1, maxLength: 2 }),
);

/** One of `originals`, with a few parts replaced, repeated or cut off. */
export function damaged(originals: readonly string[]): fc.Arbitrary<Buffer> {
  const edit = fc.record({
    position: fc.noBias(fc.nat()),
    removed: fc.constantFrom(0, 1, 1, 1, 3, -4, -20, 1000),
    splinter: splinters,
  });
  return fc
    .tuple(fc.noBias(fc.nat(originals.length - 1)), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([chosen, edits]) =>
      edits.reduce((bytes, { position, removed, splinter }) => {
        const at = position % (bytes.length + 1);
        const rest = bytes.subarray(Math.max(at + removed, 0));
        return Buffer.concat([bytes.subarray(0, at), Buffer.from(splinter), rest]);
      }, Buffer.from(originals[chosen])),
    );
}

// The patterns keep to what JavaScript and Go agree on: what is repeated has no group that an
// earlier round could leave set, and cannot be empty. `\B` is not tried alone, since V8 also
// finds it between the halves of a surrogate pair.
const character = fc.constantFrom(
  'a',
  'a',
  'b',
  'c',
  'é',
  'Ж',
  '€',
  '😀',
  ' ',
  '\\n',
  '.',
  '\\d',
  '\\w',
  '\\W',
  '\\s',
  '\\p{L}',
  ...['[ab]', '[^a]', '[a-cé-ж]', '[^\\w€]', '[1b😀]', 'ab', 'a\\B'].map((one) => `(?:${one})`),
);
const edge = fc.constantFrom('^', '$', '\\b');
const lazy = fc.constantFrom('', '', '?');
const joined = (...parts: fc.Arbitrary<string>[]) => fc.tuple(...parts).map((all) => all.join(''));
const either = (part: fc.Arbitrary<string>) =>
  fc.tuple(part, part).map((all) => `(?:${all.join('|')})`);
const repeated = (part: fc.Arbitrary<string>, ...counts: string[]) =>
  joined(
    part.map((one) => `(?:${one})`),
    fc.constantFrom(...counts),
    lazy,
  );
const captured = (part: fc.Arbitrary<string>) => part.map((one) => `(${one})`);

function solid(depth: number): fc.Arbitrary<string> {
  if (depth === 0) return character;
  const inner = solid(depth - 1);
  return fc.oneof(
    character,
    either(inner),
    joined(inner, repeated(character, '*', '?')),
    repeated(character, '+'),
  );
}

function loose(depth: number): fc.Arbitrary<string> {
  const body = fc.oneof(solid(2), captured(solid(1)));
  const simple = fc.oneof(character, repeated(body, '*', '+', '?', '{2}', '{1,3}', '{2,}'));
  if (depth === 0) return fc.oneof(simple, simple, edge, fc.constant(''));
  const inner = loose(depth - 1);
  return fc.oneof(
    simple,
    either(inner),
    captured(inner),
    joined(inner, inner),
    joined(inner, inner, inner),
  );
}

const flags = fc.constantFrom('', '', 'i', 'm', 's');
const subjects = (maxLength: number) =>
  fc.array(fc.string({ unit: fc.constantFrom(...'aaabbcA1 \n-éÉж€😀'), maxLength, size: 'max' }), {
    minLength: 3,
    maxLength: 3,
  });
const word = fc.oneof(
  joined(character, character),
  joined(character, repeated(character, '+', '?'), character),
);

/**
 * A pattern, its flags and some texts. Node backtracks, so nested repeats get short texts. Simple
 * patterns get texts that are long enough for the prefilter.
 */
export const searches = fc.oneof(
  fc.tuple(loose(3), flags, subjects(8)),
  fc.tuple(fc.oneof(word, either(word), joined(edge, captured(word))), flags, subjects(200)),
);
