// Some macro syntax also reads as plain Neat, and would change with its spaces: `2**3` is no power
// as `2 * *3`, and `verbatim(a-b)` may take its text. The macro is not run, but its source shows
// which tokens announce such syntax. Those are its cues.

import { tokenize } from '../syntax/lexer/lexer.ts';
import { Token, type Tokens } from '../syntax/lexer/tokens.ts';

/** The text of a module, by its name with dots, if it is at hand. */
export type SourceOf = (module: string) => string | undefined;

/** The texts of tokens that follow each other. */
export type Cue = readonly string[];

/** The members of `Parser` and `LocRange` through which white space shows. */
const seesSpace =
  /^(remainingText|peekToken|dropToken|hard_eof|acceptToken(2|3|Identifier)\w*|whitespace|row|column)$/;
const readsText = /^(accept|expect)/;
const readsPair = /^acceptToken[23]/;
/** The formatter keeps these together anyway. */
const ownOperator = /^([-+*/%~&|^<>=!]=|=>|&&|\|\||<<|>>>?|\+\+|--|\.\.\.?|!is)$/;

/** By the entries of `TokenType`. */
const signs = new Map(
  `dot. comma, colon: semicolon; lparen( rparen) smaller< greater> equal= exclamationmark!
  questionmark? dollar$ lsquarebracket[ rsquarebracket] lcurlybracket{ rcurlybracket} plus+ minus-
  asterisk* slash/ circumflex^ percent% tilde~ ampersand& bar|`
    .split(/\s+/)
    .map((entry) => [entry.slice(0, -1), entry.slice(-1)]),
);

const tokensOf = (text: string) => tokenize({ id: 0, path: '', text });

/** The text of the string that starts at `at`, if it has neither escapes nor interpolations. */
function literalAt(text: string, { kinds, starts, ends }: Tokens, at: number): string | undefined {
  const isPlain = kinds[at] === Token.stringStart && kinds[at + 2] === Token.stringEnd;
  if (!isPlain && kinds[at] !== Token.rawString) return undefined;
  const content = text.slice(starts[at] + 1, ends[isPlain ? at + 2 : at] - 1);
  return content.includes('\\') ? undefined : content;
}

/** The two signs of `acceptToken2(TokenType.asterisk, TokenType.asterisk)`. */
function pairAt({ texts, partners }: Tokens, at: number): string | undefined {
  if (!readsPair.test(texts[at]) || texts[at + 1] !== '(') return undefined;
  const named = texts.slice(at + 2, partners[at + 1]).flatMap((word) => signs.get(word) ?? []);
  return named.slice(0, 2).join('');
}

function importAt({ texts }: Tokens, at: number): string | undefined {
  if (texts[at] !== 'import') return undefined;
  let end = at + 2;
  while (texts[end] === '.') end += 2;
  return texts.slice(at + 1, end).join('');
}

/** Those of the macros in `source`, whose parts may lie in the modules that it imports. */
export function cuesOf(source: string, sourceOf: SourceOf): Cue[] {
  const sources = new Set([source]);
  const words: Cue[] = [];
  const runs: Cue[] = [];
  let isSensitive = false;
  for (const text of sources) {
    const tokens = tokensOf(text);
    for (const [at, word] of tokens.texts.entries()) {
      const module = importAt(tokens, at);
      const imported = module && !/^(std|neat|backend|c)\./.test(module) && sourceOf(module);
      if (imported) sources.add(imported);
      isSensitive ||= seesSpace.test(word) && tokens.texts[at - 1] === '.';
      const pair = pairAt(tokens, at);
      const written = pair ?? literalAt(text, tokens, at);
      const callee = tokens.texts[at - 1] === '(' ? tokens.texts[at - 2] : '';
      // `astIdentifier("print")` makes a word, and reads none.
      if (!written || callee.startsWith('ast') || ownOperator.test(written)) continue;
      const { texts, kinds } = tokensOf(written);
      const cue = texts.slice(0, -1);
      if (cue.length === 1 && kinds[0] === Token.name) words.push(cue);
      else if (cue.length > 1 && (pair || readsText.test(callee))) runs.push(cue);
    }
  }
  return isSensitive ? [...words, ...runs] : runs;
}

/** The indexes of the tokens at which one of `cues` stands, however it is spaced. */
export function findCues({ texts }: Tokens, cues: readonly Cue[]): number[] {
  const firsts = new Set(cues.map(([first]) => first));
  const standsAt = (cue: Cue, at: number) => cue.every((text, index) => texts[at + index] === text);
  return texts.flatMap((text, at) =>
    firsts.has(text) && cues.some((cue) => standsAt(cue, at)) ? [at] : [],
  );
}
