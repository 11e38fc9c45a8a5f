/** Chooses the statements of a block. */
import { type Block, type Context, read, type Step, sequence } from '../context.ts';
import { ordering } from '../expressions/arithmetic.ts';
import { call } from '../expressions/calls.ts';
import { somePart } from '../expressions/parts.ts';
import { onThreads } from '../expressions/threads.ts';
import { nestedFunction } from '../functions/functions.ts';
import { discarding, type Statement } from '../model/code.ts';
import type { Option } from '../random.ts';
import { assignment } from './assignments.ts';
import {
  arrayLoop,
  caseStatement,
  conditional,
  countingLoop,
  earlyExit,
  indexingLoop,
} from './control.ts';
import { entryChange, mapComparison, mapLoop } from './entries.ts';
import { escapingLambda } from './escapes.ts';
import {
  borrowing,
  borrowingDelegate,
  borrowingFrozen,
  disturbance,
  lending,
  shiftingTarget,
} from './interference.ts';
import { observation } from './observations.ts';
import { assigningArms, destructuring, valueCaseStatement, whileDeclaring } from './patterns.ts';
import { stackOperations } from './stacks.ts';
import { declaration } from './variables.ts';
import { withStatement } from './with.ts';

function callStatement(context: Context): Statement | undefined {
  const { random } = context.world;
  return random.from(context.callables.slice(random.chance(50) ? -1 : 0), (callee) =>
    discarding(call(context, callee)),
  );
}

function anyObservation(context: Context): Statement | undefined {
  return context.world.random.from(context.variables, (each) =>
    observation(context, somePart(context, read(each))),
  );
}

function threadStatement(context: Context): Statement | undefined {
  const sum = onThreads(context);
  return sum && observation(context, sum);
}

/** Those that hold a block, or are several statements. */
function compoundOptions(context: Context): Option<Step>[] {
  const { features } = context.world;
  return [
    [2, () => conditional(context)],
    [1, () => countingLoop(context)],
    [features.ranges ? 10 : 2, () => arrayLoop(context)],
    [1, () => indexingLoop(context)],
    [2, () => caseStatement(context)],
    [features.closures || features.delegates ? 2 : 1, () => nestedFunction(context)],
    [features.interference ? 6 : 0, () => borrowing(context)],
    [features.interference ? 3 : 0, () => shiftingTarget(context)],
    [features.delegates ? 3 : 0, () => lending(context)],
    [features.ordering ? 3 : 0, () => observation(context, ordering(context))],
    [features.valueCases ? 3 : 0, () => valueCaseStatement(context)],
    [features.valueCases ? 2 : 0, () => assigningArms(context)],
    [features.patterns ? 4 : 0, () => destructuring(context)],
    [features.patterns ? 4 : 0, () => whileDeclaring(context)],
    [features.entries ? 5 : 0, () => entryChange(context)],
    [features.entries ? 4 : 0, () => mapLoop(context)],
    [features.entries ? 1 : 0, () => mapComparison(context)],
    [features.with ? 7 : 0, () => withStatement(context)],
    [features.delegates ? 4 : 0, () => borrowingDelegate(context)],
    [features.freeze ? 5 : 0, () => borrowingFrozen(context)],
    [features.stacks ? 5 : features.callbacks ? 3 : 0, () => stackOperations(context)],
    [features.escapes ? 4 : 0, () => escapingLambda(context)],
    [features.threads ? 5 : 0, () => threadStatement(context)],
  ];
}

function statement(context: Context): Step {
  return context.world.random.choose<Step>([
    [4, () => declaration(context)],
    [9, () => assignment(context)],
    [1, () => anyObservation(context)],
    [12, () => disturbance(context)],
    [context.depth > 0 ? 5 : 0, () => callStatement(context)],
    [context.depth > 0 ? 1 : 0, () => earlyExit(context)],
    ...(context.depth > 1 ? compoundOptions(context) : []),
  ]);
}

/** Some statements, and then many of their variables are printed. */
export function block(start: Context, least: number, most: number): Block {
  const { random } = start.world;
  const body = sequence(
    start,
    random.several(least, most, () => statement),
  );
  const shown = body.context.variables
    .slice(start.variables.length)
    .filter(({ mutable }) => random.chance(mutable ? 80 : 30));
  return sequence(start, [
    () => body,
    ...shown.map((variable) => (inside: Context) => observation(inside, read(variable))),
  ]);
}
