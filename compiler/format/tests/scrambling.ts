// Spoils the white space of a file in every way that must not matter to the formatter.

import { read } from '../reading.ts';

/** Numbers in [0, 1) that depend only on `seed`. */
function randomFrom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48271 + 11) % 2147483647;
    return state / 2147483647;
  };
}

const blanks = [' ', '   ', '\t', '\n', '\n\t  ', '  \n'];

/** Blank lines, the lines of comments and marked lines are kept, since they do matter. */
export function scramble(text: string, seed: number): string {
  const random = randomFrom(seed);
  const pick = (choices: readonly string[]) => choices[Math.floor(random() * choices.length)];
  const { pieces } = read({ id: 0, path: 'sample.nt', text });
  const keepsLines = /\/\/~|allow:/.test(text) || pieces.unknownEntries.size > 0;
  // So are the rows of a literal that has a comment.
  const inCommentedLiteral = new Set<number>();
  for (const [opener, piece] of pieces.texts.entries()) {
    if (piece !== '[') continue;
    const gaps = pieces.gaps.slice(opener + 1, pieces.partners[opener] + 1);
    if (gaps.every(({ comments }) => comments.length === 0)) continue;
    for (const index of gaps.keys()) inCommentedLiteral.add(opener + 1 + index);
  }
  const spaces = () => pick(blanks.slice(0, 3));
  const lines = (count: number) => `${'\n'.repeat(count > 1 ? count + 1 : count)}${spaces()}`;
  return pieces.texts
    .map((piece, at) => {
      const { comments, lineBreaks } = pieces.gaps[at];
      const previous = pieces.texts[at - 1] ?? '';
      const before = comments.map((comment) => lines(comment.lineBreaksBefore) + comment.text);
      const touches = at > 0 && pieces.touchesPrevious(at);
      // `==`, `({`, `max(` and `else:` can mean something else when they are parted.
      const mayPart = /^[,;)\]]$/.test(piece) || /^[,[]$/.test(previous) || /^\w/.test(piece);
      if (touches && (!mayPart || previous === '$' || previous === ':')) return piece;
      if (comments.length > 0 || lineBreaks > 1 || keepsLines || inCommentedLiteral.has(at)) {
        return before.join('') + (piece === '' ? '' : lines(lineBreaks)) + piece;
      }
      const mayJoin = /^[,;{}]$/.test(previous) && random() < 0.3;
      // The parser reads a line break after `a * b` as a forgotten `;`.
      const gap = pieces.texts[at - 2] === '*' || piece === ':' ? spaces() : pick(blanks);
      return (mayJoin ? '' : gap) + piece;
    })
    .join('');
}

/** Puts comments into the gaps where a blank or a line break stands. */
export function withComments(text: string, seed: number): string {
  const random = randomFrom(seed);
  const comments = [' /* a */ ', ' // b\n', '\n// c\n', ' /* d */\n', '\n/* e\n f */ '];
  const { pieces } = read({ id: 0, path: 'sample.nt', text });
  let result = '';
  for (let at = 1, copied = 0; at < pieces.texts.length; at++) {
    const end = pieces.starts[at - 1] + pieces.texts[at - 1].length;
    const isOpen = !pieces.touchesPrevious(at) || /^[,;)\]]$/.test(pieces.texts[at]);
    result += text.slice(copied, at === pieces.texts.length - 1 ? text.length : end);
    copied = end;
    if (at === pieces.texts.length - 1 || !isOpen || pieces.texts[at - 2] === '*') continue;
    if (random() < 0.1) result += comments[Math.floor(random() * comments.length)];
  }
  return result;
}
