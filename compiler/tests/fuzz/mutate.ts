// Small seeded changes to a text, token by token.

import fc from 'fast-check';

export interface Sample {
  readonly name: string;
  /** Tokens, each with the blanks and comments that follow it. */
  readonly pieces: readonly string[];
}

export interface Mutant {
  readonly name: string;
  readonly text: string;
}

/** Fits C as well as Neat. Quotes are tokens of their own, so that interpolations are changed too. */
export function sampleOf(name: string, text: string): Sample {
  const pieces = text.match(/(?:\/\*.*?\*\/|\w+|.)(?:\s|\/\/[^\n]*)*/gs) ?? [];
  return { name, pieces };
}

const edit = fc.record({
  action: fc.constantFrom(
    'drop',
    'swap',
    'insert',
    'replace',
    'rename',
    'rename',
    'rename',
    'reword',
    'copy line',
    'drop line',
    'cut',
  ),
  place: fc.noBias(fc.nat()),
  other: fc.noBias(fc.nat()),
});

type Edit = typeof edit extends fc.Arbitrary<infer Value> ? Value : never;

/** Replacing a word by a word mostly keeps the syntax intact, and so reaches the later stages. */
function apply(pieces: string[], { action, place, other }: Edit, vocabulary: readonly string[]) {
  const at = place % pieces.length;
  const pick = (choices: readonly string[], seed: number) => choices[seed % choices.length] ?? '';
  const words = pieces.flatMap((piece, index) => (/^\w/.test(piece) ? [index] : []));
  const word = words[place % words.length] ?? at;
  const withBlanks = (text: string) => pieces[word].replace(/^\w+/, () => text);
  const lineAround = (index: number) => {
    const start = pieces.findLastIndex((piece, i) => i < index && piece.includes('\n')) + 1;
    const end = pieces.findIndex((piece, i) => i >= index && piece.includes('\n')) + 1;
    return [start, end || pieces.length] as const;
  };
  switch (action) {
    case 'drop':
      return pieces.splice(at, 1);
    case 'swap':
      return pieces.splice(at, 2, ...pieces.slice(at, at + 2).reverse());
    case 'insert':
      return pieces.splice(at, 0, `${pick(vocabulary, other)} `);
    case 'replace':
      return pieces.splice(at, 1, pick(pieces, other));
    case 'rename':
      return pieces.splice(
        word,
        1,
        withBlanks(/^\w*/.exec(pieces[words[other % words.length]] ?? '')?.[0] ?? ''),
      );
    case 'reword':
      return pieces.splice(word, 1, withBlanks(pick(vocabulary, other)));
    case 'copy line':
      return pieces.splice(
        lineAround(at)[0],
        0,
        ...pieces.slice(...lineAround(other % pieces.length)),
      );
    case 'drop line':
      return pieces.splice(lineAround(at)[0], lineAround(at)[1] - lineAround(at)[0]);
    case 'cut':
      return pieces.splice(at);
  }
}

/** The same seed and samples give the same mutants. `vocabulary` is what may be put in. */
export function* mutants(
  samples: readonly Sample[],
  vocabulary: readonly string[],
  { seed, count }: { seed: number; count: number },
): Generator<Mutant> {
  const plan = fc.tuple(fc.noBias(fc.nat(samples.length - 1)), edit, fc.option(edit, { freq: 2 }));
  for (const [index, ...edits] of fc.sample(plan, { seed, numRuns: count })) {
    const { name, pieces } = samples[index];
    const changed = [...pieces];
    for (const step of edits)
      if (step !== null && changed.length > 0) apply(changed, step, vocabulary);
    yield { name, text: changed.join('') };
  }
}
