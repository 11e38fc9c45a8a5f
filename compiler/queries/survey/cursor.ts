// What the checker had at hand where the cursor is.

import { type Context, withScope } from '../../check/core/context.ts';
import type { Entity } from '../../check/core/entities.ts';
import type { FunctionSymbol } from '../../check/declarations/functions.ts';
import type { Scope } from '../../check/names/scopes.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { overlaps } from './interest.ts';

export interface MemberSite {
  readonly context: Context;
  /** Absent after `super`. */
  readonly base: Entity | undefined;
}

export interface CallSite {
  readonly context: Context;
  readonly node: syntax.Call | syntax.New;
  readonly target: Entity;
  chosen: FunctionSymbol | undefined;
}

function isInside(inner: Scope | undefined, outer: Scope): boolean {
  for (let scope = inner?.parent; scope; scope = scope.parent) if (scope === outer) return true;
  return false;
}

export class Cursor {
  /** With the scope that a name typed at the cursor would have. */
  context: Context | undefined;
  readonly members: MemberSite[] = [];
  readonly calls: CallSite[] = [];
  private readonly span: Span;
  /** The start of the innermost construct around the cursor. */
  private innermost = -1;

  constructor(span: Span) {
    this.span = span;
  }

  touches(span: Span): boolean {
    return overlaps(span, this.span);
  }

  /** Whether the construct at `span` is over before the cursor. A half-typed one may go on. */
  private follows({ file, end }: Span): boolean {
    const { start } = this.span;
    return end < start || (end === start && ';}'.includes(file.text[end - 1]));
  }

  entering(context: Context, span: Span): void {
    if (span.start < this.innermost || !this.touches(span) || this.follows(span)) return;
    // The gaps that end `f([x for x in xs where` all touch the cursor, and the innermost counts.
    if (span.start > this.span.start) return;
    if (span.start === this.innermost && isInside(this.context?.scope, context.scope)) return;
    this.innermost = span.start;
    this.context = context;
  }

  /** A statement ends after those inside it, so its scope has the last word. */
  leaving(context: Context, span: Span, scope: Scope): void {
    const isSibling = context.fn === this.context?.fn && span.start >= this.innermost;
    if (isSibling && span.file.path === this.span.file.path && this.follows(span))
      this.context = withScope(context, scope);
  }
}
