/** Lambdas, heap closures and delegates of methods. All of them take an `int` and give one. */
import {
  type Callable,
  type Context,
  declaring,
  deeper,
  enclosed,
  operand,
  read,
  sequence,
  using,
  type Variable,
} from '../context.ts';
import {
  cell,
  type Expression,
  owned,
  type Place,
  Scope,
  slot,
  steady,
  type Target,
} from '../model/code.ts';
import { Unsuitable, type Value } from '../model/memory.ts';
import type { Option } from '../random.ts';
import { observation } from '../statements/observations.ts';
import { bool, int, type Type } from '../types.ts';
import { delegateCall, enterReceiver, receiverOf } from './calls.ts';
import { memberText, pathTo, somePart } from './parts.ts';

export interface Lambda {
  readonly text: string;
  /** `outer` has the variables that it sees. */
  run(outer: Scope, argument: Value): Value;
}

/** It likes to overwrite what is in focus, and to show a part of one of the variables `shown`. */
export function lambda(context: Context, shown: readonly Variable[] = []): Lambda {
  const { world } = context;
  const name = world.freshName('n');
  const start = declaring(enclosed(deeper(context)), { name, type: int });
  const block = sequence(start, [
    (inside) => (world.random.chance(80) ? world.disturbance(inside) : undefined),
    (inside) =>
      world.random.from(shown, (each) => observation(inside, somePart(inside, read(each)))),
    (inside) =>
      inside.depth > 0 && world.random.chance(30) ? world.block(inside, 1, 1) : undefined,
  ]);
  const result = world.expression(block.context, int);
  return {
    text: block.text
      ? `(${name}) {\n${block.text}\nreturn ${result.text};\n}`
      : `${name} => ${result.text}`,
    run: (outer, argument) =>
      outer.nested((inner) => {
        inner.bind(name, cell(argument));
        block.run(inner);
        return result.run(inner);
      }),
  };
}

/** A `delegate!` that works on the variables of the scope in which it is evaluated. */
export function frameDelegate(context: Context, { text, run }: Lambda): Expression {
  return owned(context.world.step, text, (scope) =>
    scope.memory.allocate({ items: [], call: (argument) => run(scope, argument) }),
  );
}

export function isStep({ parameters, result, fallible, levels }: Callable): boolean {
  const [first] = parameters;
  const plain = !fallible && !levels && parameters.length === 1;
  return plain && result === int && first.type === int && !first.mutable;
}

function nestedSteps({ callables }: Context): Lambda[] {
  return callables
    .filter((each) => each.nested && isStep(each))
    .map(({ name, invoke }) => ({
      text: `&${name}`,
      run: (outer, argument) => invoke(outer, [argument]) ?? null,
    }));
}

/** `&f` of a function of the module converts to either kind of delegate. */
function functionDelegate({ callables, world }: Context, bare = false): Expression | undefined {
  if (!world.features.shorthands) return undefined;
  const free = callables.filter((each) => !each.nested && !each.receiver && isStep(each));
  const text = (name: string) => (bare ? `(&${name})` : `(cast(Closure) &${name})`);
  return world.random.from(free, ({ name, invoke }) =>
    owned(world.closure, text(name), (scope) =>
      scope.memory.allocate({ items: [], call: (argument) => invoke(scope, [argument]) ?? null }),
    ),
  );
}

function methodSteps({ callables }: Context, ofStruct: boolean): Callable[] {
  return callables.filter(
    (each) => each.receiver && (each.receiver.kind === 'struct') === ofStruct && isStep(each),
  );
}

/** `&value.method` points to the struct where it is. */
function structDelegate(context: Context): Target | undefined {
  return context.world.random.from(methodSteps(context, true), ({ receiver, name, invoke }) => {
    const value = receiver && pathTo(context, receiver);
    if (!value || !(value.locate || (value.opens && value.locateReceiver))) return undefined;
    const made = owned(context.world.step, `(&${memberText(context, value, name)})`, (scope) => {
      const self = enterReceiver(scope, value);
      const call = (argument: Value) => invoke(scope, [argument], self) ?? null;
      return scope.memory.allocate({ items: [], call });
    });
    return { ...made, supports: value.supports };
  });
}

function objectDelegate(context: Context): Expression | undefined {
  return context.world.random.from(methodSteps(context, false), ({ receiver, name, invoke }) => {
    const object = receiver && receiverOf(context, receiver);
    if (!object) return undefined;
    return owned(context.world.closure, `(&${memberText(context, object, name)})`, (scope) => {
      const self = scope.take(object);
      const call = (argument: Value) => invoke(scope, [argument], cell(self)) ?? null;
      return scope.memory.allocate({ items: [self], call });
    });
  });
}

function eitherDelegate(context: Context): Target | undefined {
  const [a, b] = [structDelegate(context), structDelegate(context)];
  if (!a || !b) return undefined;
  const test = operand({ ...context, hasElse: false }, bool);
  const text = `(${a.text} if ${test.text} else ${b.text})`;
  const chosen = owned(a.type, text, (scope) => (test.run(scope) ? a : b).run(scope));
  return { ...chosen, supports: [a, b].flatMap(({ supports = [] }) => supports) };
}

/** Anything that converts to a `delegate!`. */
export function step(context: Context): Expression {
  const { random, features, closure } = context.world;
  const variables = context.variables.filter(({ type }) => type.kind === 'step');
  return random.choose<Expression>([
    [context.focus ? 8 : 3, () => frameDelegate(context, lambda(context))],
    [2, () => random.from(variables, read)],
    [3, () => random.from(nestedSteps(context), (each) => frameDelegate(context, each))],
    [3, () => functionDelegate(context, true)],
    [8, () => structDelegate(context)],
    [context.depth > 0 ? 6 : 0, () => eitherDelegate(context)],
    [context.depth > 0 ? 2 : 0, () => objectDelegate(context)],
    [features.closures ? 2 : 0, () => steady(operand(context, closure))],
  ]);
}

/**
 * A closure shares the `this` of a method and copies that of a constructor. The model cannot keep
 * such a struct alive, so it is used only while both would be the same.
 */
function unchanged(original: Place): Place {
  const value = original.get();
  const refuse = () => {
    throw new Unsuitable('a closure could tell whether it has a copy of a struct');
  };
  return { get: () => (original.get() === value ? value : refuse()), set: refuse };
}

const liesInThis = ({ opens, home, type }: Variable) => opens && !home && type.kind !== 'class';

/** What the code of a heap closure may use. Nothing, if its copies could show. */
export function closureContext(context: Context): Context | undefined {
  if (context.variables.some(({ type }) => type.traced)) return undefined;
  const usable = context.variables.filter(({ type }) => type.kind !== 'step');
  // A nested function could use a `delegate!`, which a closure must not.
  const nestedToo = usable.length === context.variables.length;
  return {
    ...context,
    focus: undefined,
    callables: context.callables.filter(({ nested }) => nestedToo || !nested),
    variables: usable.map((each) => ({
      ...each,
      twin: undefined,
      ...(liesInThis(each) ? { mutable: false, ownership: 'volatile' } : {}),
    })),
  };
}

/** `new` in front of a lambda or of `&nested`, with copies of the variables of `inside`. */
export function onHeap(inside: Context, { text, run }: Lambda): Expression {
  const { closure } = inside.world;
  return owned(closure, `(cast(${closure.name}) (new ${text}))`, (scope) => {
    const frame = new Scope(scope.memory);
    const items: Value[] = [];
    for (const variable of inside.variables) {
      const original = scope.find(variable.name);
      // The subject of a `with` is shared if it lies in an object or an array.
      const shared = variable.home === 'heap' ? original.holder?.block : undefined;
      const at = items.push(scope.memory.copy(shared ?? original.get())) - 1;
      const own = liesInThis(variable) ? unchanged(original) : slot(items, at);
      frame.bind(variable.name, shared ? original : own);
    }
    const sharesThis = inside.variables.some(liesInThis);
    return scope.memory.allocate({ items, sharesThis, call: (argument) => run(frame, argument) });
  });
}

export function heapClosure(context: Context): Expression | undefined {
  const inside = closureContext(context);
  if (!inside) return undefined;
  const { random } = context.world;
  const opened = inside.variables.filter(({ opens }) => opens);
  const shown = opened.length > 0 ? opened : inside.variables;
  const named = random.chance(40) && random.from(nestedSteps(inside), (each) => each);
  return onHeap(inside, named || lambda(inside, shown));
}

export function closureOptions(context: Context): Option<Expression>[] {
  return [
    [context.depth >= 0 ? 20 : 0, () => heapClosure(context)],
    [context.depth > 0 ? 8 : 0, () => objectDelegate(context)],
    [4, () => functionDelegate(context)],
  ];
}

/** Passes a lambda, which sees the variables around it, to a template. */
function templateCall(context: Context): Expression {
  const [{ text, run }, start] = [lambda(context), operand(context, int)];
  return owned(int, `twice(${text}, ${start.text})`, (scope) =>
    run(scope, run(scope, start.run(scope))),
  );
}

export function delegateCallOptions(context: Context): Option<Expression>[] {
  const { features, closure, step: stepType } = context.world;
  const calling = (callee?: Expression) =>
    callee && delegateCall(callee, operand(using(context, callee), int));
  const at = (type: Type) => pathTo(context, type);
  return [
    [features.closures ? 3 : 0, () => calling(at(closure) ?? operand(context, closure))],
    [8, () => calling(at(stepType))],
    [features.delegates ? 1 : 0, () => templateCall(context)],
  ];
}
