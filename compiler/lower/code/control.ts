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
import { adopt, drop, hold, protect, take } from '../ownership/ownership.ts';
import { arrayElement } from './access.ts';
import { bindValue } from './variables.ts';

/** Lowers statements until one of them jumps away. */
function run(f: FunctionEmitter, statements: readonly Expr[], counted: boolean): void {
  const { scope } = f;
  for (let index = 0; index < statements.length && f.current; index++) {
    if (counted) scope.at = index;
    f.discard(statements[index]);
  }
}

export function lowerBlock(f: FunctionEmitter, { body, result, span }: ExprOf<'block'>): Value {
  return f.scoped(result ? body.concat(result) : body, span, () => {
    run(f, body, true);
    f.scope.at = body.length;
    return result && f.current ? take(f, f.evaluate(result)) : nothing;
  });
}

export function lowerSequence(f: FunctionEmitter, node: ExprOf<'sequence'>): Value {
  run(f, node.body, false);
  return nothing;
}

export function lowerDefer(f: FunctionEmitter, { action }: ExprOf<'defer'>): Value {
  f.hasDeferred = true;
  f.defer(() => runScoped(f, action));
  return nothing;
}

function runScoped(f: FunctionEmitter, body: Expr, prepare?: () => void): void {
  f.attempt(() =>
    f.scoped([body], body.span, () => {
      prepare?.();
      f.discard(body);
    }),
  );
}

/** Lowers `body` as a scope that `prepare` opens, and takes its value to `done`. */
export function finishBranch(
  f: FunctionEmitter,
  body: Expr,
  type: Type,
  done: Target,
  prepare?: () => void,
): void {
  if (type.kind === 'void' || type.kind === 'bottom') {
    runScoped(f, body, prepare);
    f.leave(done);
    return;
  }
  f.attempt(() => {
    const value = f.scoped([body], body.span, () => {
      prepare?.();
      return take(f, f.evaluate(body));
    });
    f.leave(done, value.parts);
  });
}

/** The value that the branches have taken to `done`. */
export function joinedValue(f: FunctionEmitter, type: Type, done: Target): Value {
  return owned(type, f.arrive(done) ?? []);
}

/** Jumps to `yes` or `no`, without making a `bool` for `&&`, `||` and `!`. */
function lowerTest(f: FunctionEmitter, condition: Expr, yes: Target, no: Target): void {
  if (condition.kind === 'not') {
    lowerTest(f, condition.operand, no, yes);
  } else if (condition.kind === 'logical') {
    const second = f.target();
    if (condition.operator === '&&') lowerTest(f, condition.left, second, no);
    else lowerTest(f, condition.left, yes, second);
    if (f.arrive(second)) lowerTest(f, condition.right, yes, no);
  } else {
    f.attempt(() => {
      const truth = f.enclosed(() => f.scalar(condition));
      if (truth.kind === 'int') {
        const known = truth.value ? yes : no;
        f.jump(known.block);
        known.reached = true;
        return;
      }
      f.branch(truth, yes.block, no.block);
      yes.reached = true;
      no.reached = true;
    });
  }
}

export function lowerLogical(f: FunctionEmitter, node: ExprOf<'logical'>): Value {
  const [yes, no, done] = [f.target(), f.target(), f.target(['i1'])];
  lowerTest(f, node, yes, no);
  if (f.arrive(yes)) f.leave(done, [ir.bool(true)]);
  if (f.arrive(no)) f.leave(done, [ir.bool(false)]);
  return joinedValue(f, boolType, done);
}

/** Runs the setup and the test of an `if`. Tells whether the first branch follows. */
function enterConsequent(f: FunctionEmitter, node: ExprOf<'if'>, otherwise: Target): boolean {
  if (node.setup) f.discard(node.setup);
  if (!f.current) return false;
  const then = f.target();
  const failed = f.cleanups === otherwise.cleanups ? otherwise : f.target();
  lowerTest(f, node.condition, then, failed);
  if (failed !== otherwise && f.arrive(failed)) f.leave(otherwise);
  return f.arrive(then) !== undefined;
}

export function lowerIf(f: FunctionEmitter, node: ExprOf<'if'>): Value {
  const { type, setup, condition, consequent, alternative } = node;
  const lends = alternative?.type.kind === 'bottom' && isManaged(type) && !setup;
  const done = f.target(lends ? [] : partTypes(type));
  const otherwise = alternative ? f.target() : done;
  let lent = nothing;
  f.jumps.set(node.label, { else: otherwise });
  f.attempt(() =>
    f.scoped([setup, condition, consequent], node.span, () => {
      if (!enterConsequent(f, node, otherwise)) return;
      if (!lends) {
        finishBranch(f, consequent, type, done);
        return;
      }
      lent = f.evaluate(consequent);
      f.leave(done);
    }),
  );
  if (alternative && f.arrive(otherwise)) finishBranch(f, alternative, type, done);
  const value = joinedValue(f, type, done);
  return lends ? valueWith(type, lent.parts, lent) : value;
}

/** Lowers a loop's body, and continues at its end if anything leads there. */
function runRound(
  f: FunctionEmitter,
  { label, body }: ExprOf<'loop' | 'forArray'>,
  done: Target,
  prepare?: () => void,
): void {
  const next = f.target();
  f.jumps.set(label, { break: done, continue: next });
  runScoped(f, body, prepare);
  if (!next.reached) return;
  f.leave(next);
  f.arrive(next);
}

export function lowerLoop(f: FunctionEmitter, node: ExprOf<'loop'>): Value {
  const [header, round, done] = [f.block(), f.target(), f.target()];
  f.enter(header);
  f.jumps.set(node.label, {
    break: done,
    continue: { block: header, cleanups: round.cleanups, reached: false },
  });
  lowerTest(f, node.condition, round, done);
  if (f.arrive(round)) {
    runRound(f, node, done);
    if (node.step && f.current) runScoped(f, node.step);
    f.at(node.span);
    f.jump(header);
  }
  f.arrive(done);
  return nothing;
}

export function lowerForArray(f: FunctionEmitter, node: ExprOf<'forArray'>): Value {
  f.enclosed(() => {
    const region = f.during([node.body]);
    const array = hold(f, f.evaluate(node.array), region);
    const done = f.target();
    const round = (index: ir.Value): void => {
      runRound(f, node, done, () => {
        if (node.index) bindValue(f, node.index, makeValue(longType, [index]));
        bindValue(f, node.element, protect(f, read(f, arrayElement(f, array, index)), region));
      });
      f.at(node.span);
    };
    f.repeat(array.parts[0], round);
    f.arrive(done);
  });
  return nothing;
}

export function lowerJump(f: FunctionEmitter, node: ExprOf<'jump'>): Value {
  const exit = f.jumps.get(node.label)?.[node.to];
  if (!exit) throw new Error(`a jump to ${node.to} has no target`);
  f.leave(exit);
  return nothing;
}

/** The cleanup of the variable that `value` names, if its value may move out in place of a copy. */
function movableFrom(f: FunctionEmitter, value: Expr): Cleanup | undefined {
  let source = value;
  while (source.kind === 'wrap' || source.kind === 'retype') {
    if (!isManaged(source.type)) return undefined;
    source = source.operand;
  }
  if (source.kind !== 'local' || f.unit.literalCounts || !f.unit.allows('move')) return undefined;
  const { local } = source;
  // An `onExit` or a destructor could still change a variable that others can reach.
  const shared = f.unit.survey.isCaptured(local) || f.unit.writes.isExposed(local);
  if (isNoisy(local.type) || (local.mutable && (shared || f.hasDeferred))) return undefined;
  return f.variableCleanups.get(local);
}

export function lowerReturn(f: FunctionEmitter, node: ExprOf<'return'>): Value {
  const mark = f.cleanups;
  const moved = movableFrom(f, node.value);
  const evaluated = adopt(f.evaluate(node.value));
  const value = moved ? evaluated : take(f, evaluated);
  const { result } = f.fn;
  if (f.resultAddress) write(f, placeAt(result, f.resultAddress), value);
  if (sizeOf(result) === 0 && value.type !== result) drop(f, value);
  f.at(node.span);
  f.leave(f.exit, inMemory(result) || sizeOf(result) === 0 ? [] : value.parts, moved);
  f.cleanups = mark;
  return nothing;
}

export function lowerOnce(f: FunctionEmitter, { site, value, type }: ExprOf<'once'>): Value {
  const slot = f.unit.variable('once', site, f.func.name, 8 + sizeOf(type), true);
  const place = placeAt(type, slot, 8);
  f.when(
    f.compare('eq', f.load('i64', slot), ir.int('i64', 0)),
    () =>
      f.attempt(() =>
        f.enclosed(() => {
          write(f, place, take(f, f.evaluate(value)));
          f.store(slot, ir.int('i64', 1));
        }),
      ),
    false,
  );
  return read(f, place);
}

const causes: Record<Exclude<Failure, 'assertion' | 'unhandledCase'>, string> = {
  unreachable: 'reached code that was declared unreachable',
  missingReturn: 'reached the end of a function that must return a value',
};

export function lowerFail(f: FunctionEmitter, node: ExprOf<'fail'>): Value {
  if (node.message) f.runtime('neat_print', f.evaluate(node.message).parts.slice(0, 2));
  if (node.reason === 'assertion') {
    f.abort('neat_fail_assertion', siteOf(f, node.span));
  } else if (node.reason === 'unhandledCase') {
    if (!node.message) printLine(f, 'Error: unhandled value in case expression');
    failAt(f, 'no arm of the case expression matches the value', node.span);
  } else {
    failAt(f, causes[node.reason], node.span);
  }
  return nothing;
}
