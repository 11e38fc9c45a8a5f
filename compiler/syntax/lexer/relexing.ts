// The tokens of a file after an edit, from those before it. Only the declarations that the edit
// touches are read again: after a `}` outside of all brackets, the lexer remembers nothing.

import { differenceOf } from '../../source/difference.ts';
import type { SourceFile } from '../../source/file.ts';
import { tokenize } from './lexer.ts';
import type { Tokens } from './tokens.ts';

/** Their tokens become the arguments of one call. */
const mostCharacters = 30_000;

/** Absent if the edit may change how the rest is read, as an unclosed string or brace does. */
export function relex(before: SourceFile, old: Tokens, file: SourceFile): Tokens | undefined {
  if (old.diagnostics.length > 0) return undefined;
  const { start, endBefore, endAfter } = differenceOf(before.text, file.text);
  const closers = outermostClosers(old);
  const last = closers.find((index) => old.starts[index] >= endBefore);
  if (last === undefined) return undefined;
  const first = (closers.findLast((index) => old.ends[index] <= start) ?? -1) + 1;

  const growth = endAfter - endBefore;
  const from = first === 0 ? 0 : old.ends[first - 1];
  const text = file.text.slice(from, old.ends[last] + growth);
  if (text.length > mostCharacters) return undefined;
  const fresh = tokenize({ ...file, text });
  // Its last token is the end.
  const count = fresh.kinds.length - 1;
  const endsAlike =
    outermostClosers(fresh).at(-1) === count - 1 && fresh.ends[count - 1] === text.length;
  if (!endsAlike || fresh.diagnostics.length > 0 || text.startsWith('\ufeff')) return undefined;

  const added = first + count - (last + 1);
  const length = old.kinds.length + added;
  /** `shifts` are added to the values of the fresh tokens, and of those after them. */
  const joined = (column: 'starts' | 'ends' | 'partners', ...shifts: [number, number]) => {
    const values = new Int32Array(length);
    values.set(old[column].subarray(0, first));
    copyShifted(
      fresh[column].subarray(0, count),
      values.subarray(first),
      shifts[0],
      column === 'partners',
    );
    copyShifted(
      old[column].subarray(last + 1),
      values.subarray(first + count),
      shifts[1],
      column === 'partners',
    );
    return values;
  };
  const kinds = new Uint8Array(length);
  kinds.set(old.kinds.subarray(0, first));
  kinds.set(fresh.kinds, first);
  kinds.set(old.kinds.subarray(last + 1), first + count);
  const partners = joined('partners', first, added);
  // The partner of the first fresh token points at it with a 0, which elsewhere means none.
  if (fresh.partners[0] > 0) partners[partners[first]] = first;
  return {
    ...old,
    kinds,
    starts: joined('starts', from, growth),
    ends: joined('ends', from, growth),
    texts: old.texts.toSpliced(first, last + 1 - first, ...fresh.texts.slice(0, count)),
    partners,
  };
}

function copyShifted(from: Int32Array, to: Int32Array, shift: number, keepsZeros: boolean): void {
  for (let index = 0; index < from.length; index++) {
    if (from[index] !== 0 || !keepsZeros) to[index] = from[index] + shift;
  }
}

/** The indexes of the `}` that are in no other bracket, up to the first bracket that stays open. */
function outermostClosers({ texts, partners }: Tokens): number[] {
  const closers: number[] = [];
  for (let index = 0; index < texts.length; index++) {
    const text = texts[index];
    if (text !== '{' && text !== '(' && text !== '[') continue;
    if (partners[index] <= index) break;
    index = partners[index];
    if (text === '{') closers.push(index);
  }
  return closers;
}
