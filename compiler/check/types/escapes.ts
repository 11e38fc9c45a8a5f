// Keeps what points into a frame from outliving it: plain lambdas and `delegate!`.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type { Context } from '../core/context.ts';
import type { Expr } from '../typed/tree.ts';
import type { Type } from '../typed/types.ts';
import { findWithin } from './properties.ts';

export function holdsStackDelegate(type: Type): boolean {
  const { kind } = type;
  if (kind === 'delegate') return !type.copyable;
  if (kind === 'tuple') return type.fields.some((field) => holdsStackDelegate(field.type));
  return kind === 'sum' && type.members.some(holdsStackDelegate);
}

export function requireCopyable(type: Type, span: Span, destination: string): void {
  if (!holdsStackDelegate(type)) return;
  fail(span, `a \`delegate!\` points into the stack, so it cannot be copied into ${destination}`, {
    help: ['use a plain `delegate`, made with `new &name` or `new x => ...`'],
  });
}

const useHeapLambda = ['write `new` before the lambda, which copies the variables that it uses'];

export function refuseEscapingReturn(context: Context, value: Expr, span: Span): void {
  if (context.fn.closures === 0) return;
  const isOwn = (type: Type): boolean =>
    type.kind === 'lambda' && !type.heap && type.owner === context.fn;
  if (!findWithin(value.type, isOwn, true)) return;
  fail(span, 'this returns a lambda that points into the frame of the function it leaves', {
    help: useHeapLambda,
  });
}

/** A target on the heap must not get a plain lambda. */
export function refuseEscapingStore(target: Expr): void {
  if (
    target.kind !== 'objectField' &&
    target.kind !== 'mapIndex' &&
    (target.kind !== 'index' || target.base.type.kind !== 'array')
  )
    return;
  const isPlain = (type: Type): boolean =>
    type.kind === 'lambda' && !type.heap && type.owner !== undefined;
  if (!findWithin(target.type, isPlain, false)) return;
  fail(target.span, 'a plain lambda points into the stack, so it cannot be stored here', {
    help: useHeapLambda,
  });
}
