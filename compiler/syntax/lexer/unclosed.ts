// How to close a string, a character or a comment that is never closed.

import type { Help } from '../../source/diagnostic.ts';
import { type Edit, fix, replace, rewriting } from '../../source/edits.ts';
import type { SourceFile } from '../../source/file.ts';
import { lineEnd } from './comments.ts';

function insertAt(file: SourceFile, offset: number, text: string): Edit {
  return replace({ file, start: offset, end: offset }, text);
}

/** In `print("hello);` the quote belongs before the `);`, which the text before the string needs. */
export function closeQuote(help: string, file: SourceFile, start: number): Help {
  const { text } = file;
  const before = text.slice(text.lastIndexOf('\n', start) + 1, start);
  const open = before.split(/[([]/).length - before.split(/[)\]]/).length;
  const rest = text.slice(start + 1, lineEnd(text, start)).trimEnd();
  const code = new RegExp(`[)\\]]{0,${Math.max(open, 0)}}(?:[;,]| ?\\{)?$`).exec(rest);
  const end = start + 1 + (code?.index ?? rest.length);
  // `"C:\"` lacks only a backslash.
  if (text.endsWith('\\"', end)) return fix(help, insertAt(file, end - 1, '\\'));
  return fix(help, insertAt(file, end, text[start]));
}

export function closeString(file: SourceFile, start: number, hasOpenInterpolation: boolean): Help {
  const line = file.text.slice(start, lineEnd(file.text, start));
  const quote = { file, start, end: start + 1 };
  if (hasOpenInterpolation) {
    const help = 'a `$(` in it has no `)`; for a dollar sign, write `\\$`';
    return rewriting(help, quote, /("(?:[^"$\\]|\\.|\$\w|\$\([^()"]*\))*)\$\(/, '$1\\$(');
  }
  if (/[\u201c\u201d]/.test(line)) {
    const help = 'it ends in a curly quote; write a straight `"`';
    return rewriting(help, quote, /("[^"]*)[\u201c\u201d]/, '$1"');
  }
  const escapes = line.includes('\\"') ? '; `\\"` does not end it, and a backslash is `\\\\`' : '';
  return closeQuote(`add the closing \`"\`${escapes}`, file, start);
}

export function closeCharacter(file: SourceFile, start: number): Help {
  const help = "add the closing `'`; a backslash is written `'\\\\'`";
  const quote = { file, start, end: start + 1 };
  if (file.text.startsWith("'\\'", start)) return fix(help, insertAt(file, start + 1, '\\'));
  return rewriting(help, quote, /'(\\?.)(?=[\s;,)\]]|$)/, "'$1'");
}

/** Outside of brackets the comment goes on taking the rest, which keeps the program as it is. */
export function closeComment(file: SourceFile, start: number, isInBrackets: boolean): Help {
  const help = 'add `*/`; comments nest, so each `/*` inside needs a `*/` of its own';
  const end = isInBrackets ? lineEnd(file.text, start) : file.text.trimEnd().length;
  const comment = file.text.slice(start, end);
  const open = comment.split('/*').length - comment.split('*/').length;
  return fix(help, insertAt(file, end, ' */'.repeat(Math.max(open, 1))));
}
