// Blocks, branches, loops and jumps.

import type { Expr, ExprOf, Failure } from '../../check/typed/tree.ts';
import { boolType, longType, type Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { isManaged, isNoisy } from '../analysis/traits.ts';
import { failAt, printLine, siteOf } from '../emit/checks.ts';
import type { Cleanup, Target } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { read, write } from '../emit/memory.ts';
import { makeValue, nothing, owned, placeAt, type Value, valueWith } from '../emit/operands.ts';
import { inMemory, partTypes, sizeOf } from '../emit/shapes.ts';
import { adopt, drop, hold, take } from '../ownership/ownership.ts';
import { arrayElement } from './access.ts';
import { bindBorrowed, bindValue } from './variables.ts';

/** Lowers statements until one of them jumps away. */
function run(emitter: FunctionEmitter, statements: readonly Expr[], counted: boolean): void {
  const { scope } = emitter;
  for (let index = 0; index < statements.length && emitter.current; index++) {
    if (counted) scope.at = index;
    emitter.discard(statements[index]);
  }
}

export function lowerBlock(
  emitter: FunctionEmitter,
  { body, result, span }: ExprOf<'block'>,
): Value {
  return emitter.scoped(result ? body.concat(result) : body, span, () => {
    run(emitter, body, true);
    emitter.scope.at = body.length;
    return result && emitter.current ? take(emitter, emitter.evaluate(result)) : nothing;
  });
}

export function lowerSequence(emitter: FunctionEmitter, node: ExprOf<'sequence'>): Value {
  run(emitter, node.body, false);
  return nothing;
}

export function lowerDefer(emitter: FunctionEmitter, { action }: ExprOf<'defer'>): Value {
  emitter.hasDeferred = true;
  emitter.defer(() => runScoped(emitter, action));
  return nothing;
}

function runScoped(emitter: FunctionEmitter, body: Expr, prepare?: () => void): void {
  emitter.attempt(() =>
    emitter.scoped([body], body.span, () => {
      prepare?.();
      emitter.discard(body);
    }),
  );
}

/** Lowers `body` as a scope that `prepare` opens, and takes its value to `done`. */
export function finishBranch(
  emitter: FunctionEmitter,
  body: Expr,
  type: Type,
  done: Target,
  prepare?: () => void,
): void {
  if (type.kind === 'void' || type.kind === 'bottom') {
    runScoped(emitter, body, prepare);
    emitter.leave(done);
    return;
  }
  emitter.attempt(() => {
    const value = emitter.scoped([body], body.span, () => {
      prepare?.();
      return take(emitter, emitter.evaluate(body));
    });
    emitter.leave(done, value.parts);
  });
}

/** The value that the branches have taken to `done`. */
export function joinedValue(emitter: FunctionEmitter, type: Type, done: Target): Value {
  return owned(type, emitter.arrive(done) ?? []);
}

/** Jumps to `yes` or `no`, without making a `bool` for `&&`, `||` and `!`. */
function lowerTest(emitter: FunctionEmitter, condition: Expr, yes: Target, no: Target): void {
  if (condition.kind === 'not') {
    lowerTest(emitter, condition.operand, no, yes);
  } else if (condition.kind === 'logical') {
    const second = emitter.target();
    if (condition.operator === '&&') lowerTest(emitter, condition.left, second, no);
    else lowerTest(emitter, condition.left, yes, second);
    if (emitter.arrive(second)) lowerTest(emitter, condition.right, yes, no);
  } else {
    emitter.attempt(() => {
      const truth = emitter.enclosed(() => emitter.scalar(condition));
      if (truth.kind === 'int') {
        const known = truth.value ? yes : no;
        emitter.jump(known.block);
        known.reached = true;
        return;
      }
      emitter.branch(truth, yes.block, no.block);
      yes.reached = true;
      no.reached = true;
    });
  }
}

export function lowerLogical(emitter: FunctionEmitter, node: ExprOf<'logical'>): Value {
  const [yes, no, done] = [emitter.target(), emitter.target(), emitter.target(['i1'])];
  lowerTest(emitter, node, yes, no);
  if (emitter.arrive(yes)) emitter.leave(done, [ir.bool(true)]);
  if (emitter.arrive(no)) emitter.leave(done, [ir.bool(false)]);
  return joinedValue(emitter, boolType, done);
}

/** Runs the setup and the test of an `if`. Tells whether the first branch follows. */
function enterConsequent(emitter: FunctionEmitter, node: ExprOf<'if'>, otherwise: Target): boolean {
  if (node.setup) emitter.discard(node.setup);
  if (!emitter.current) return false;
  const then = emitter.target();
  const failed = emitter.cleanups === otherwise.cleanups ? otherwise : emitter.target();
  lowerTest(emitter, node.condition, then, failed);
  if (failed !== otherwise && emitter.arrive(failed)) emitter.leave(otherwise);
  return emitter.arrive(then) !== undefined;
}

export function lowerIf(emitter: FunctionEmitter, node: ExprOf<'if'>): Value {
  const { type, setup, condition, consequent, alternative } = node;
  const lends = alternative?.type.kind === 'bottom' && isManaged(type) && !setup;
  const done = emitter.target(lends ? [] : partTypes(type));
  const otherwise = alternative ? emitter.target() : done;
  let lent = nothing;
  emitter.jumps.set(node.label, { else: otherwise });
  emitter.attempt(() =>
    emitter.scoped([setup, condition, consequent], node.span, () => {
      if (!enterConsequent(emitter, node, otherwise)) return;
      if (!lends) {
        finishBranch(emitter, consequent, type, done);
        return;
      }
      const mark = emitter.cleanups;
      lent = emitter.evaluate(consequent);
      // What it borrows from may be about to end.
      if (emitter.cleanups !== mark) lent = take(emitter, lent);
      emitter.leave(done);
    }),
  );
  if (alternative && emitter.arrive(otherwise)) finishBranch(emitter, alternative, type, done);
  const value = joinedValue(emitter, type, done);
  return lends ? valueWith(type, lent.parts, lent) : value;
}

/** Lowers a loop's body, and continues at its end if anything leads there. */
function runRound(
  emitter: FunctionEmitter,
  { label, body }: ExprOf<'loop' | 'forArray'>,
  done: Target,
  prepare?: () => void,
): void {
  const next = emitter.target();
  emitter.jumps.set(label, { break: done, continue: next });
  runScoped(emitter, body, prepare);
  if (!next.reached) return;
  emitter.leave(next);
  emitter.arrive(next);
}

export function lowerLoop(emitter: FunctionEmitter, node: ExprOf<'loop'>): Value {
  const [header, round, done] = [emitter.block(), emitter.target(), emitter.target()];
  emitter.enter(header);
  emitter.jumps.set(node.label, {
    break: done,
    continue: { block: header, cleanups: round.cleanups, reached: false },
  });
  lowerTest(emitter, node.condition, round, done);
  if (emitter.arrive(round)) {
    runRound(emitter, node, done);
    if (node.step && emitter.current) runScoped(emitter, node.step);
    emitter.at(node.span);
    emitter.jump(header);
  }
  emitter.arrive(done);
  return nothing;
}

export function lowerForArray(emitter: FunctionEmitter, node: ExprOf<'forArray'>): Value {
  emitter.enclosed(() => {
    const region = emitter.during([node.body]);
    const array = hold(emitter, emitter.evaluate(node.array), region);
    const done = emitter.target();
    const round = (index: ir.Value): void => {
      runRound(emitter, node, done, () => {
        if (node.index) bindValue(emitter, node.index, makeValue(longType, [index]));
        bindBorrowed(
          emitter,
          node.element,
          read(emitter, arrayElement(emitter, array, index)),
          region,
        );
      });
      emitter.at(node.span);
    };
    emitter.repeat(array.parts[0], round);
    emitter.arrive(done);
  });
  return nothing;
}

export function lowerJump(emitter: FunctionEmitter, node: ExprOf<'jump'>): Value {
  const exit = emitter.jumps.get(node.label)?.[node.to];
  if (!exit) throw new Error(`a jump to ${node.to} has no target`);
  emitter.leave(exit);
  return nothing;
}

/** The cleanup of the variable that `value` names, if its value may move out in place of a copy. */
function movableFrom(emitter: FunctionEmitter, value: Expr): Cleanup | undefined {
  let source = value;
  while (source.kind === 'wrap' || source.kind === 'retype') {
    if (!isManaged(source.type)) return undefined;
    source = source.operand;
  }
  if (source.kind !== 'local' || emitter.lowering.literalCounts || !emitter.lowering.allows('move'))
    return undefined;
  const { local } = source;
  // An `onExit` or a destructor could still change a variable that others can reach.
  const shared = !emitter.lowering.writes.isPrivate(local);
  if (isNoisy(local.type) || (local.mutable && (shared || emitter.hasDeferred))) return undefined;
  return emitter.variableCleanups.get(local);
}

export function lowerReturn(emitter: FunctionEmitter, node: ExprOf<'return'>): Value {
  const mark = emitter.cleanups;
  const moved = movableFrom(emitter, node.value);
  const evaluated = adopt(emitter.evaluate(node.value));
  const value = moved ? evaluated : take(emitter, evaluated);
  const { result } = emitter.fn;
  if (emitter.resultAddress) write(emitter, placeAt(result, emitter.resultAddress), value);
  if (sizeOf(result) === 0 && value.type !== result) drop(emitter, value);
  emitter.at(node.span);
  emitter.leave(emitter.exit, inMemory(result) || sizeOf(result) === 0 ? [] : value.parts, moved);
  emitter.cleanups = mark;
  return nothing;
}

export function lowerOnce(emitter: FunctionEmitter, { site, value, type }: ExprOf<'once'>): Value {
  const slot = emitter.lowering.variable('once', site, emitter.func.name, 8 + sizeOf(type), true);
  const place = placeAt(type, slot, 8);
  const isEmpty = (): ir.Value =>
    emitter.compare('eq', emitter.load('i64', slot), ir.int('i64', 0));
  emitter.when(
    isEmpty(),
    () =>
      emitter.attempt(() =>
        emitter.enclosed(() => {
          const computed = take(emitter, emitter.evaluate(value));
          // If the expression has come here again, the first value stays.
          emitter.when(emitter.not(isEmpty()), () => drop(emitter, computed));
          emitter.when(isEmpty(), () => write(emitter, place, computed));
          emitter.store(slot, ir.int('i64', 1));
        }),
      ),
    false,
  );
  return read(emitter, place);
}

const causes: Record<Exclude<Failure, 'assertion' | 'unhandledCase'>, string> = {
  addedMember: 'a JSON number is not an int, and this code has no arm for a JsonNumber',
  unreachable: 'reached code that was declared unreachable',
  missingReturn: 'reached the end of a function that must return a value',
  missingElse: 'a `?` found no value, and has no `else` to go to',
};

export function lowerFail(emitter: FunctionEmitter, node: ExprOf<'fail'>): Value {
  if (node.message) emitter.runtime('neat_print', emitter.evaluate(node.message).parts.slice(0, 2));
  if (node.reason === 'assertion') {
    emitter.abort('neat_fail_assertion', siteOf(emitter, node.span));
  } else if (node.reason === 'unhandledCase') {
    if (!node.message) printLine(emitter, 'Error: unhandled value in case expression');
    failAt(emitter, 'no arm of the case expression matches the value', node.span);
  } else {
    failAt(emitter, causes[node.reason], node.span);
  }
  return nothing;
}
