const delimiterPattern = /\/\*|\*\//g;

/** The offset after the comment that opens at `start`, or -1 if it is never closed. They nest. */
export function blockCommentEnd(text: string, start: number): number {
  let depth = 0;
  delimiterPattern.lastIndex = start;
  while (delimiterPattern.test(text)) {
    const end = delimiterPattern.lastIndex;
    if (text[end - 1] === '*') depth++;
    else if (--depth === 0) return end;
  }
  return -1;
}

export function lineEnd(text: string, start: number): number {
  const end = text.indexOf('\n', start);
  return end < 0 ? text.length : end;
}

/**
 * The last comment in the gap between two tokens. Neighbouring `//` lines count as one, and a `//`
 * on the line of the first token describes that line instead.
 */
export function documentationIn(text: string, from: number, to: number): string | undefined {
  if (!text.slice(from, to).includes('/')) return undefined;
  let comment: string | undefined;
  let lineBreaks = 0;
  let onFirstLine = from > 0;
  for (let at = from; at < to; at++) {
    const code = text.charCodeAt(at);
    if (code === 10) {
      lineBreaks++;
      onFirstLine = false;
    }
    if (code !== 47) continue;
    const isLine = text.charCodeAt(at + 1) === 47;
    const end = isLine ? lineEnd(text, at) : blockCommentEnd(text, at);
    if (end < 0) break;
    const found = text.slice(at, end);
    if (isLine && lineBreaks === 1 && comment?.startsWith('//')) comment += `\n${found}`;
    else if (!(isLine && onFirstLine)) comment = found;
    lineBreaks = 0;
    at = end - 1;
  }
  return comment;
}
