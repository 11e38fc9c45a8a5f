/** A decoded source text. Its lines end in LF alone; see `decodeSource`. */
export interface SourceFile {
  /** Unique within one compilation; the `fileId` of a `LocRange`. */
  readonly id: number;
  readonly path: string;
  readonly text: string;
}

/** A range of `file.text` in UTF-16 code units; `end` is exclusive. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** Both count from 1, as in messages. A column is one code point, a tab too. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** The place of things that have none in any file, such as built-in declarations. */
export const noSpan: Span = { file: { id: -1, path: '<built-in>', text: '' }, start: 0, end: 0 };

interface LineTable {
  readonly starts: readonly number[];
  /** Offsets of the second halves of surrogate pairs, which take no column. */
  readonly continuations: readonly number[];
}

const lineTables = new WeakMap<SourceFile, LineTable>();

function lineTable(file: SourceFile): LineTable {
  let table = lineTables.get(file);
  if (table === undefined) {
    const { text } = file;
    const starts = [0];
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
    const continuations = Array.from(text.matchAll(/[\udc00-\udfff]/g), (match) => match.index);
    table = { starts, continuations };
    lineTables.set(file, table);
  }
  return table;
}

export function countBelow(sorted: ArrayLike<number>, limit: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle] ?? limit) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Takes logarithmic time, however long the line is. */
export function positionAt(file: SourceFile, offset: number): Position {
  const { starts, continuations } = lineTable(file);
  const line = countBelow(starts, offset + 1);
  const start = starts[line - 1] ?? 0;
  const halves = countBelow(continuations, offset) - countBelow(continuations, start);
  return { line, column: offset - start - halves + 1 };
}

/** The inverse of `positionAt`. A position outside the text gives the nearest one inside it. */
export function offsetAt(file: SourceFile, { line, column }: Position): number {
  const { start, end } = lineSpan(file, line);
  let offset = start;
  for (let passed = 1; passed < column && offset < end; passed++) {
    offset += (file.text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  }
  return offset;
}

/** A line, counted from 1, without its line break. */
export function lineSpan(file: SourceFile, line: number): Span {
  const { starts } = lineTable(file);
  const index = Math.max(0, Math.min(line, starts.length) - 1);
  return { file, start: starts[index] ?? 0, end: (starts[index + 1] ?? file.text.length + 1) - 1 };
}

export function spanText(span: Span): string {
  return span.file.text.slice(span.start, span.end);
}

/** Another range of the same file. */
export function spanWithin({ file }: Span, start: number, end: number): Span {
  return { file, start, end };
}

export function isWithin(inner: Span, outer: Span): boolean {
  return inner.file === outer.file && inner.start >= outer.start && inner.end <= outer.end;
}

/** Touching counts, so an empty span can overlap too. */
export function overlaps(one: Span, other: Span): boolean {
  return one.file === other.file && one.start <= other.end && other.start <= one.end;
}

/** `path:line:column` */
export function formatLocation(span: Span): string {
  const { line, column } = positionAt(span.file, span.start);
  return `${span.file.path}:${line}:${column}`;
}
