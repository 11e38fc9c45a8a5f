// Compares two texts of a file that are to differ only in the bodies of functions.

import { Unpatchable } from '../../lower/index.ts';
import { positionAt, type SourceFile } from '../../source/file.ts';
import type { Body } from './outline.ts';

export interface Outlined {
  readonly file: SourceFile;
  readonly bodies: readonly Body[];
}

function refuseEdit({ path }: SourceFile): never {
  throw new Unpatchable(`${path} has changed outside of the bodies of its functions`);
}

function linesIn(text: string): number {
  return text.split('\n').length;
}

/**
 * About how much of `text` is to be compiled again. It needs no tree, so that most edits that
 * cannot be patched are found at no cost.
 */
export function estimateEdit({ file, bodies }: Outlined, text: string): number {
  const before = file.text;
  const shorter = Math.min(before.length, text.length);
  let head = 0;
  while (head < shorter && before.charCodeAt(head) === text.charCodeAt(head)) head++;
  let tail = 0;
  while (head + tail < shorter && before.at(-1 - tail) === text.at(-1 - tail)) tail++;
  for (const offset of [head, before.length - tail]) {
    if (!bodies.some(([, start, end]) => start <= offset && offset <= end)) refuseEdit(file);
  }
  return text.length - head - (linesIn(before) === linesIn(text) ? tail : 0);
}

interface Rewrite {
  readonly before: Body;
  readonly after: Body;
}

export class Edit {
  private readonly before: SourceFile;
  private readonly after: SourceFile;
  /** The bodies that have another text or position, in order. */
  private readonly rewrites: Rewrite[] = [];

  constructor(before: Outlined, after: Outlined) {
    this.before = before.file;
    this.after = after.file;
    const [old, text] = [before.file.text, after.file.text];
    if (before.bodies.length !== after.bodies.length) refuseEdit(after.file);
    let [oldGap, gap] = [0, 0];
    for (const [index, body] of after.bodies.entries()) {
      const [oldName, oldStart, oldEnd] = before.bodies[index];
      const [name, start, end] = body;
      if (old.slice(oldGap, oldStart) !== text.slice(gap, start)) refuseEdit(after.file);
      const isSame = old.slice(oldStart, oldEnd) === text.slice(start, end);
      if (!isSame || this.hasMoved(oldName, name)) {
        this.rewrites.push({ before: before.bodies[index], after: body });
      }
      [oldGap, gap] = [oldEnd, end];
    }
    if (old.slice(oldGap) !== text.slice(gap)) refuseEdit(after.file);
  }

  formerOffset(offset: number): number | undefined {
    return this.translate(offset, 'after', 'before');
  }

  /** What stood in a rewritten body is not outdated, but gone with the code around it. */
  isOutdated(formerOffset: number): boolean {
    if (this.rewrites.some(({ before: [name] }) => name === formerOffset)) return true;
    const offset = this.translate(formerOffset, 'before', 'after');
    return offset !== undefined && this.hasMoved(formerOffset, offset);
  }

  private translate(offset: number, from: keyof Rewrite, to: keyof Rewrite): number | undefined {
    const last = this.rewrites.findLast((rewrite) => rewrite[from][1] <= offset);
    if (!last) return offset;
    return offset < last[from][2] ? undefined : offset - last[from][2] + last[to][2];
  }

  private hasMoved(formerOffset: number, offset: number): boolean {
    const [was, is] = [positionAt(this.before, formerOffset), positionAt(this.after, offset)];
    return was.line !== is.line || was.column !== is.column;
  }
}
