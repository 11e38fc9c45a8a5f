// Finds the text that is left as written because it seems to be in the syntax of a user's macro.
// Where such syntax starts and ends is unknown, so it is the whole statement or declaration around
// a syntax error or a cue, or only the parenthesis if that is in a header, as in `if (...) { }`.

import { countBelow } from '../source/file.ts';
import { isWord, type Tokens } from '../syntax/lexer/tokens.ts';

export interface Place {
  readonly start: number;
  readonly end: number;
}

export interface Region extends Place {
  /** The parser sees a `header` as one name, and an `entry` not at all. */
  readonly kind: 'entry' | 'header';
}

/** Tokens, by their indexes. */
interface Run {
  readonly first: number;
  readonly last: number;
}

/** Sorted, with those that overlap made one. */
export function outermost(regions: readonly Region[]): Region[] {
  const sorted = [...regions].sort((a, b) => a.start - b.start || b.end - a.end);
  const merged: Region[] = [];
  for (const region of sorted) {
    const last = merged.at(-1);
    if (last === undefined || last.end <= region.start) merged.push(region);
    else if (region.end > last.end) merged[merged.length - 1] = { ...last, end: region.end };
  }
  return merged;
}

/** Keeps all offsets as they are. */
export function hide(text: string, regions: readonly Region[]): string {
  let result = '';
  for (const { start, end, kind } of regions) {
    result += text.slice(result.length, start) + (kind === 'entry' ? ' ' : '_').repeat(end - start);
  }
  return result + text.slice(result.length);
}

/** None if a brace or a quote is not closed: then the file has no structure to go by. */
export function regionsAround(text: string, tokens: Tokens, places: readonly Place[]): Region[] {
  const { texts, partners, reliableUntil } = tokens;
  const isLoneBrace = (each: string, at: number) => partners[at] === 0 && /[{}]/.test(each);
  if (Number.isFinite(reliableUntil) || texts.some(isLoneBrace)) return [];
  const outline = new Outline(text, tokens);
  return places.map(({ start, end }) => outline.regionAround(start, end));
}

/** What carries a statement on after a `}`. */
const continuations = new Set(['else', ';', ',', ')', ']', '?']);

/** Divides a file into statements and declarations by nothing but its brackets and semicolons. */
class Outline {
  private readonly text: string;
  private readonly tokens: Tokens;
  private readonly ends: readonly number[];
  /** For each token, the innermost entry that holds it. */
  private readonly entries: { first: number; last: number }[] = [];

  constructor(text: string, tokens: Tokens) {
    this.text = text;
    this.tokens = tokens;
    this.ends = Array.from(tokens.ends);
    const bodies = [{ first: 0, last: tokens.texts.length - 2 }];
    for (const body of bodies) this.divide(body, (inner) => bodies.push(inner));
  }

  private divide(body: Run, noteBody: (inner: Run) => void): void {
    const { texts, partners, starts, ends } = this.tokens;
    const hasLabels = texts[body.first - 2] === 'case';
    let entry = { first: body.first, last: body.first };
    let nestedUntil = -1;
    for (let at = body.first; at <= body.last; at++) {
      this.entries[at] = entry;
      if (texts[at] === '{') {
        noteBody({ first: at + 1, last: partners[at] - 1 });
        at = partners[at];
        this.entries[at] = entry;
      }
      entry.last = at;
      nestedUntil = Math.max(nestedUntil, partners[at]);
      const isLabelEnd = hasLabels && texts[at] === ':' && ends[at] !== starts[at + 1];
      const isEnd = texts[at] === ';' || texts[at] === '}' || isLabelEnd;
      if (isEnd && at >= nestedUntil && !continuations.has(texts[at + 1])) {
        entry = { first: at + 1, last: at + 1 };
      }
    }
  }

  regionAround(start: number, end: number): Region {
    const { texts, starts, ends } = this.tokens;
    let at = countBelow(this.ends, start + 1);
    const isBetweenTokens = at >= texts.length - 1 || start < starts[at];
    if (at >= texts.length - 1 || texts[at] === '}') {
      // The lexer makes no token of a foreign character, such as `@`.
      if (isBetweenTokens && end > start) return { start, end, kind: 'entry' };
      at = Math.min(at, texts.length - 1) - 1;
    }
    const entry = this.entries[at];
    const header = this.headerAround(entry, start);
    if (header !== undefined) return header;
    let { last } = entry;
    // `repeat { } until (done);` is one statement.
    while (texts[last] === '}' && this.continuesLine(last + 1)) last = this.entries[last + 1].last;
    return {
      start: Math.min(start, starts[entry.first]),
      end: Math.max(isBetweenTokens ? end : 0, ends[last]),
      kind: 'entry',
    };
  }

  private continuesLine(at: number): boolean {
    const { texts, starts, ends } = this.tokens;
    if (at === texts.length - 1 || texts[at] === '}') return false;
    return !this.text.slice(ends[at - 1], starts[at]).includes('\n');
  }

  private headerAround(entry: Run, offset: number): Region | undefined {
    const { texts, kinds, partners, starts, ends } = this.tokens;
    let opener = entry.first;
    while (opener < entry.last && ends[Math.max(opener, partners[opener])] <= offset) {
      opener = Math.max(opener, partners[opener]) + 1;
    }
    const closer = partners[opener];
    const isHeader = texts[opener] === '(' && isWord(kinds[opener - 1]) && closer > opener + 1;
    if (!isHeader || texts[closer + 1] !== '{' || offset < starts[opener + 1]) return undefined;
    const keyword = texts[opener - 1] === 'for' ? texts.slice(opener, closer).indexOf('in') : 0;
    const start = starts[opener + Math.max(keyword, 0) + 1];
    const end = ends[closer - 1];
    const isHiddenAlready = /^_*$/.test(this.text.slice(start, end));
    return isHiddenAlready || offset < start ? undefined : { start, end, kind: 'header' };
  }
}
