import { isUtf8 } from 'node:buffer';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { failure, type Judgement, passed, type Verdict } from './verdict.ts';

/** Text in which bytes that a terminal would hide or obey stand as `\xNN`. */
export function visible(output: Buffer | string): string {
  const isText = typeof output === 'string' || isUtf8(output);
  const hidden = isText ? /[^\P{Cc}\n\t]/gu : /[^ -~\n\t]/g;
  const code = (character: string) => character.charCodeAt(0).toString(16).padStart(2, '0');
  return (
    (isText ? output.toString() : output.toString('latin1'))
      .replace(hidden, (character) => `\\x${code(character)}`)
      // JavaScript takes these two for the end of a line, and so do the readers written in it.
      .replace(/[\u2028\u2029]/g, (character) => `\\u${code(character)}`)
  );
}

/** Passes on equal bytes; otherwise names the first line that differs and gives a unified diff. */
export function judgeBytes(verdict: Verdict, expected: Buffer, actual: Buffer): Judgement {
  if (expected.equals(actual)) return passed;
  const [want, got] = [expected, actual].map((bytes) => visible(bytes).split(/(?<=\n)/));
  let index = 0;
  while (index < want.length && want[index] === got[index]) index++;
  const show = (line?: string) =>
    line ? `"${line.slice(0, 120).replace('\n', '\\n')}"` : 'the end';
  const summary = `line ${index + 1}: expected ${show(want[index])}, got ${show(got[index])}`;
  // Diffing is quadratic at worst, and nobody reads past the first few hundred lines.
  const [before, after] = [want, got].map((lines) => lines.slice(0, index + 500).join(''));
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  const patch = createTwoFilesPatch(
    'expected',
    'actual',
    before,
    after,
    undefined,
    undefined,
    options,
  );
  return failure(verdict, summary, patch);
}
