// Keeps what points into a frame from outliving it. There is one rule: a value never goes where its
// type would stop telling which frames it needs (typed/captures.ts), nor out of one of those frames.
//
// A `delegate!` does not tell, so it is never copied at all. A scope that ends too early within one
// function is no error: lowering keeps its variables alive (lower/analysis/outliving.ts).

import { fail, type Help } from '../../source/diagnostic.ts';
import { rewriting } from '../../source/edits.ts';
import type { Span } from '../../source/file.ts';
import { attempt, type Context, lastOfAll } from '../core/context.ts';
import type { FunctionSymbol } from '../declarations/functions.ts';
import { holdsStackDelegate, type Need, Needs } from '../typed/captures.ts';
import type { Fn } from '../typed/declarations.ts';
import { isLocalType } from '../typed/locality.ts';
import type { Expr } from '../typed/tree.ts';
import type { LambdaType, Type } from '../typed/types.ts';
import { findWithin } from './properties.ts';

/** `span` is that of the lambda, or of the statement that returns or stores it. */
function useHeapLambda(span: Span): Help[] {
  const help = 'write `new` before the lambda, which copies the variables that it uses';
  const lambda = /((?:return |[\w.[\]]+ = )?)(?<!new )((?:\b\w+|\([\w, ]*\)) (?:=>|\{))/;
  return [rewriting(help, span, lambda, '$1new $2')];
}

export function requireCopyable(type: Type, span: Span, destination: string): void {
  if (!holdsStackDelegate(type)) return;
  fail(span, `a \`delegate!\` points into the stack, so it cannot be copied into ${destination}`, {
    help: ['use a plain `delegate`, made with `new &name` or `new x => ...`'],
  });
}

function hasBody(fn: Fn): fn is FunctionSymbol {
  return 'deferredBody' in fn;
}

/** What a lambda uses is known only once every call of it has been checked. */
function forNeeds(
  context: Context,
  find: (needs: Needs) => Needs,
  judge: (need: Need) => void,
): void {
  if (context.unevaluated) return;
  lastOfAll(context, () => {
    const needs = new Needs((fn) => (hasBody(fn) ? attempt(() => fn.body()) : undefined));
    find(needs).found.forEach(judge);
  });
}

/** `destination` lasts for any time, or hides the type of what it holds. */
function refuseNeed({ variable, lambda }: Need, span: Span, destination: string): void {
  const name = variable.name === '' ? 'a variable' : `\`${variable.name}\``;
  if (!lambda) {
    requireCopyable(variable.type, span, `a heap closure, which uses ${name}`);
    return;
  }
  const message = `this plain lambda points into the stack to use ${name}, so it cannot go into ${destination}`;
  fail(lambda.instances[0]?.span ?? span, message, {
    related: [{ span, message: 'it would go there here' }],
    help: useHeapLambda(lambda.instances[0]?.span ?? span),
  });
}

/** For a value of `type` that goes where it could outlive any frame. */
export function refuseEscape(context: Context, type: Type, span: Span, destination: string): void {
  if (!isLocalType(type)) return;
  forNeeds(
    context,
    (needs) => needs.ofValue(type),
    (need) => refuseNeed(need, span, destination),
  );
}

/** For a heap closure that becomes a `delegate`. */
export function refuseEscapingClosure(context: Context, code: Fn, span: Span): void {
  forNeeds(
    context,
    (needs) => needs.ofClosure([code]),
    (need) => refuseNeed(need, span, 'a `delegate`'),
  );
}

/** The type of a heap lambda tells of the plain lambdas that it uses, but not of a `delegate!`. */
export function refuseCapturedDelegates(context: Context, type: LambdaType, span: Span): void {
  forNeeds(
    context,
    (needs) => needs.ofValue(type),
    (need) => {
      if (!need.lambda) refuseNeed(need, span, 'a heap closure');
    },
  );
}

export function refuseEscapingReturn(context: Context, { type }: Expr, span: Span): void {
  const { fn } = context;
  if (fn.closures === 0 || !isLocalType(type)) return;
  const refuse = (): never =>
    fail(span, 'this returns a lambda that points into the frame of the function it leaves', {
      help: useHeapLambda(span),
    });
  // As in Neat 0.7, one that is in plain sight is refused even if it uses nothing.
  if (findWithin(type, (part) => isPlainLambda(part) && part.owner === fn, true)) refuse();
  forNeeds(
    context,
    (needs) => needs.ofValue(type),
    ({ lambda }) => lambda?.owner === fn && refuse(),
  );
}

function isPlainLambda(type: Type): type is LambdaType {
  return type.kind === 'lambda' && !type.heap && type.owner !== undefined;
}

/** A rule of Neat 0.7, which safety does not rest on: no plain lambda is assigned to the heap. */
export function refuseEscapingStore(target: Expr): void {
  const isOnHeap =
    target.kind === 'objectField' ||
    target.kind === 'mapIndex' ||
    (target.kind === 'index' && target.base.type.kind === 'array');
  if (!isOnHeap || !findWithin(target.type, isPlainLambda, false)) return;
  fail(target.span, 'a plain lambda points into the stack, so it cannot be stored here', {
    help: useHeapLambda(target.span),
  });
}
