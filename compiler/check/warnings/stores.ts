// Follows the variables of one function through its walk, and notes what its stores can be seen by.

import type { Span } from '../../source/file.ts';
import { extended, none } from '../../source/lists.ts';
import type { Fn, Local } from '../typed/declarations.ts';
import type { Expr } from '../typed/tree.ts';
import { outermost } from '../types/places.ts';
import type { Capture, Path, Summary } from './summary.ts';
import { Usage } from './usage.ts';

/** Whether a variable that starts with `value` is the only way to the elements, entries or fields. */
function isUnshared(value: Expr | undefined): boolean {
  if (value?.kind === 'arrayProperty') return value.property === 'dup';
  if (value?.kind === 'retype') return isUnshared(value.operand);
  const kind = value?.kind;
  return kind === 'newArray' || kind === 'zero' || kind === 'aggregate' || kind === 'construct';
}

/** The way from a variable to `part`, by fields. */
function pathTo(part: Expr): Path {
  return part.kind === 'field' ? [...pathTo(part.base), part.index] : none;
}

export class Stores {
  readonly usages = new Map<Local, Usage>();
  /** The offsets at which the loops around the present code start, outermost first. */
  readonly loops: number[] = [];
  scopeEnd: number;
  private readonly fn: Fn;
  private readonly span: Span;
  private readonly summary: Summary;
  /** The variables whose elements are assigned, on the assumption that nobody else has them. */
  private filled: Usage[] | undefined;

  constructor(fn: Fn, span: Span, summary: Summary) {
    this.fn = fn;
    this.span = span;
    this.summary = summary;
    this.scopeEnd = span.end;
  }

  declare(local: Local, initial?: Expr): Usage | undefined {
    if (local.name === '' && !local.byReference) return undefined;
    const usage = this.usages.get(local) ?? new Usage(local, this.loops.length, this.scopeEnd);
    usage.initial = initial;
    this.usages.set(local, usage);
    return usage;
  }

  /** The value that an immutable variable was given. */
  initialOf(local: Local): Expr | undefined {
    return local.mutable ? undefined : this.usages.get(local)?.initial;
  }

  /** From which offset on a read of the variable can come after the code at `span`. */
  seenFrom({ loopDepth }: Usage, span: Span): number {
    return loopDepth < this.loops.length ? this.loops[loopDepth] : span.end;
  }

  read(local: Local, span: Span): void {
    if (local.owner !== this.fn) {
      this.capture({ local, span, use: 'read' });
      return;
    }
    const usage = this.usages.get(local);
    if (!usage) return;
    // Nothing tells when the text of an alias or a macro runs.
    const isElsewhere = span.file !== this.span.file || span.start < local.span.start;
    const offset = isElsewhere ? Infinity : span.start;
    if (offset > usage.lastRead) usage.lastRead = offset;
  }

  /** From here on, `place` can be read at any time. */
  escape(place: Expr): void {
    const root = outermost(place);
    const usage = root.kind === 'local' ? this.usages.get(root.local) : undefined;
    if (!usage) return;
    usage.lastRead = Infinity;
    usage.isReplaced = true;
  }

  /** Notes a store in `place` by the code at `span`, or a call of `method` on it. */
  change(place: Expr, span: Span, replaces: boolean, method?: Fn): void {
    const root = outermost(place);
    if (root.kind !== 'local') {
      if (root.kind === 'mapIndex') this.fill(root.map, span);
      if (!this.isPrivate(root)) this.changeShared(method);
      return;
    }
    const { local } = root;
    const usage = this.usages.get(local);
    if (local.owner !== this.fn) {
      this.capture({ local, span, use: method ?? 'change' });
    } else if (usage?.initial && local.byReference) {
      this.change(usage.initial, span, false, method);
    } else if (local.byReference) {
      if (method) this.summary.ownMethods = extended(this.summary.ownMethods, method);
      else this.summary.changesSelf = true;
    } else if (usage) {
      const isWhole = replaces && root === place;
      usage.changeCount++;
      usage.isReplaced ||= isWhole;
      usage.isAssigned ||= !method;
      usage.lastChange = { span, method, replaces: isWhole, seenFrom: this.seenFrom(usage, span) };
    }
  }

  /** Notes that the code at `span` stores an entry in the map `part`, or calls `method` on it. */
  fill(part: Expr, span: Span, method?: Fn): void {
    const root = outermost(part);
    if (root.kind === 'mapIndex' && !method) this.fill(root.map, span);
    if (root.kind !== 'local') return;
    const { local } = root;
    const usage = this.usages.get(local);
    if (usage) {
      usage.lastFill = span.end;
      if (!usage.initial) usage.fills = extended(usage.fills, { path: pathTo(part), method });
    } else if (local.owner !== this.fn) {
      if (!method) this.capture({ local, span, use: 'entry' });
    } else if (local.byReference) {
      const fill = { holder: 'this', path: pathTo(part), method } as const;
      this.summary.fills = extended(this.summary.fills, fill);
    }
  }

  finish(params: readonly Local[]): void {
    for (let holder = 0; holder < params.length; holder++) {
      const usage = this.usages.get(params[holder]);
      if (!usage?.fills || usage.isReplaced || usage.isAssigned) continue;
      // A function that goes on to use the struct may have filled its map for that alone.
      if (usage.local.type.kind !== 'map' && usage.lastRead >= usage.lastFill) continue;
      for (const fill of usage.fills) {
        this.summary.fills = extended(this.summary.fills, { ...fill, holder });
      }
    }
    if (this.filled?.some(({ isReplaced }) => isReplaced)) this.summary.acts = true;
  }

  private changeShared(method: Fn | undefined): void {
    if (method) this.summary.sharedMethods = extended(this.summary.sharedMethods, method);
    else this.summary.acts = true;
  }

  /** Whether `root` is an element, entry or field of something that this function has made. */
  private isPrivate(root: Expr): boolean {
    const isPart = root.kind === 'index' || root.kind === 'objectField';
    const holder = root.kind === 'mapIndex' ? root.map : isPart ? root.base : undefined;
    if (holder?.kind !== 'local' || holder.type.kind === 'pointer') return false;
    const { local } = holder;
    if (local.name === 'this') return local.owner === this.fn && this.fn.isConstructor;
    const usage = this.usages.get(local);
    if (!usage || !isUnshared(usage.initial)) return false;
    this.filled = extended(this.filled, usage);
    return true;
  }

  private capture(capture: Capture): void {
    this.summary.captures = extended(this.summary.captures, capture);
  }
}
