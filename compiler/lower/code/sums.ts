// Taking sums apart: `case`, `?` and conversions. A nullable reference is a sum of two members.

import { someNode } from '../../check/typed/children.ts';
import type { ExprOf } from '../../check/typed/tree.ts';
import { nullType, objectOf, type Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import type { Span } from '../../source/file.ts';
import { lends } from '../analysis/outliving.ts';
import { isManaged } from '../analysis/traits.ts';
import { siteOf } from '../emit/checks.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { memberOf, tagOf, zeroValue } from '../emit/memory.ts';
import { makeValue, type Value, valueWith } from '../emit/operands.ts';
import { partTypes } from '../emit/shapes.ts';
import { lend } from '../ownership/lending.ts';
import { drop, dropLater, isOwned, take } from '../ownership/ownership.ts';
import { finishBranch, joinedValue } from './control.ts';
import { bindBorrowed } from './variables.ts';

function member(emitter: FunctionEmitter, subject: Value, index: number): Value {
  const { type } = subject;
  if (type.kind !== 'object') return memberOf(emitter, subject, index);
  if (index > 0) return makeValue(nullType, []);
  // Its only uses are where the test has passed.
  emitter.checked.add(subject.parts[0]);
  return valueWith(objectOf(type.decl), subject.parts, subject);
}

/** Branches to the block of the member that is present. A zeroed sum fails, or runs `otherwise`. */
function branchOnMember(
  emitter: FunctionEmitter,
  subject: Value,
  blocks: readonly ir.Block[],
  span: Span,
  otherwise: (() => void) | undefined,
): void {
  if (subject.type.kind === 'object') {
    emitter.branch(emitter.notNull(subject.parts[0]), blocks[0], blocks[1]);
    return;
  }
  const tag = tagOf(emitter, subject);
  const cases = blocks.map((block, index) => [index + 1, block] as const);
  if (!otherwise && !emitter.lowering.options.optimize) {
    const count = ir.int('i32', blocks.length);
    emitter.runtime('neat_check_member', [tag, count, ...siteOf(emitter, span)]);
    emitter.switch(tag, cases.slice(0, -1), blocks[blocks.length - 1]);
    return;
  }
  const zeroed = emitter.block();
  emitter.switch(tag, cases, zeroed);
  emitter.enter(zeroed);
  if (otherwise) otherwise();
  else emitter.abort('neat_fail_member', siteOf(emitter, span));
}

export function lowerMatch(emitter: FunctionEmitter, node: ExprOf<'match'>): Value {
  const subject = emitter.evaluate(node.subject);
  const done = emitter.target(partTypes(node.type));
  const arms = node.arms.map((arm) => ({ ...arm, block: emitter.block() }));
  const blocks: ir.Block[] = [];
  for (const arm of arms) for (const index of arm.members) blocks[index] = arm.block;
  const runNone = (): void => emitter.leave(done, []);
  branchOnMember(emitter, subject, blocks, node.span, node.mayRunNone ? runNone : undefined);
  for (const { members, binding, body, block } of arms) {
    if (members.length === 0) continue;
    emitter.enter(block);
    finishBranch(emitter, body, node.type, done, () => {
      if (binding) {
        bindBorrowed(
          emitter,
          binding,
          member(emitter, subject, members[0]),
          emitter.during([body]),
        );
      } else if (isOwned(subject)) {
        dropLater(emitter, members.length === 1 ? member(emitter, subject, members[0]) : subject);
      }
    });
  }
  return joinedValue(emitter, node.type, done);
}

export function lowerDispatch(emitter: FunctionEmitter, node: ExprOf<'dispatch'>): Value {
  const subject = lends(node) ? lend(emitter, node) : emitter.evaluate(node.operand);
  const blocks = node.arms.map(() => emitter.block());
  const results: { value: Value; block: ir.Block }[] = [];
  const suspend = (value: Value): void => {
    if (emitter.current) results.push({ value, block: emitter.current });
    emitter.current = undefined;
  };
  const jumps = node.arms.some((arm) => arm.value.type.kind === 'bottom');
  // Converting a zeroed sum is as harmless as copying it.
  const convertZero = (): void => suspend(zeroValue(emitter, node.type));
  branchOnMember(emitter, subject, blocks, node.span, jumps ? undefined : convertZero);
  const zeroes = results.length;
  for (const [index, { hole, value }] of node.arms.entries()) {
    emitter.enter(blocks[index]);
    const present = member(emitter, subject, index);
    emitter.holes.set(hole, valueWith(hole.type, present.parts, present));
    if (isOwned(present) && !someNode(value, (part) => part === hole)) drop(emitter, present);
    emitter.attempt(() => suspend(emitter.enclosed(() => emitter.evaluate(value))));
  }
  // Only now is it known whether the arms agree on borrowing.
  const takes = isOwned(subject) || results.slice(zeroes).some(({ value }) => isOwned(value));
  return mergeArms(emitter, node.type, results, takes ? undefined : subject);
}

function mergeArms(
  emitter: FunctionEmitter,
  type: Type,
  results: readonly { value: Value; block: ir.Block }[],
  lender: Value | undefined,
): Value {
  if (results.length === 1) {
    const [{ value, block }] = results;
    emitter.current = block;
    emitter.enter(emitter.block());
    return valueWith(type, value.parts, value);
  }
  const done = emitter.target(partTypes(type));
  for (const { value, block } of results) {
    emitter.current = block;
    emitter.leave(done, (lender ? value : take(emitter, value)).parts);
  }
  const merged = joinedValue(emitter, type, done);
  if (!lender) return merged;
  return isManaged(lender.type)
    ? valueWith(type, merged.parts, lender)
    : makeValue(type, merged.parts);
}
