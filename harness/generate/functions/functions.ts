/** Declarations of free and nested functions, and what methods have in common with them. */
import {
  type Block,
  type Callable,
  type Context,
  declaring,
  deeper,
  enclosed,
  operand,
  read,
  type Step,
  sequence,
  using,
} from '../context.ts';
import { binary, constant } from '../expressions/arithmetic.ts';
import { call, failure } from '../expressions/calls.ts';
import { somePart } from '../expressions/parts.ts';
import { catching, cell, Jump, Scope, slot } from '../model/code.ts';
import { asScalar, type Value } from '../model/memory.ts';
import { borrowing, byParameter } from '../statements/interference.ts';
import { observation } from '../statements/observations.ts';
import { someType } from '../statements/variables.ts';
import { type Field, int } from '../types.ts';

export type Signature = Omit<Callable, 'invoke'>;

export interface Declared {
  readonly text: string;
  readonly callable: Callable;
}

export interface Definition {
  readonly text: string;
  /** Runs the body in a scope inside `outer`. */
  run(outer: Scope, args: readonly Value[]): Value | undefined;
}

function parameters(context: Context, most: number): Field[] {
  const { random, freshName, hub } = context.world;
  const own = random.several(0, most, () => ({
    name: freshName('p'),
    type: someType(context),
    mutable: random.chance(30),
  }));
  const reached = context.variables.some(({ type }) => type === hub);
  return hub && !reached && random.chance(50)
    ? [...own, { name: freshName('hub'), type: hub }]
    : own;
}

/** One that suits a delegate. */
export function stepSignature({ world: { freshName } }: Context): Signature {
  const parameter = { name: freshName('n'), type: int };
  return { name: freshName('f'), parameters: [parameter], result: int, fallible: false };
}

export function signature(context: Context): Signature {
  const { random, freshName, features, closure, step } = context.world;
  const result = features.closures && random.chance(35) ? closure : someType(context);
  const callback = features.delegates && random.chance(60);
  return {
    name: freshName('f'),
    parameters: [
      ...parameters(context, 2),
      ...(callback ? [{ name: freshName('step'), type: step }] : []),
    ],
    levels:
      features.recursion && random.chance(50) ? constant(int, 1 + random.below(3)) : undefined,
    result,
    // Which member of `(result | Failure)` a sum would become is beside the point here.
    fallible: features.failures && result.kind !== 'sum' && random.chance(60),
  };
}

function allParameters({ name, parameters, levels }: Signature): readonly Field[] {
  return levels ? [{ name: `${name}Levels`, type: int }, ...parameters] : parameters;
}

export function head(declared: Signature): string {
  const { name, result, fallible } = declared;
  const list = allParameters(declared).map(
    (each) => `${each.mutable ? 'mut ' : ''}${each.type.name} ${each.name}`,
  );
  return `${fallible ? `(${result.name} | Failure)` : result.name} ${name}(${list.join(', ')})`;
}

/** Returns at the lowest level. Past that, the function may call itself with one level less. */
function recursionGuard(context: Context, callable: Callable): Block {
  const levels = read(allParameters(callable)[0]);
  const value = operand({ ...context, depth: 1 }, callable.result);
  const lower = { ...callable, levels: binary('-', int, levels, constant(int, 1)) };
  return {
    text: `if (${levels.text} <= 0) return ${value.text};`,
    context: { ...context, callables: [...context.callables, lower] },
    run: (scope) => {
      if (asScalar(levels.run(scope)) <= 0) throw new Jump('return', scope.take(value));
    },
  };
}

function recursiveCall(context: Context, { name }: Callable): Step | undefined {
  const self = context.callables.findLast((each) => each.name === name);
  return self && observation(context, call(context, self));
}

/** Most bodies go for a part of their `this`, or else of a parameter. */
function aimed(context: Context): Context {
  const { random } = context.world;
  const usable = context.variables.filter(({ type }) => type.kind !== 'step');
  const root = usable.find(({ opens }) => opens) ?? random.from(usable, (each) => each);
  const target = root && somePart(context, read(root));
  return target && random.chance(70) ? using(context, target) : context;
}

/** A function with a random body, after the statements that `prologue` makes. */
export function define(
  context: Context,
  callable: Callable,
  prologue: readonly ((inside: Context) => Step | undefined)[] = [],
): Definition {
  const { random, block } = context.world;
  const declared = allParameters(callable);
  const start = declaring({ ...enclosed(context), returns: callable }, ...declared);
  const callsBack = declared.some(({ type }) => type.kind === 'step');
  // What such a function borrows should be overwritten by the delegate, more than by itself.
  const body = sequence(callable.nested || callsBack ? start : aimed(start), [
    ...prologue,
    (inside) => callable.levels && recursionGuard(inside, callable),
    (inside) => (callsBack && random.chance(80) ? borrowing(inside, byParameter) : undefined),
    (inside) => block(inside, callsBack ? 0 : 1, callsBack ? 1 : 2),
    (inside) => callable.levels && recursiveCall(inside, callable),
  ]);
  const value = operand({ ...body.context, focus: undefined }, callable.result);
  const enter = (scope: Scope, args: readonly Value[]) => {
    for (const [at, { name, mutable }] of declared.entries()) {
      scope.bind(name, mutable ? scope.own(scope.memory.copy(args[at])) : cell(args[at]));
    }
    body.run(scope);
    return scope.take(value);
  };
  return {
    text: `${head(callable)} {\n${body.text}\nreturn ${value.text};\n}`,
    run: (outer, args) => {
      const whole = () => outer.nested((scope) => enter(scope, args));
      const result = catching('return', whole, (returned) => returned);
      return result === failure ? undefined : result;
    },
  };
}

export function freeFunction(context: Context, declared = signature(context)): Declared {
  const callable: Callable = {
    ...declared,
    invoke: (caller, args) => run(new Scope(caller.memory), args),
  };
  const { text, run } = define(context, callable);
  return { text, callable };
}

export function nestedFunction(context: Context): Block {
  const { random, features } = context.world;
  const asDelegate = (features.closures || features.delegates) && random.chance(60);
  const callable: Callable = {
    ...(asDelegate ? stepSignature : signature)(context),
    nested: true,
    // No name is used twice, so the variables that it uses are the nearest that its caller sees.
    invoke: (caller, args) => run(caller, args),
  };
  const { text, run } = define(deeper(context), callable);
  return {
    text,
    context: { ...context, callables: [...context.callables, callable] },
    run: () => {},
  };
}

/**
 * A function that returns a closure over its parameters. The closure uses them all, so that their
 * copies are specified even if they are traced.
 */
export function closureFactory(context: Context): Declared {
  const { freshName, closure } = context.world;
  const captured = parameters(context, 3);
  const declared = {
    name: freshName('make'),
    parameters: captured,
    result: closure,
    fallible: false,
  };
  const inner: Callable = {
    ...stepSignature(context),
    invoke: (frame, args) => body.run(frame, args),
  };
  const uses = captured.map((each) => (inside: Context) => {
    const shown = observation(inside, read(each));
    return shown && { ...shown, context: inside };
  });
  const body = define(declaring(deeper(context), ...captured), inner, uses);
  const invoke = ({ memory }: Scope, args: readonly Value[]) =>
    new Scope(memory).nested((scope) => {
      const values = args.map((value, at) =>
        captured[at].mutable ? scope.own(memory.copy(value)).get() : value,
      );
      const items = memory.copyAll(values.toReversed());
      const frame = new Scope(memory);
      for (const [at, { name }] of captured.toReversed().entries())
        frame.bind(name, slot(items, at));
      return memory.allocate({
        items,
        call: (argument) => inner.invoke(frame, [argument]) ?? null,
      });
    });
  const text = `${head(declared)} {\n${body.text}\nreturn new &${inner.name};\n}`;
  return { text, callable: { ...declared, invoke } };
}
