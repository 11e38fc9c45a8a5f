// Compares two texts of a file, declaration by declaration.

import { demand } from '../../lower/index.ts';
import { positionAt, type SourceFile } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import type { Declaration } from './outline.ts';

export interface Outlined {
  readonly file: SourceFile;
  readonly declarations: readonly Declaration[];
  /** See `macroTokensOf`. */
  readonly macroTokens: readonly string[];
}

/** `redefined` is another to other code. `rewritten` has only another body. */
export type Change = 'added' | 'removed' | 'redefined' | 'rewritten' | 'moved';

/** Stands for a macro that may read any text. */
const anyToken = '';

/** The tokens at which the macros of a module can take over. */
export function macroTokensOf({ activeMacros }: syntax.Module): string[] {
  return activeMacros.map(({ firstToken }) => firstToken ?? anyToken);
}

function linesIn(text: string): number {
  return text.split('\n').length;
}

/** About how much of `text` is to be compiled again. It needs no tree, and so costs nothing. */
export function estimateEdit(before: string, text: string): number {
  const shorter = Math.min(before.length, text.length);
  let head = 0;
  while (head < shorter && before.charCodeAt(head) === text.charCodeAt(head)) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === text.at(-1 - tail)) tail++;
  return text.length - head - (linesIn(before) === linesIn(text) ? tail : 0);
}

/** The `macro import`s that only one of two declarations has above it. Nothing if others differ. */
function differingImports(was?: Declaration, is?: Declaration): string[] | undefined {
  const [were, are] = [was, is].map((each) => each?.grammar?.split(' ').slice(1) ?? []);
  const isCommon = (name: string) => were.includes(name) && are.includes(name);
  const keepsOrder = were.filter(isCommon).join() === are.filter(isCommon).join();
  return keepsOrder ? [...were, ...are].filter((name) => !isCommon(name)) : undefined;
}

/** Those of the macros that may be on for one text of a declaration, and not for the other. */
function changedTokens(before: Outlined, was: Declaration, after: Outlined, is: Declaration) {
  if (was.grammar === is.grammar) return [];
  const [were, are] = [before.macroTokens, after.macroTokens];
  const all = [...were, ...are];
  const changed = all.filter((token) => !were.includes(token) || !are.includes(token));
  // The tokens are known for the end of the file only, and not by their imports.
  const inFile = differingImports(before.declarations.at(-1), after.declarations.at(-1));
  const isExplained =
    inFile?.length === changed.length &&
    differingImports(was, is)?.every((name) => inFile.includes(name));
  return isExplained ? changed : all;
}

function mayHoldExpression(head: string): boolean {
  return /[={]|typeof/.test(head);
}

function hasMoved(before: Outlined, was: Declaration, after: Outlined, is: Declaration): boolean {
  const [from, to] = [positionAt(before.file, was.start), positionAt(after.file, is.start)];
  return from.line !== to.line || from.column !== to.column;
}

function changeOf(
  before: Outlined,
  was: Declaration,
  after: Outlined,
  is: Declaration,
): Change | undefined {
  const [old, text] = [before.file.text, after.file.text];
  const head = text.slice(is.start, is.headEnd);
  const body = is.kind === 'function' ? text.slice(is.headEnd, is.end) : '';
  const tokens = changedTokens(before, was, after, is);
  demand(!tokens.includes(anyToken), `the macros of ${after.file.path} have changed`);
  const readsAnew = (part: string) => tokens.some((token) => part.includes(token));
  const isSameHead =
    was.kind === is.kind &&
    was.setting === is.setting &&
    old.slice(was.start, was.headEnd) === head &&
    !(mayHoldExpression(head) && readsAnew(head));
  if (!isSameHead) return 'redefined';
  if (hasMoved(before, was, after, is)) return 'moved';
  const isSameBody = body === '' || (old.slice(was.headEnd, was.end) === body && !readsAnew(body));
  return isSameBody ? undefined : 'rewritten';
}

/** A declaration that is redefined comes twice, in its new form and in its old one. */
export function* changesBetween(
  before: Outlined,
  after: Outlined,
): Generator<[Change, Declaration]> {
  const remaining = new Map(before.declarations.map((was) => [was.id, was]));
  for (const is of after.declarations) {
    const was = remaining.get(is.id);
    remaining.delete(is.id);
    const change = was ? changeOf(before, was, after, is) : 'added';
    if (change) yield [change, is];
    if (was && change === 'redefined') yield [change, was];
  }
  for (const was of remaining.values()) yield ['removed', was];
}
