/** Calls of functions, methods, closures and lambdas. */
import { cell, type Expression, holdable, Jump, owned, type Scope, texts } from './code.ts';
import { type Callable, type Context, declaring, deeper, operand } from './context.ts';
import { as, type Value } from './memory.ts';
import { pathTo, type Target } from './parts.ts';
import { closure, int, type Type } from './types.ts';

function receiverOf(context: Context, type: Type): Target {
  if (type.kind === 'class') return holdable(operand(context, type));
  // A method of a struct works in place, so it gets a place that nothing else can free.
  const variables = context.variables.filter((each) => each.type === type && !each.fragile);
  const found = pathTo({ ...context, variables: variables.filter((each) => each.mutable) }, type);
  if (found) return found;
  const made = operand(context, type);
  return owned(type, `({ ${made.text}; })`, (scope) => scope.take(made));
}

export function call(context: Context, callee: Callable): Expression {
  const receiver = callee.receiver && receiverOf(context, callee.receiver);
  const args = callee.parameters.map(({ type }) => holdable(operand(context, type)));
  const text = `${receiver ? `${receiver.text}.` : ''}${callee.name}(${texts(args)})`;
  const placeOf = (scope: Scope, target: Target) => {
    if (target.type.kind === 'class') return cell(scope.hold(target));
    return target.locate?.(scope) ?? scope.own(target.run(scope));
  };
  const invoke = (scope: Scope) =>
    scope.nested((inner) => {
      const self = receiver && placeOf(inner, receiver);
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
  const name = context.world.freshName('result');
  const arms = `${callee.result.name} ${name}: ${name}, Failure: ${fallback.text}`;
  return owned(callee.result, `${text}.case(${arms})`, (scope) => {
    const value = invoke(scope);
    if (value === undefined) return scope.take(fallback);
    return scope.nested((arm) => scope.memory.copy(arm.own(value).get()));
  });
}

/** What a `return` of a `Failure` carries. No string of a program has this text. */
export const failure: Value = '\0';

export function closureCall(context: Context): Expression {
  const [callee, argument] = [holdable(operand(context, closure)), operand(context, int)];
  return owned(int, `${callee.text}(${argument.text})`, (scope) =>
    scope.nested((inner) => as('block', inner.hold(callee)).call?.(argument.run(inner)) ?? null),
  );
}

/** Passes a lambda, which sees the variables around it, to a template or as a `delegate!`. */
export function lambdaCall(context: Context): Expression {
  const { world } = context;
  const name = world.freshName('n');
  const inside = deeper(context, { returns: undefined, inLoop: false, hasElse: false });
  const body = world.expression(declaring(inside, { name, type: int }), int);
  const start = operand(context, int);
  const driver = world.random.pick(['twice', 'twiceByDelegate']);
  return owned(int, `${driver}(${name} => ${body.text}, ${start.text})`, (scope) => {
    const step = (value: Value) =>
      scope.nested((inner) => {
        inner.bind(name, cell(value));
        return body.run(inner);
      });
    return step(step(start.run(scope)));
  });
}
