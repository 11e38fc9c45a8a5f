/** Overwriting a place while a value from it is in use, by every route that code can take there. */
import {
  type Block,
  type Context,
  deeper,
  dependencies,
  enclosed,
  operand,
  read,
  type Step,
  sequence,
} from '../context.ts';
import { compared, constant, plainInt } from '../expressions/arithmetic.ts';
import { afterBlock, disturbing } from '../expressions/branches.ts';
import { asReceiver, call, delegateCall, receiverOf } from '../expressions/calls.ts';
import { construction, frozen } from '../expressions/constructions.ts';
import { lambda } from '../expressions/delegates.ts';
import { pathTo, somePart } from '../expressions/parts.ts';
import {
  type Assignable,
  discarding,
  isAssignable,
  type Statement,
  type Target,
} from '../model/code.ts';
import { bool, int } from '../types.ts';
import { assignablePath, bareAssignment, changeOf, combining, renewal } from './assignments.ts';
import { observation } from './observations.ts';
import { declarationOf } from './variables.ts';

function direct(context: Context, target: Assignable): Statement {
  return changeOf({ ...context, focus: undefined, depth: Math.min(context.depth, 1) }, target);
}

/** An analysis sees the write, whether it happens or not. */
function perhaps(context: Context, write: Statement, likely = true): Statement {
  const test = likely
    ? operand({ ...enclosed(context), focus: undefined, depth: 2 }, bool)
    : compared('==', plainInt(context), constant(int, 1234));
  return {
    text: `if (${test.text}) { ${write.text} }`,
    run: (scope) => {
      if (test.run(scope)) scope.nested(write.run);
    },
  };
}

function byNestedFunction(context: Context): Statement {
  const name = context.world.freshName('disturb');
  const body = disturbances(enclosed(deeper(context)));
  return {
    text: `void ${name}() {\n${body.text}\n}\n${name}();`,
    run: (scope) => scope.nested(body.run),
  };
}

function byLambda(context: Context): Statement {
  const { random, features, freshName } = context.world;
  const name = freshName('disturb');
  const short = features.shorthands && random.chance(70) && bareAssignment(enclosed(context));
  if (short) return { text: `auto ${name} = () => ${short.text};\n${name}();`, run: short.run };
  const { text, run } = lambda(context);
  return { text: `auto ${name} = ${text};\n${name}(0);`, run: (scope) => run(scope, 0n) };
}

/** A method of something in focus may change it, or call a delegate that does. */
function byMethod(context: Context): Statement | undefined {
  const { focus = [], callables, variables, world } = context;
  const receivers = [...focus, ...variables.filter(({ opens }) => opens === 'this').map(read)];
  const pairs = receivers.flatMap((value) =>
    callables
      .filter(({ receiver }) => receiver === value.type)
      .map((callee) => ({ value, callee })),
  );
  return world.random.from(pairs, ({ value, callee }) =>
    discarding(call(context, callee, asReceiver(value))),
  );
}

/** The caller has had the chance to pass a delegate that overwrites what this function uses. */
export function byParameter(context: Context): Statement | undefined {
  const delegate = pathTo(context, context.world.step);
  return delegate && discarding(delegateCall(delegate, plainInt(context)));
}

function byDestructor(context: Context): Statement | undefined {
  const { hub, types } = context.world;
  const hook = types.find((type) => type.kind === 'struct' && type.callsBack);
  if (!hub || !hook || !pathTo(context, hub)) return undefined;
  return discarding(construction({ ...context, focus: undefined, depth: 0 }, hook));
}

export function disturbance(context: Context): Statement | undefined {
  const { random } = context.world;
  const write = () =>
    random.from(context.focus?.filter(isAssignable) ?? [], (target) => direct(context, target));
  if (!context.focus?.length) return undefined;
  if (context.depth < 0) return write();
  const guarded = () => {
    // The `if` would catch a `breakelse` that is meant for another.
    const target = random.pick(context.focus ?? []);
    if (!isAssignable(target)) return undefined;
    return perhaps(context, direct({ ...context, hasElse: false }, target));
  };
  return random.choose<Statement>([
    [8, write],
    [2, guarded],
    [3, () => byNestedFunction(context)],
    [2, () => byLambda(context)],
    [4, () => byMethod(context)],
    [6, () => byParameter(context)],
    [4, () => byDestructor(context)],
  ]);
}

export function disturbances(context: Context): Block {
  const { random } = context.world;
  return sequence(
    context,
    random.several(1, 2, () => disturbance),
  );
}

type Route = (context: Context) => Step | undefined;

/** Gives a value a name, overwrites where it came from, and then uses it. */
function borrowingOf(context: Context, source: Target, route?: Route, type = source.type): Step {
  const declared = declarationOf(context, source, false, type);
  const focus = dependencies(source);
  const usual: Route = focus.length > 0 ? (each) => disturbances({ ...each, focus }) : byParameter;
  return sequence(context, [
    () => (context.world.random.chance(40) ? renewal(context, source) : undefined),
    () => declared,
    route ?? usual,
    (inside) => observation(inside, read(declared.variable)),
  ]);
}

export function borrowing(context: Context, route?: Route): Step | undefined {
  const { random } = context.world;
  const roots = context.variables.filter(({ type }) => !['scalar', 'step'].includes(type.kind));
  const likely = roots.filter(({ opens, twin }) => opens || twin);
  return random.from(likely.length > 0 && random.chance(70) ? likely : roots, (root) =>
    borrowingOf(context, somePart(context, read(root)), route),
  );
}

/** Calls something with a delegate, which likes to overwrite the receiver. */
export function lending(context: Context): Step | undefined {
  const { random } = context.world;
  const takers = context.callables.filter(({ parameters }) =>
    parameters.some(({ type }) => type.kind === 'step'),
  );
  const methods = takers.filter(({ receiver }) => receiver && pathTo(context, receiver));
  return random.from(methods.length > 0 && random.chance(80) ? methods : takers, (callee) => {
    const receiver = callee.receiver && receiverOf(context, callee.receiver);
    return sequence(context, [
      () => receiver && renewal(context, receiver),
      () => observation(context, call({ ...context, focus: undefined }, callee, receiver)),
    ]);
  });
}

/** `a[i].n += ...`, with a right side that overwrites `a`, `i`, `a[i]` or the number itself. */
export function shiftingTarget(context: Context): Step | undefined {
  const { random } = context.world;
  const found = random.several(3, 3, () => assignablePath(context, [int]));
  const target = found.find((each) => each && dependencies(each).length > 2);
  if (!target) return undefined;
  const moved = disturbing({ ...context, focus: dependencies(target) }, int);
  const threat = random.from(dependencies(target).filter(isAssignable), (each) =>
    perhaps(context, direct({ ...context, hasElse: false }, each), false),
  );
  const value = afterBlock(sequence(context, [() => threat]), moved);
  return sequence(context, [
    () => combining(target, int, random.pick(['+', '-', '^'] as const), value),
    () => observation(context, target),
  ]);
}

export function borrowingDelegate(context: Context): Step {
  const { step } = context.world;
  return borrowingOf(context, operand(context, step), undefined, step);
}

/** Borrows from a frozen view, whose elements the older view can still overwrite. */
export function borrowingFrozen(context: Context): Step | undefined {
  const views = context.world.types.flatMap((type) => frozen(context, type) ?? []);
  return context.world.random.from(views, (view) => {
    const declared = declarationOf(context, view, false);
    return sequence(context, [
      () => declared,
      (inside) => borrowingOf(inside, somePart(inside, read(declared.variable))),
    ]);
  });
}
