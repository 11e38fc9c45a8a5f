// A `delegate!` counts nothing, so the `delegate` that it is made from must be kept alive for it.
//
//   void delegate!() d = make();               t = make(); d = t; ...; release t
//
// If it is made in an inner scope, a *keeper* in the outer one takes it:
//
//   void delegate!() d = make() if c else e;   keeper = null;
//                                              if (c) { keeper = make(); d = keeper; } else d = e;
//                                              ...; release keeper
//
// Keepers also take the boxes of whatever else such a value needs: see analysis/outliving.ts.

import type { Local } from '../../check/typed/declarations.ts';
import type { Expr } from '../../check/typed/tree.ts';
import type { Type } from '../../check/typed/types.ts';
import { tupleOf } from '../../check/typed/types.ts';
import type { Conversion, Kept } from '../analysis/outliving.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { peek, record, write, zeroed } from '../emit/memory.ts';
import { makeValue, owned, type Value } from '../emit/operands.ts';
import { boxType, newBox } from './boxes.ts';
import { destroy } from './copies.ts';
import { keep, protect, replace, take } from './ownership.ts';

/** As `keep`, but for as long as the keeper of `subject` lasts, if it has one. */
export function keepFor(emitter: FunctionEmitter, subject: Expr | Local, value: Value): Value {
  const keeper = emitter.keepers.get(subject);
  if (!keeper) return keep(emitter, value);
  const { place, accumulates } = keeper;
  if (accumulates) {
    // The keeper becomes a list, whose new head takes both the value and the rest.
    const type = tupleOf([value.type, boxType].map((it) => ({ name: '', type: it })));
    const rest = owned(boxType, peek(emitter, place).parts);
    write(emitter, place, newBox(emitter, record(emitter, type, [value, rest])));
  } else {
    // In a loop, it still holds the value of the last round.
    replace(emitter, place, value);
  }
  return makeValue(value.type, value.parts, 'stable');
}

/** The operand of a conversion that `lends`, which lasts as long as the result can be used. */
export function lend(emitter: FunctionEmitter, { operand }: Conversion): Value {
  const value = emitter.evaluate(operand);
  if (!emitter.keepers.has(operand)) return protect(emitter, value, emitter.restOfScope());
  return keepFor(emitter, operand, take(emitter, value));
}

/** Runs `lower` with a keeper for each of `kept`, unless an expression further out has one. */
export function withKeepers<Result>(
  emitter: FunctionEmitter,
  kept: Kept,
  lower: () => Result,
): Result {
  const accumulates = kept.snapshots.length > 0;
  const opened: (Expr | Local)[] = [];
  const open = (subject: Expr | Local, type: Type): void => {
    if (emitter.keepers.has(subject)) return;
    const place = zeroed(emitter, accumulates ? boxType : type);
    emitter.keepers.set(subject, { place, accumulates });
    emitter.defer(() => destroy(emitter, place));
    opened.push(subject);
  };
  for (const variable of kept.variables) open(variable, boxType);
  for (const operand of kept.lent) open(operand, operand.type);
  for (const delegate of kept.methodDelegates) open(delegate, boxType);
  for (const lambda of kept.snapshots) open(lambda, boxType);
  try {
    return lower();
  } finally {
    for (const subject of opened) emitter.keepers.delete(subject);
  }
}
