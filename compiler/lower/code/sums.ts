// Taking sums apart: `case`, `?` and conversions. A nullable reference is a sum of two members.

import type { ExprOf } from '../../check/typed/tree.ts';
import { nullType, objectOf, type Type } from '../../check/typed/types.ts';
import type * as ir from '../../ir/index.ts';
import { someNode } from '../analysis/children.ts';
import { isManaged } from '../analysis/traits.ts';
import { failAt } from '../emit/checks.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { memberOf, tagOf, zeroValue } from '../emit/memory.ts';
import { makeValue, type Value, valueWith } from '../emit/operands.ts';
import { partTypes } from '../emit/shapes.ts';
import { lend, lends } from '../ownership/lending.ts';
import { drop, dropLater, isOwned, protect, take } from '../ownership/ownership.ts';
import { finishBranch, joinedValue } from './control.ts';
import { bindValue } from './variables.ts';

const unassigned = 'the sum holds no member: it was never assigned';

function member(f: FunctionEmitter, subject: Value, index: number): Value {
  const { type } = subject;
  if (type.kind !== 'object') return memberOf(f, subject, index);
  if (index > 0) return makeValue(nullType, []);
  // Its only uses are where the test has passed.
  f.checked.add(subject.parts[0]);
  return valueWith(objectOf(type.decl), subject.parts, subject);
}

/** Branches to the block of the member that is present. `otherwise` is for a zeroed sum. */
function branchOnMember(
  f: FunctionEmitter,
  subject: Value,
  blocks: readonly ir.Block[],
  otherwise: () => void,
): void {
  if (subject.type.kind === 'object') {
    f.branch(f.notNull(subject.parts[0]), blocks[0], blocks[1]);
    return;
  }
  const zeroed = f.block();
  const cases = blocks.map((block, index) => [index + 1, block] as const);
  f.switch(tagOf(f, subject), cases, zeroed);
  f.enter(zeroed);
  otherwise();
}

export function lowerMatch(f: FunctionEmitter, node: ExprOf<'match'>): Value {
  const subject = f.evaluate(node.subject);
  const done = f.target(partTypes(node.type));
  const arms = node.arms.map((arm) => ({ ...arm, block: f.block() }));
  const blocks: ir.Block[] = [];
  for (const arm of arms) for (const index of arm.members) blocks[index] = arm.block;
  branchOnMember(f, subject, blocks, () => failAt(f, unassigned, node.span));
  for (const { members, binding, body, block } of arms) {
    if (members.length === 0) continue;
    f.enter(block);
    finishBranch(f, body, node.type, done, () => {
      if (binding) {
        bindValue(f, binding, protect(f, member(f, subject, members[0]), f.during([body])));
      } else if (isOwned(subject)) {
        dropLater(f, members.length === 1 ? member(f, subject, members[0]) : subject);
      }
    });
  }
  return joinedValue(f, node.type, done);
}

export function lowerDispatch(f: FunctionEmitter, node: ExprOf<'dispatch'>): Value {
  const subject = lends(node) ? lend(f, node) : f.evaluate(node.operand);
  const blocks = node.arms.map(() => f.block());
  const results: { value: Value; block: ir.Block }[] = [];
  const suspend = (value: Value): void => {
    if (f.current) results.push({ value, block: f.current });
    f.current = undefined;
  };
  const jumps = node.arms.some((arm) => arm.value.type.kind === 'bottom');
  branchOnMember(f, subject, blocks, () => {
    // Converting a zeroed sum is as harmless as copying it.
    if (jumps) failAt(f, unassigned, node.span);
    else suspend(zeroValue(f, node.type));
  });
  const zeroes = results.length;
  for (const [index, { hole, value }] of node.arms.entries()) {
    f.enter(blocks[index]);
    const present = member(f, subject, index);
    f.holes.set(hole, valueWith(hole.type, present.parts, present));
    if (isOwned(present) && !someNode(value, (part) => part === hole)) drop(f, present);
    f.attempt(() => suspend(f.enclosed(() => f.evaluate(value))));
  }
  // Only now is it known whether the arms agree on borrowing.
  const takes = isOwned(subject) || results.slice(zeroes).some(({ value }) => isOwned(value));
  return mergeArms(f, node.type, results, takes ? undefined : subject);
}

function mergeArms(
  f: FunctionEmitter,
  type: Type,
  results: readonly { value: Value; block: ir.Block }[],
  lender: Value | undefined,
): Value {
  if (results.length === 1) {
    const [{ value, block }] = results;
    f.current = block;
    f.enter(f.block());
    return valueWith(type, value.parts, value);
  }
  const done = f.target(partTypes(type));
  for (const { value, block } of results) {
    f.current = block;
    f.leave(done, (lender ? value : take(f, value)).parts);
  }
  const merged = joinedValue(f, type, done);
  if (!lender) return merged;
  return isManaged(lender.type)
    ? valueWith(type, merged.parts, lender)
    : makeValue(type, merged.parts);
}
