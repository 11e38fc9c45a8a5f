// What the tree says about the gaps: which take no space, and where a line may or must break.

import type { Expression, ModuleEntry, Statement, StructEntry } from '../syntax/tree.ts';
import type { Pieces } from './pieces.ts';
import type { Reading } from './reading.ts';

export type Entry = Statement | ModuleEntry | StructEntry;

/** When the gaps of a group break. */
export type Style =
  /** Always. */
  | 'lines'
  /** After the opener and before the closer if it is too long, and between the items as needed. */
  | 'list'
  /** All of them if it is too long. */
  | 'together'
  /** Each one that is followed by more than fits. */
  | 'filled'
  /** The one gap before a value, if the value fares better on the next line. */
  | 'value'
  /** The one gap before a statement, unless all of it fits. */
  | 'body'
  /** Only after a comment that ends the line. */
  | 'reluctant';

/** How the items of a broken list are set: on one line if they fit, each on its own, or filled. */
export type Items = 'packed' | 'apart' | 'filled';

export interface Group {
  readonly style: Style;
  readonly gaps: readonly number[];
  /** The piece from whose line the indentation is counted. */
  readonly anchor: number;
  readonly last: number;
  /** An opener near the end, at which the text can break instead: the `{` of `f(a, (x) {`. */
  readonly hug?: number | undefined;
  readonly items?: Items;
}

/**
 * Of a list: `strict` takes no trailing comma, `loose` has one when its items stand apart, and
 * `binding` is also kept apart by one.
 */
export type Commas = 'strict' | 'loose' | 'binding';

export interface ListOptions {
  readonly commas?: Commas;
  readonly items?: Items;
  readonly hug?: number | undefined;
  /** The first pieces of the items after the first, if not each comma is followed by one. */
  readonly starts?: readonly number[];
}

export class Plan {
  readonly pieces: Pieces;
  // These are by gap.
  readonly isTight: Uint8Array;
  readonly isForced: Uint8Array;
  readonly groups: (Group | undefined)[];
  /** How many levels the line after a break is indented from the anchor's. */
  readonly levels: Uint8Array;
  /** The last piece before the group's next gap. */
  readonly segmentEnds: Int32Array;
  /** By piece: whether it is in the parenthesis of an `if` or a loop. */
  readonly isInHeader: Uint8Array;
  /** The closers before which the printer decides about a comma. */
  readonly commaPlaces = new Set<number>();
  /** The trailing commas of the input that are not copied. */
  readonly droppedCommas = new Set<number>();
  /** The gaps after an arm that has only comments, which are indented as its body. */
  readonly emptyArms = new Set<number>();
  /** Nodes are queued, not entered, so that a long chain costs no stack. */
  readonly expressions: Expression[] = [];
  readonly entries: Entry[] = [];
  private readonly macrosFrom: number;
  private readonly unbreakable = new Set<number>();

  constructor({ pieces, macrosFrom }: Reading) {
    const count = pieces.texts.length;
    this.pieces = pieces;
    this.macrosFrom = macrosFrom;
    this.isTight = new Uint8Array(count);
    this.isForced = new Uint8Array(count);
    this.groups = new Array<Group | undefined>(count).fill(undefined);
    this.levels = new Uint8Array(count);
    this.segmentEnds = new Int32Array(count);
    this.isInHeader = new Uint8Array(count);
    for (let at = 1; at < count; at++) if (isAlwaysTight(pieces, at)) this.tighten(at);
  }

  visit(expression: Expression | undefined): void {
    if (expression !== undefined) this.expressions.push(expression);
  }

  visitAll(expressions: readonly (Expression | undefined)[]): void {
    for (const expression of expressions) this.visit(expression);
  }

  /** Queues a statement's `expression`. After `a * b`, a line break would make it declare `b`. */
  visitAsStatement(expression: Expression): void {
    const { pieces } = this;
    const [star] = pieces.find(pieces.first(expression), pieces.last(expression) - 2, '*');
    if (star !== undefined && !pieces.isOpener(star + 1)) this.unbreakable.add(star + 2);
    this.visit(expression);
  }

  /** Takes the space out of the gaps from `first` to `last`. */
  tighten(first: number, last = first): void {
    this.isTight.fill(1, first, last + 1);
  }

  group(group: Group, level = 1): void {
    const { gaps, last, style } = group;
    for (const [index, gap] of gaps.entries()) {
      if (this.unbreakable.has(gap)) continue;
      this.groups[gap] = group;
      this.levels[gap] = level;
      this.segmentEnds[gap] = (gaps[index + 1] ?? last + 1) - 1;
      if (style === 'lines') this.isForced[gap] = 1;
    }
  }

  /** One gap that breaks always, or only after a comment. */
  place(style: 'lines' | 'reluctant', gap: number, anchor: number, level: number): void {
    this.group({ style, gaps: [gap], anchor, last: gap }, level);
  }

  /** A line may break after each comma from `first` to `last`, as in `int a, b;`. */
  fillCommas(first: number, last: number, level = 1): void {
    const { texts } = this.pieces;
    const commas = this.pieces.find(first, last, ',');
    const final = commas.at(-1);
    if (final !== undefined && texts[final + 1] === ';') {
      commas.pop();
      this.dropComma(final);
    }
    const gaps = commas.map((comma) => comma + 1);
    this.group({ style: 'filled', gaps, anchor: first, last }, level);
  }

  list(opener: number, options: ListOptions = {}): void {
    const { commas = 'strict', items = 'packed', hug } = options;
    const { pieces } = this;
    const closer = pieces.partners[opener];
    if (closer <= opener + 1) return;
    const starts = options.starts ?? pieces.find(opener + 1, closer - 2, ',').map((at) => at + 1);
    const gaps = [opener + 1, ...starts, closer];
    this.group({ style: 'list', gaps, anchor: opener, last: closer, hug, items });
    this.levels[closer] = 0;
    // Filling would move other items onto the line that a comment is about.
    if (items === 'filled' && gaps.some((gap) => pieces.gaps[gap].comments.length > 0)) {
      for (const gap of starts) if (pieces.gaps[gap].lineBreaks > 0) this.isForced[gap] = 1;
    }
    const hasComma = pieces.texts[closer - 1] === ',';
    if (hasComma && commas === 'binding') this.isForced[opener + 1] = 1;
    // What looks like a call or a literal may be a macro's syntax, with rules of its own.
    if (commas === 'strict' || pieces.starts[opener] > this.macrosFrom) return;
    if (!hasComma || this.dropComma(closer - 1)) this.commaPlaces.add(closer);
  }

  private dropComma(comma: number): boolean {
    const isBare = this.pieces.gaps[comma].comments.length === 0;
    if (isBare) this.droppedCommas.add(comma);
    return isBare;
  }
}

/** The rules that need no tree. */
function isAlwaysTight(pieces: Pieces, gap: number): boolean {
  const previous = pieces.texts[gap - 1];
  const next = pieces.texts[gap];
  if (previous === '(' || previous === '[') return true;
  if (next === ')' || next === ']' || next === ',' || next === ';') return true;
  if (previous === '=') return next === '>';
  if (previous !== '$' || !/^[\p{L}_]/u.test(next)) return false;
  // `$name` is a splice, but the `$` of `a[$ if c else 0]` is a length.
  return pieces.touchesPrevious(gap) || !['if', 'else', 'is'].includes(next);
}
