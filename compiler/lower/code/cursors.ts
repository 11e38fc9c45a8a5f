// The variables that hold no count: see analysis/cursors.ts.
//
//   node = node.next;    node = node.next, and nothing else

import type { Local } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import type { Expr, ExprOf } from '../../check/typed/tree.ts';
import { assignedInLoops, isProvedCursor } from '../analysis/cursors.ts';
import { mayPointIntoFrame } from '../analysis/survey.ts';
import { isManaged, isNoisy, memoized } from '../analysis/traits.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { write } from '../emit/memory.ts';
import { type Lifetime, makeValue, type Place, placeAt, type Value } from '../emit/operands.ts';
import { drop } from '../ownership/ownership.ts';

/** An assignment to a cursor ends nothing that was read from it. */
const neverEnded: Lifetime = { life: 'volatile', sources: [] };

const candidatesIn = memoized(assignedInLoops);

function placeOfCursor(emitter: FunctionEmitter, local: Local): Place | undefined {
  const variable = emitter.variables.get(local);
  const isUncounted = variable?.kind === 'place' && variable.sources === neverEnded.sources;
  return isUncounted ? variable : undefined;
}

function mayGoUncounted({ lowering }: FunctionEmitter, local: Local): boolean {
  const { type } = local;
  if (!isManaged(type) || !lowering.optimizes('cursors')) return false;
  if (lowering.literalCounts || lowering.survey.facts.releasesByHand) return false;
  if (lowering.options.debugVariables || lowering.isBoxed(local)) return false;
  return !isNoisy(type) && !mayPointIntoFrame(type);
}

function isCursor(emitter: FunctionEmitter, local: Local): boolean {
  if (!local.mutable || !mayGoUncounted(emitter, local)) return false;
  const body = emitter.lowering.survey.bodyOf(emitter.fn);
  return !!body && candidatesIn(body.code).has(local) && lasts(emitter, local);
}

/** Whether something else keeps each value of `local`, now being declared, through its scope. */
function lasts(emitter: FunctionEmitter, local: Local): boolean {
  const { scope, lowering } = emitter;
  return isProvedCursor(local, scope.statements.slice(scope.at), {
    survey: lowering.survey,
    writes: lowering.writes,
    region: emitter.restOfScope(),
    isCursor: (outer) => placeOfCursor(emitter, outer) !== undefined,
  });
}

/** A condition such as `if (auto x = ...)` wraps it in a conversion. */
function isTernary(node: Expr): boolean {
  return node.kind === 'retype' ? isTernary(node.operand) : node.kind === 'if';
}

/**
 * For an immutable variable that a ternary gives its `value`: that without its count, if it needs
 * none. Only where threads might fight for the count is the proof worth its time.
 */
export function borrowChoice(
  emitter: FunctionEmitter,
  { local, value: choice }: ExprOf<'let'>,
  value: Value,
): Value | undefined {
  if (!isTernary(choice) || value.life !== 'owned' || !emitter.lowering.threaded) return undefined;
  if (!mayGoUncounted(emitter, local) || !lasts(emitter, local)) return undefined;
  drop(emitter, value);
  return makeValue(value.type, value.parts, 'stable');
}

/** A branch or a call gives even such a value with a count, which `defer-counts` then removes. */
function point(emitter: FunctionEmitter, cursor: Place, value: Value): void {
  write(emitter, cursor, value);
  drop(emitter, value);
}

/** Declares `local` as a cursor that starts at `value`, if it is one. */
export function bindCursor(emitter: FunctionEmitter, local: Local, value: Value): boolean {
  if (!isCursor(emitter, local)) return false;
  const { size, align } = layoutOf(local.type);
  const alias = emitter.lowering.aliasOf(local, 'variable');
  const cursor = placeAt(local.type, emitter.slot(size, align), 0, alias, neverEnded);
  emitter.variables.set(local, cursor);
  point(emitter, cursor, value);
  return true;
}

/** Lowers the assignment if its target is a cursor. */
export function moveCursor(emitter: FunctionEmitter, { target, value }: ExprOf<'assign'>): boolean {
  const cursor = target.kind === 'local' && placeOfCursor(emitter, target.local);
  if (cursor) emitter.enclosed(() => point(emitter, cursor, emitter.evaluate(value)));
  return !!cursor;
}
