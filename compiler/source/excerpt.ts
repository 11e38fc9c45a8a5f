// A source line as a terminal shows it, with the columns to underline.

import { eastAsianWidth } from 'get-east-asian-width';
import { lineSpan, positionAt, type Span } from './file.ts';

export interface Excerpt {
  readonly line: number;
  readonly text: string;
  /** Both in terminal cells. */
  readonly markStart: number;
  readonly markWidth: number;
}

const tabWidth = 4;
/** A longer line is cut down to the neighbourhood of the mark. */
const longestLine = 200;
const context = 60;

/** Replaces what would drive the terminal, or reorder the text, instead of being shown. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]|[\u2028-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 32 ? String.fromCharCode(0x2400 + code) : '\ufffd';
  });
}

function cellsOf(character: string): number {
  if (/[\p{Mn}\p{Me}\p{Cf}]/u.test(character)) return 0;
  return eastAsianWidth(character.codePointAt(0) ?? 0);
}

/** How many cells of a terminal one line of text takes. A tab counts as its widest. */
export function displayWidth(text: string): number {
  if (!/[^ -~]/.test(text)) return text.length;
  let cells = 0;
  for (const character of text) cells += character === '\t' ? tabWidth : cellsOf(character);
  return cells;
}

/** Shows the first line of `span`. Tabs become spaces, so that carets line up whatever the gutter. */
export function excerptOf(span: Span): Excerpt {
  const { file } = span;
  const { line } = positionAt(file, span.start);
  const whole = lineSpan(file, line);
  const markEnd = Math.min(span.end, whole.end, span.start + longestLine - context);
  const isLong = whole.end - whole.start > longestLine;
  const from = isLong ? Math.max(whole.start, span.start - context) : whole.start;
  const to = isLong ? Math.min(whole.end, markEnd + context) : whole.end;

  let text = from > whole.start ? '...' : '';
  let cells = text.length;
  const append = (start: number, end: number) => {
    for (const character of printable(file.text.slice(start, end))) {
      const width = character === '\t' ? tabWidth - (cells % tabWidth) : cellsOf(character);
      text += character === '\t' ? ' '.repeat(width) : character;
      cells += width;
    }
    return cells;
  };
  const markStart = append(from, span.start);
  const markWidth = Math.max(1, append(span.start, markEnd) - markStart);
  append(markEnd, to);
  return { line, text: to < whole.end ? `${text}...` : text.trimEnd(), markStart, markWidth };
}
