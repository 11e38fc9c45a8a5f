// The `mut` variables that hold no count: see analysis/cursors.ts.
//
//   node = node.next;    node = node.next, and nothing else

import type { Local } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import type { ExprOf } from '../../check/typed/tree.ts';
import { assignedInLoops, isProvedCursor } from '../analysis/cursors.ts';
import { mayPointIntoFrame } from '../analysis/survey.ts';
import { isManaged, isNoisy, memoized } from '../analysis/traits.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { write } from '../emit/memory.ts';
import { type Lifetime, type Place, placeAt, type Value } from '../emit/operands.ts';
import { drop } from '../ownership/ownership.ts';

/** An assignment to a cursor ends nothing that was read from it. */
const neverEnded: Lifetime = { life: 'volatile', sources: [] };

const candidatesIn = memoized(assignedInLoops);

function placeOfCursor(emitter: FunctionEmitter, local: Local): Place | undefined {
  const variable = emitter.variables.get(local);
  const isCursor = variable?.kind === 'place' && variable.sources === neverEnded.sources;
  return isCursor ? variable : undefined;
}

function mayBeCursor({ lowering, fn }: FunctionEmitter, local: Local): boolean {
  const { type } = local;
  if (!local.mutable || !isManaged(type) || !lowering.optimizes('cursors')) return false;
  if (lowering.literalCounts || lowering.survey.facts.releasesByHand) return false;
  if (lowering.options.debugVariables || lowering.isBoxed(local)) return false;
  const body = lowering.survey.bodyOf(fn);
  return !isNoisy(type) && !mayPointIntoFrame(type) && !!body && candidatesIn(body.code).has(local);
}

/** A branch or a call gives even such a value with a count, which `defer-counts` then removes. */
function point(emitter: FunctionEmitter, cursor: Place, value: Value): void {
  write(emitter, cursor, value);
  drop(emitter, value);
}

/** Declares `local` as a cursor that starts at `value`, if it is one. */
export function bindCursor(emitter: FunctionEmitter, local: Local, value: Value): boolean {
  if (!mayBeCursor(emitter, local)) return false;
  const { scope, lowering } = emitter;
  const isProved = isProvedCursor(local, scope.statements.slice(scope.at), {
    survey: lowering.survey,
    writes: lowering.writes,
    region: emitter.restOfScope(),
    isCursor: (outer) => placeOfCursor(emitter, outer) !== undefined,
  });
  if (!isProved) return false;
  const { size, align } = layoutOf(local.type);
  const alias = lowering.aliasOf(local, 'variable');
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
