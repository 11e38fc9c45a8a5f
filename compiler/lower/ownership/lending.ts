// A `delegate!` counts nothing, so the `delegate` that it is made from must be kept alive for it.
//
//   void delegate!() d = make();               t = make(); d = t; ...; release t
//
// If it is made in an inner scope, a *keeper* in the outer one takes it:
//
//   void delegate!() d = make() if c else e;   keeper = null;
//                                              if (c) { keeper = make(); d = keeper; } else d = e;
//                                              ...; release keeper

import type { Expr, ExprOf } from '../../check/typed/tree.ts';
import type { Type } from '../../check/typed/types.ts';
import { someNode } from '../analysis/children.ts';
import { heldTypes, memoized } from '../analysis/traits.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { write, zeroed } from '../emit/memory.ts';
import { makeValue, type Value } from '../emit/operands.ts';
import { destroy } from './copies.ts';
import { protect, take } from './ownership.ts';

function holdsDelegate(copyable: boolean): (type: Type) => boolean {
  const holds: (type: Type) => boolean = memoized((type) =>
    type.kind === 'sum' || type.kind === 'tuple'
      ? heldTypes(type).some(holds)
      : type.kind === 'delegate' && type.copyable === copyable,
  );
  return holds;
}

const holdsCounted = holdsDelegate(true);
const holdsUncounted = holdsDelegate(false);

type Conversion = ExprOf<'retype' | 'toInterface' | 'dispatch'>;

export function lends({ operand, type }: Conversion): boolean {
  return holdsUncounted(type) && holdsCounted(operand.type);
}

/** The operand of a conversion that `lends`, which lasts as long as the result can be used. */
export function lend(emitter: FunctionEmitter, { operand }: Conversion): Value {
  const value = emitter.evaluate(operand);
  const keeper = emitter.keepers.get(operand);
  if (!keeper) return protect(emitter, value, emitter.restOfScope());
  const kept = take(emitter, value);
  // In a loop, it still holds the delegate of the last round.
  destroy(emitter, keeper);
  write(emitter, keeper, kept);
  return makeValue(kept.type, kept.parts, 'stable');
}

/** Those that could become part of the value of `root`. An argument ends with its call. */
function lentIn(root: Expr): Expr[] {
  const lent: Expr[] = [];
  const passed = new Set<Expr>();
  someNode(root, (node) => {
    if ('args' in node) for (const arg of node.args) passed.add(arg);
    const converts = node.kind === 'retype' || node.kind === 'dispatch';
    if (converts && lends(node) && !passed.has(node)) lent.push(node.operand);
    return false;
  });
  return lent;
}

/** For a node whose value leaves the scope that makes it: what is lent there is kept outside. */
export function keepingLent<Node extends Expr>(
  lower: (emitter: FunctionEmitter, node: Node) => Value,
): (emitter: FunctionEmitter, node: Node) => Value {
  return (emitter, node) => {
    if (node.type.kind === 'void' || !holdsUncounted(node.type)) return lower(emitter, node);
    const lent = lentIn(node).filter((operand) => !emitter.keepers.has(operand));
    for (const operand of lent) {
      const keeper = zeroed(emitter, operand.type);
      emitter.keepers.set(operand, keeper);
      emitter.defer(() => destroy(emitter, keeper));
    }
    try {
      return lower(emitter, node);
    } finally {
      for (const operand of lent) emitter.keepers.delete(operand);
    }
  };
}
