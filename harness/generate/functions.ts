/** Declarations of functions, methods and closures. */
import { failure } from './calls.ts';
import { catching, cell, type Place, Scope, type Statement, slot, texts } from './code.ts';
import { type Callable, type Context, declaring, deeper, operand, read } from './context.ts';
import { as, type Value } from './memory.ts';
import { observation } from './observations.ts';
import { partOf } from './parts.ts';
import { closure, type Field, int, type TypeOf } from './types.ts';

type Signature = Omit<Callable, 'invoke'>;

export interface Declared {
  readonly text: string;
  readonly callable: Callable;
}

function parameters({ world: { random, types, freshName } }: Context, most: number): Field[] {
  return random.several(0, most, () => ({
    name: freshName('p'),
    type: random.pick([int, random.pick(types), random.pick(types.slice(7))]),
    mutable: random.chance(30),
  }));
}

function signature(context: Context): Signature {
  const { random, types, freshName } = context.world;
  // Which member of `(result | Failure)` a sum would become is beside the point here.
  const result = random.pick([int, random.pick(types), random.pick(types.slice(7))]);
  const fallible = result.kind !== 'sum' && random.chance(30);
  return { name: freshName('f'), parameters: parameters(context, 3), result, fallible };
}

function head({ name, parameters, result, fallible }: Signature): string {
  const list = parameters.map(
    (each) => `${each.mutable ? 'mut ' : ''}${each.type.name} ${each.name}`,
  );
  return `${fallible ? `(${result.name} | Failure)` : result.name} ${name}(${list.join(', ')})`;
}

/** A function with a random body, which runs in a scope inside `outer`. */
function define(context: Context, declared: Signature, prologue: readonly Statement[] = []) {
  const inside = { ...context, returns: declared, inLoop: false, hasElse: false };
  const block = context.world.block(
    declaring(inside, ...declared.parameters),
    1,
    context.depth + 1,
  );
  const value = operand(block.context, declared.result);
  const body = (scope: Scope, args: readonly Value[]) => {
    for (const [at, { name, mutable }] of declared.parameters.entries()) {
      scope.bind(name, mutable ? scope.own(scope.memory.copy(args[at])) : cell(args[at]));
    }
    for (const step of [...prologue, block]) step.run(scope);
    return scope.take(value);
  };
  return {
    text: `${head(declared)} {\n${texts([...prologue, block], '\n')}\nreturn ${value.text};\n}`,
    run: (outer: Scope, args: readonly Value[]): Value | undefined => {
      const enter = () => outer.nested((scope) => body(scope, args));
      const result = catching('return', enter, (returned) => returned);
      return result === failure ? undefined : result;
    },
  };
}

export function freeFunction(context: Context): Declared {
  const declared = signature(context);
  const { text, run } = define(context, declared);
  const invoke = (caller: Scope, args: readonly Value[]) => run(new Scope(caller.memory), args);
  return { text, callable: { ...declared, invoke } };
}

export function nestedFunction(context: Context): Statement & { readonly context: Context } {
  const declared = signature(context);
  const { text, run } = define(deeper(context), declared);
  // No name is used twice, and the function cannot escape, so that any caller sees its variables.
  const callable = { ...declared, invoke: run };
  return {
    text,
    context: { ...context, callables: [...context.callables, callable] },
    run: () => {},
  };
}

/** A virtual method, with one text for the class and one for each subclass. */
export function virtualMethod(context: Context, base: TypeOf<'class'>) {
  const declared = { ...signature(context), receiver: base };
  const classes = [base, ...context.world.subclasses.filter((each) => each.base === base)];
  const inside = deeper(context);
  const bodies = classes.map((owner) => {
    const added = owner.fields.slice(base.fields.length);
    const self = read({ name: 'this', type: owner });
    const shown = added.map((field) => observation(inside, partOf(inside, self, field)));
    // In a subclass `this` has another type, so the body works on a variable of the base type.
    const name = context.world.freshName('self');
    const alias: Statement = {
      text: `${base.name} ${name} = this;`,
      run: (scope) => scope.bind(name, scope.find('this')),
    };
    const seen = declaring(inside, { name, type: base });
    return { owner, ...define(seen, declared, [alias, ...shown]) };
  });
  const invoke = (caller: Scope, args: readonly Value[], receiver: Place = cell(null)) => {
    const scope = new Scope(caller.memory);
    scope.bind('this', receiver);
    const { objectClass = base } = as('block', receiver.get());
    return bodies[classes.indexOf(objectClass)].run(scope, args);
  };
  return { bodies, callable: { ...declared, invoke } };
}

export function structMethod(context: Context, owner: TypeOf<'struct'>): Declared {
  const declared = { ...signature(context), receiver: owner };
  const self = { name: 'this', type: owner, mutable: true, fragile: true };
  const { text, run } = define(declaring(deeper(context), self), declared);
  const invoke = (caller: Scope, args: readonly Value[], receiver: Place = cell(null)) => {
    const scope = new Scope(caller.memory);
    scope.bind('this', receiver);
    return run(scope, args);
  };
  return { text, callable: { ...declared, invoke } };
}

/** A function that returns a closure over its parameters, all of which the closure uses. */
export function closureFactory(context: Context): Declared {
  const { freshName } = context.world;
  const captured = parameters(context, 3);
  const declared = {
    name: freshName('make'),
    parameters: captured,
    result: closure,
    fallible: false,
  };
  const inside = declaring(deeper(context), ...captured);
  const inner = {
    name: 'step',
    parameters: [{ name: 'n', type: int }],
    result: int,
    fallible: false,
  };
  const body = define(
    inside,
    inner,
    captured.map((each) => observation(inside, read(each))),
  );
  const invoke = ({ memory }: Scope, args: readonly Value[]) =>
    new Scope(memory).nested((scope) => {
      const values = args.map((value, at) =>
        captured[at].mutable ? scope.own(memory.copy(value)).get() : value,
      );
      const items = memory.copyAll(values.toReversed());
      const frame = new Scope(memory);
      for (const [at, { name }] of captured.toReversed().entries())
        frame.bind(name, slot(items, at));
      return memory.allocate({ items, call: (argument) => body.run(frame, [argument]) ?? null });
    });
  const text = `${head(declared)} {\n${body.text}\nreturn new &step;\n}`;
  return { text, callable: { ...declared, invoke } };
}
