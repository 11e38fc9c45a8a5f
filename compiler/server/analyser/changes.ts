// What an edit has changed, and so where to look for errors first.

import { declarationsOf } from '../../driver/rebuild/outline.ts';
import { differenceOf } from '../../source/difference.ts';
import { overlaps, type SourceFile, type Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';

/** A file of fewer characters than this is checked whole after an edit. */
const smallFile = 30_000;

/** How many mentions of a changed declaration are checked ahead of the rest. */
const mentionLimit = 30;

export class Change {
  /** The part that differs, in the old text and in the new. */
  readonly before: Span;
  readonly after: Span;

  constructor(before: SourceFile, after: SourceFile) {
    const { start, endBefore, endAfter } = differenceOf(before.text, after.text);
    this.before = { file: before, start, end: endBefore };
    this.after = { file: after, start, end: endAfter };
  }

  get focus(): Span {
    const { file } = this.after;
    return file.text.length < smallFile ? wholeOf(file) : withBlanks(this.after);
  }

  /** Where a span of the old text is now. */
  moved({ start, end }: Span): Span {
    const { before, after } = this;
    const move = (offset: number) =>
      offset <= before.start ? offset : Math.max(offset - before.end + after.end, after.start);
    return { file: after.file, start: move(start), end: move(end) };
  }

  /** The parts of the old text whose warnings it may have changed. `tree` is of that text. */
  surroundingsIn({ file, entries }: syntax.Module): Span[] {
    if (this.after.file.text.length < smallFile) return [wholeOf(file)];
    const near = entries.filter(
      ({ kind, span }) => kind === 'import' || overlaps(span, this.before),
    );
    return [this.before, ...near.map(({ span }) => span)];
  }

  /** The names whose users it may have broken, innermost first. `tree` is of the old text. */
  namesIn(tree: syntax.Module): string[] {
    const { start, end } = this.before;
    const touched = tree.entries.filter(({ span }) => overlaps(span, this.before));
    const isInBody = declarationsOf({ ...tree, entries: touched }).some(
      (each) => each.kind === 'function' && each.headEnd < start && end < each.end,
    );
    if (isInBody) return [];
    return namesAt(touched, this.before);
  }
}

type Entry = syntax.ModuleEntry | syntax.StructEntry | syntax.ClassEntry;

function namesAt(entries: readonly Entry[], place: Span): string[] {
  return entries.flatMap((entry): string[] => {
    if (!overlaps(entry.span, place)) return [];
    if (entry.kind === 'template') return namesAt([entry.declaration], place);
    const members = 'entries' in entry ? namesAt(entry.entries, place) : [];
    const isNamed = 'name' in entry && entry.name.text !== 'this';
    return isNamed ? [...members, entry.name.text] : members;
  });
}

export function wholeOf(file: SourceFile): Span {
  return { file, start: 0, end: file.text.length };
}

/** Half-typed code ends at its last token, and the cursor may be well behind that. */
export function withBlanks({ file, start, end }: Span): Span {
  const isBlank = (offset: number) => file.text.charCodeAt(offset) <= 32;
  while (isBlank(start - 1)) start--;
  while (isBlank(end)) end++;
  return { file, start, end };
}

/** The first few places where one of `names` stands as a word. */
export function mentionsOf(names: readonly string[], files: readonly SourceFile[]): Span[] {
  const found: Span[] = [];
  for (const name of new Set(names.slice(0, mentionLimit).filter(Boolean))) {
    for (const file of files) {
      const { text } = file;
      for (let start = text.indexOf(name); start >= 0; start = text.indexOf(name, start + 1)) {
        const end = start + name.length;
        if (/\w/.test(text.charAt(start - 1) + text.charAt(end))) continue;
        if (found.push({ file, start, end }) === mentionLimit) return found;
      }
    }
  }
  return found;
}
