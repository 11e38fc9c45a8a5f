// Writes the pieces out in one pass. A group decides how it breaks when its first gap is reached.

import { displayWidth } from '../source/excerpt.ts';
import type { Pieces } from './pieces.ts';
import type { Group, Items, Plan } from './plan.ts';
import { Ruler } from './ruler.ts';

const lineWidth = 100;
const indentation = '    ';

type Shape = 'flat' | Items;

export function print(plan: Plan): string {
  return new Printer(plan).run();
}

class Printer {
  private readonly plan: Plan;
  private readonly pieces: Pieces;
  private readonly ruler: Ruler;
  private readonly output: string[] = [];
  private readonly shapes = new Map<Group, Shape>();
  /** By piece: the first piece of its line, and the level of that line. */
  private readonly lineStarts: Int32Array;
  private readonly lineLevels: Int32Array;
  private lineStart = 0;
  private level = 0;
  private column = 0;

  constructor(plan: Plan) {
    this.plan = plan;
    this.pieces = plan.pieces;
    this.ruler = new Ruler(plan);
    this.lineStarts = new Int32Array(plan.pieces.texts.length);
    this.lineLevels = new Int32Array(plan.pieces.texts.length);
  }

  run(): string {
    const { ruler } = this;
    for (let at = 0; at < this.pieces.texts.length; at++) {
      const { suffix, prefix } = ruler.placed[at];
      const breaks = at === 0 || this.breaks(at);
      if (breaks && this.takesComma(at)) this.write(',');
      this.write(suffix);
      if (breaks) this.breakLine(at);
      else this.write(ruler.spaceAt(at));
      this.lineStarts[at] = this.lineStart;
      this.lineLevels[at] = this.level;
      this.write(prefix + ruler.textAt(at));
    }
    return this.output.join('');
  }

  // ---- Writing

  private write(text: string): void {
    if (text === '') return;
    this.output.push(text);
    const lineStart = text.lastIndexOf('\n') + 1;
    this.column = (lineStart > 0 ? 0 : this.column) + displayWidth(text.slice(lineStart));
  }

  private startLine(level: number, isAfterBlankLine: boolean): void {
    if (this.output.length === 0) return;
    this.write((isAfterBlankLine ? '\n\n' : '\n') + indentation.repeat(level));
  }

  private breakLine(gap: number): void {
    const { pieces } = this;
    const { ending } = this.ruler.placed[gap];
    const { comments, lineBreaks } = pieces.gaps[gap];
    const level = this.levelAt(gap);
    const isCloser = pieces.isCloser(gap);
    const commentLevel = level + Number(isCloser) + Number(this.plan.emptyArms.has(gap));
    let mayBeBlank = !pieces.isOpener(gap - 1);
    for (const { text, lineBreaksBefore } of ending) {
      if (lineBreaksBefore > 0) {
        this.startLine(commentLevel, mayBeBlank && lineBreaksBefore > 1);
        mayBeBlank = true;
      } else if (this.output.length > 0) this.write(' ');
      this.write(text);
    }
    const isBlank = (comments.at(ending.length)?.lineBreaksBefore ?? lineBreaks) > 1;
    const isEnd = isCloser || gap === pieces.texts.length - 1;
    const separates = ending.length > 0 || this.separatesItems(gap);
    this.startLine(level, isBlank && mayBeBlank && separates && !isEnd);
    this.level = level;
    this.lineStart = gap;
  }

  private separatesItems(gap: number): boolean {
    const group = this.plan.groups[gap];
    if (group?.style === 'list') return this.shapes.get(group) === 'apart';
    return group?.style === 'lines' && this.pieces.texts[gap] !== 'else';
  }

  private takesComma(gap: number): boolean {
    const group = this.plan.groups[gap];
    if (group === undefined || !this.plan.commaPlaces.has(gap)) return false;
    return this.shapes.get(group) !== 'packed';
  }

  private levelAt(gap: number): number {
    const { groups, levels, isInHeader } = this.plan;
    const group = groups[gap];
    if (group === undefined) {
      // Only a comment breaks a line here.
      if (this.pieces.isCloser(gap)) return this.lineLevels[this.pieces.partners[gap]];
      return this.lineStart > 0 && !groups[this.lineStart] ? this.level : this.level + 1;
    }
    const { anchor, style } = group;
    // The rest of a condition is indented twice, to stand out from the body.
    const continuesHeader =
      (style === 'filled' || style === 'together' || style === 'value') &&
      isInHeader[anchor] &&
      !isInHeader[this.lineStarts[anchor]];
    return this.lineLevels[anchor] + levels[gap] + (continuesHeader ? 1 : 0);
  }

  // ---- Measuring

  private mayBreak(gap: number): boolean {
    if (this.ruler.isForced(gap)) return true;
    const group = this.plan.groups[gap];
    if (group === undefined || group.style === 'reluctant') return false;
    return !this.ruler.isPinned[gap] && this.shapes.get(group) !== 'flat';
  }

  /** The last piece that must share a line with `piece`. It looks no further than a line's width. */
  private reach(piece: number): number {
    const limit = Math.min(piece + lineWidth, this.pieces.texts.length - 1);
    let last = piece;
    while (last < limit && !this.mayBreak(last + 1)) last++;
    return last;
  }

  /** Whether the text from `gap` to `last` fits on the current line. */
  private fitsHere(gap: number, last: number): boolean {
    const start = this.column + this.ruler.spaceAt(gap).length;
    return (
      !this.ruler.isForced(gap) && start + this.ruler.width(gap, this.reach(last)) <= lineWidth
    );
  }

  /** Whether it fits on the line that a break at `gap` would start. */
  private fitsBelow(gap: number, last: number, extra = 0): boolean {
    const start = this.levelAt(gap) * indentation.length;
    return start + this.ruler.width(gap, this.reach(last)) + extra <= lineWidth;
  }

  private canHug(gap: number, { hug }: Group): boolean {
    return hug !== undefined && hug >= gap && this.fitsHere(gap, hug);
  }

  /** Whether `piece` is on an earlier line, and no closer has led back to its indentation. */
  private hasWrappedSince(piece: number): boolean {
    return this.lineStart > piece && this.level > this.lineLevels[piece];
  }

  // ---- Deciding

  private breaks(gap: number): boolean {
    const { ruler } = this;
    const group = this.plan.groups[gap];
    if (ruler.isPinned[gap]) return false;
    if (group?.style === 'list' || group?.style === 'together') {
      const shape = this.shapes.get(group) ?? this.chooseShape(gap, group);
      this.shapes.set(group, shape);
      return ruler.isForced(gap) || this.breaksInShape(gap, group, shape);
    }
    if (ruler.isForced(gap)) return true;
    if (group?.style === 'filled') return this.breaksFilled(gap, group);
    if (group?.style === 'value') return this.breaksBeforeValue(gap, group);
    if (group?.style !== 'body') return false;
    if (this.hasWrappedSince(group.anchor)) return true;
    if (this.fitsHere(gap, group.last)) return false;
    return this.fitsBelow(gap, group.last) || !this.canHug(gap, group);
  }

  private breaksInShape(gap: number, { gaps, last }: Group, shape: Shape): boolean {
    if (shape === 'flat') return false;
    if (shape === 'apart' || gap === gaps[0] || gap === last) return true;
    if (shape === 'packed') return false;
    const end = this.plan.segmentEnds[gap];
    const comma = end === last - 1 && this.plan.commaPlaces.has(last) ? 1 : 0;
    return this.column + 1 + this.ruler.width(gap, end) + comma > lineWidth;
  }

  private chooseShape(gap: number, group: Group): Shape {
    const { style, anchor, last, gaps, items = 'apart' } = group;
    if (style === 'together' && this.hasWrappedSince(anchor)) return 'apart';
    // The group's own gaps must not count as places to break while it is tried flat.
    this.shapes.set(group, 'flat');
    if (this.fitsHere(gap, last)) return 'flat';
    const canHug = this.canHug(gap, group);
    this.shapes.delete(group);
    if (style === 'together') {
      const opensList = gaps.length === 1 && this.reach(gap) === this.pieces.partners[last];
      const breaksInside = canHug || (opensList && this.fitsHere(gap, gap));
      return breaksInside && !this.fitsBelow(gap, last) ? 'flat' : 'apart';
    }
    if (canHug && this.prefersHug(gap, group)) return 'flat';
    if (this.isHopeless(gap, group)) return 'flat';
    const isCommented = gaps.length > 2 && this.ruler.placed[last].ending.length > 0;
    if (items !== 'packed') return items;
    return this.fitsBelow(gap, last - 1) && !isCommented ? 'packed' : 'apart';
  }

  /** A small literal at the end of a long list stays whole, and the list breaks. */
  private prefersHug(gap: number, { hug = gap, gaps, last }: Group): boolean {
    const lastItem = gaps[gaps.length - 2];
    return hug === gap || this.pieces.texts[hug] === '{' || !this.fitsBelow(lastItem, last - 1);
  }

  /** One literal that is too long for any line gains nothing by a line of its own. */
  private isHopeless(gap: number, { last }: Group): boolean {
    const item = this.plan.droppedCommas.has(last - 1) ? last - 2 : last - 1;
    if (item !== gap || this.ruler.width(gap - 1, last) === Number.POSITIVE_INFINITY) return false;
    return !this.fitsBelow(gap, item);
  }

  private breaksFilled(gap: number, group: Group): boolean {
    const end = this.plan.segmentEnds[gap];
    // After an operand that took several lines, the operator would seem to be a part of it.
    const isInOperand = this.lineStart > group.anchor && this.plan.groups[this.lineStart] !== group;
    if (isInOperand && !this.pieces.isCloser(this.lineStart)) return true;
    if (this.fitsHere(gap, end)) return false;
    return this.fitsBelow(gap, end) || end !== group.last || !this.canHug(gap, group);
  }

  /** Whether the value at `gap` is a literal or a `.case`, whose items look best below each other. */
  private opensTable(gap: number, opener: number): boolean {
    if (opener !== gap) return this.pieces.texts[opener - 1] === 'case';
    return this.plan.groups[opener + 1]?.items !== 'packed';
  }

  private breaksBeforeValue(gap: number, group: Group): boolean {
    const { last, hug } = group;
    if (this.fitsHere(gap, last)) return false;
    const canHug = this.canHug(gap, group);
    if (canHug && hug !== undefined && this.opensTable(gap, hug)) return false;
    if (this.fitsBelow(gap, last)) return true;
    if (canHug) return false;
    return this.fitsBelow(gap, gap) && !this.fitsHere(gap, gap);
  }
}
