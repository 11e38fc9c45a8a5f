// The intrinsics behind `std.weak`. The handles are those of runtime/core/weak.c.

import type { ExprOf } from '../../check/typed/tree.ts';
import type * as ir from '../../ir/index.ts';
import { weaklyReferencedBy } from '../analysis/survey.ts';
import { objectOrNull } from '../emit/class-layout.ts';
import type { Emitter } from '../emit/emitter.ts';
import type { Value } from '../emit/operands.ts';
import { makeValue, owned } from '../emit/operands.ts';

/** Absent if `node` is another intrinsic. */
export function lowerWeakOperation(
  emitter: Emitter,
  node: ExprOf<'intrinsic'>,
  args: readonly ir.Value[],
): Value | undefined {
  const [reference] = args;
  const start = (): ir.Value => objectOrNull(emitter, node.args[0].type, reference);
  if (weaklyReferencedBy(node)) {
    return makeValue(node.type, [emitter.runtime('neat_weak_handle', [start()], 'i64')]);
  }
  if (node.name === 'weak.offset') {
    const [inside, whole] = [reference, start()].map((it) =>
      emitter.convert('ptrtoint', it, 'i64'),
    );
    return makeValue(node.type, [emitter.binary('sub', inside, whole)]);
  }
  if (node.name !== 'weak.target') return undefined;
  return owned(node.type, [emitter.runtime('neat_weak_target', args, 'ptr')]);
}
