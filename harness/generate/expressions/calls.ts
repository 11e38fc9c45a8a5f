/** Calls of functions and methods. */
import { type Callable, type Context, operand, read, using } from '../context.ts';
import {
  cell,
  copied,
  type Expression,
  holdable,
  Jump,
  owned,
  type Place,
  type Scope,
  type Target,
  texts,
} from '../model/code.ts';
import { callDelegate, type Value } from '../model/memory.ts';
import { int, type Type } from '../types.ts';
import { memberText, pathTo, somePart } from './parts.ts';

/** What a `return` of a `Failure` carries. No string of a program has this text. */
export const failure: Value = '\0';

/** Whether a method of a struct can be called on it without showing a choice of the compiler. */
function suitsMethod({ type, ownership, locate, locateReceiver, opens }: Target): boolean {
  if (locate || locateReceiver || ownership === 'owned') return true;
  return ownership === 'stable' && !type.traced && !opens;
}

export function asReceiver(value: Target): Target {
  if (value.type.kind !== 'struct') return value.opens ? value : holdable(value);
  return suitsMethod(value) ? value : copied(value);
}

export function receiverOf(context: Context, type: Type): Target {
  const { random } = context.world;
  const subject = context.variables.find((each) => each.opens === 'with' && each.type === type);
  if (subject && (subject.mutable || type.kind === 'class') && random.chance(60)) {
    return read(subject);
  }
  return asReceiver((random.chance(80) && pathTo(context, type)) || operand(context, type));
}

/** The `this` of a method, which stays valid until the scope ends. */
export function enterReceiver(scope: Scope, receiver: Target): Place {
  if (receiver.type.kind !== 'struct') return cell(scope.hold(receiver));
  const place = (receiver.locate ?? receiver.locateReceiver)?.(scope);
  return place ? scope.pin(place) : scope.own(scope.take(receiver));
}

/** A later argument likes to overwrite an earlier one, or a part of the receiver. */
function argumentsOf(context: Context, callee: Callable, receiver?: Target): Expression[] {
  const { random } = context.world;
  const used = receiver?.supports ? [somePart(context, receiver)] : [];
  const args = callee.parameters.map(({ type }) => {
    const eager = type.kind === 'step' || random.chance(40);
    const argument = operand(eager ? using(context, ...used) : context, type);
    used.push(argument);
    return holdable(argument);
  });
  return callee.levels ? [callee.levels, ...args] : args;
}

export function delegateCall(callee: Expression, argument: Expression): Expression {
  const held = holdable(callee);
  return owned(int, `${held.text}(${argument.text})`, (scope) =>
    scope.nested((inner) => callDelegate(inner.hold(held), argument.run(inner))),
  );
}

export function call(
  context: Context,
  callee: Callable,
  receiver = callee.receiver && receiverOf(context, callee.receiver),
): Expression {
  const args = argumentsOf(context, callee, receiver);
  const name = receiver ? memberText(context, receiver, callee.name) : callee.name;
  const text = name.startsWith('new ') ? `(${name}(${texts(args)}))` : `${name}(${texts(args)})`;
  const invoke = (scope: Scope) =>
    scope.nested((inner) => {
      const self = receiver && enterReceiver(inner, receiver);
      const values = args.map((argument) => inner.hold(argument));
      return callee.invoke(inner, values, self);
    });
  if (!callee.fallible) return owned(callee.result, text, (scope) => invoke(scope) ?? null);
  if (context.returns?.fallible && context.world.random.chance(70)) {
    return owned(callee.result, `(${text}?)`, (scope) => {
      const value = invoke(scope);
      if (value === undefined) throw new Jump('return', failure);
      return value;
    });
  }
  // The fallback must not call this function again without end.
  const others = context.callables.filter(({ fallible }) => !fallible);
  const fallback = operand({ ...context, callables: others }, callee.result);
  const result = context.world.freshName('result');
  const arms = `${callee.result.name} ${result}: ${result}, Failure: ${fallback.text}`;
  return owned(callee.result, `${text}.case(${arms})`, (scope) => {
    const value = invoke(scope);
    if (value === undefined) return scope.take(fallback);
    return scope.nested((arm) => scope.memory.copy(arm.own(value).get()));
  });
}
