// How wide a run of pieces is on one line, in constant time, and which gaps the comments decide.

import { displayWidth } from '../source/excerpt.ts';
import type { Comment, Gap, Pieces } from './pieces.ts';
import type { Plan } from './plan.ts';

/** The comments of a gap, by where they go. */
export interface Placed {
  /** Those that a line break follows, on the line of the previous piece or on their own. */
  readonly ending: readonly Comment[];
  /** The text of the others, which stays with the previous piece or with the next. */
  readonly suffix: string;
  readonly prefix: string;
}

const noComments: Placed = { ending: [], suffix: '', prefix: '' };

function placeComments(pieces: Pieces, at: number): Placed {
  const { comments, lineBreaks } = pieces.gaps[at];
  if (comments.length === 0) return noComments;
  const isLast = at === pieces.texts.length - 1;
  let count = comments.length;
  if (lineBreaks === 0 && !isLast) {
    do count--;
    while (count > 0 && comments[count].lineBreaksBefore === 0);
  }
  const ending = comments.slice(0, count);
  const inline = comments.slice(count).map(({ text }) => text);
  const endsItem = pieces.isCloser(at) || pieces.texts[at] === ',' || pieces.texts[at] === ';';
  if (count === 0 && endsItem && !pieces.isOpener(at - 1)) {
    return { ending, suffix: ` ${inline.join(' ')}`, prefix: '' };
  }
  const isBare = inline.length === 0 || (endsItem && pieces.texts[at] !== '}');
  return { ending, suffix: '', prefix: inline.join(' ') + (isBare ? '' : ' ') };
}

function hasLineBreak({ comments, lineBreaks }: Gap): boolean {
  return lineBreaks > 0 || comments.some(({ lineBreaksBefore }) => lineBreaksBefore > 0);
}

/** Comments that apply to their line: a test's `//~ ERROR`, and `// allow: unused-variable`. */
const lineMark = /\/\/~|\/[/*][ \t]*allow:/;

/** By piece: whether it is on a line with such a comment. */
function onMarkedLines({ gaps }: Pieces): boolean[] {
  const marked = new Set<number>();
  let line = 0;
  const lines = gaps.map(({ comments, lineBreaks }) => {
    for (const { text, lineBreaksBefore } of comments) {
      line += lineBreaksBefore;
      if (lineMark.test(text)) marked.add(line);
    }
    line += lineBreaks;
    return line;
  });
  return lines.map((each) => marked.has(each));
}

export class Ruler {
  readonly placed: readonly Placed[];
  /** By gap: whether it is inside a marked line, which is neither split nor joined. */
  readonly isPinned: Uint8Array;
  private readonly plan: Plan;
  /** By piece: the columns at which it starts and ends, were the whole file one line. */
  private readonly starts: Float64Array;
  private readonly ends: Float64Array;
  /** By piece: the first from it on that holds a line break. */
  private readonly nextTall: Int32Array;
  /** By gap: the first from it on that must break. */
  private readonly nextForced: Int32Array;

  constructor(plan: Plan) {
    const { pieces } = plan;
    const count = pieces.texts.length;
    this.plan = plan;
    this.placed = pieces.texts.map((_, at) => placeComments(pieces, at));
    this.isPinned = new Uint8Array(count);
    this.starts = new Float64Array(count);
    this.ends = new Float64Array(count);
    this.nextTall = new Int32Array(count + 1).fill(count);
    this.nextForced = new Int32Array(count + 1).fill(count);
    for (let at = 0, column = 0; at < count; at++) {
      const { suffix, prefix } = this.placed[at];
      this.starts[at] = column + displayWidth(suffix) + this.spaceAt(at).length;
      const text = prefix + this.textAt(at);
      const lineEnd = text.indexOf('\n');
      column = this.starts[at] + displayWidth(lineEnd < 0 ? text : text.slice(0, lineEnd));
      this.ends[at] = column;
      if (lineEnd >= 0) this.nextTall[at] = at;
    }
    const isMarked = onMarkedLines(pieces);
    for (let at = count - 1; at >= 0; at--) {
      const isAtMark = isMarked[at] || isMarked[at - 1];
      const isInner = at > 0 && at < count - 1 && !hasLineBreak(pieces.gaps[at]);
      const isForced = isAtMark || plan.isForced[at] || this.placed[at].ending.length > 0;
      this.isPinned[at] = isAtMark && isInner ? 1 : 0;
      this.nextForced[at] = isForced && !this.isPinned[at] ? at : this.nextForced[at + 1];
      this.nextTall[at] = Math.min(this.nextTall[at], this.nextTall[at + 1]);
    }
  }

  textAt(piece: number): string {
    return this.plan.droppedCommas.has(piece) ? '' : this.plan.pieces.texts[piece];
  }

  /** What the gap is if it does not break. */
  spaceAt(gap: number): string {
    const { isTight, pieces } = this.plan;
    const isSetOff = this.placed[gap].prefix !== '' && !pieces.isOpener(gap - 1);
    return isTight[gap] && !isSetOff ? '' : ' ';
  }

  isForced(gap: number): boolean {
    return this.nextForced[gap] === gap;
  }

  /** Up to the first line break inside a piece. Infinite if one of the gaps must break. */
  width(first: number, last: number): number {
    if (this.nextForced[first + 1] <= last) return Number.POSITIVE_INFINITY;
    return this.ends[Math.min(last, this.nextTall[first])] - this.starts[first];
  }
}
