/** Methods and constructors with random bodies. */

import {
  type Callable,
  type Context,
  declaring,
  deeper,
  dependencies,
  read,
  sequence,
  type Variable,
} from '../context.ts';
import { fieldParameters } from '../declarations.ts';
import { partOf, somePart } from '../expressions/parts.ts';
import { cell, type Place, Scope } from '../model/code.ts';
import { as, leadsToSharedThis, Unsuitable, type Value } from '../model/memory.ts';
import { disturbances, lending } from '../statements/interference.ts';
import { observation } from '../statements/observations.ts';
import { int, type Type, type TypeOf } from '../types.ts';
import { define, head, type Signature, signature, stepSignature } from './functions.ts';

/** What one callable adds to the declarations of types. */
export interface Members {
  readonly callable: Callable;
  readonly members: readonly { readonly owner: Type; readonly text: string }[];
}

export function scopeOfMethod({ memory }: Scope, receiver: Place = cell(null)): Scope {
  const scope = new Scope(memory);
  scope.bind('this', receiver);
  return scope;
}

/** In a subclass, `this` is used as the base, which is the type that all other code knows. */
export function selfOf(type: TypeOf<'class' | 'struct'>): Variable {
  if (type.kind === 'struct') {
    const ownership = type.traced ? 'fragile' : 'volatile';
    return { name: 'this', type, mutable: true, ownership, opens: 'this' };
  }
  const text = type.base && `(cast(${type.base.name}) this)`;
  return { name: 'this', type: type.base ?? type, text, opens: 'this' };
}

function methodSignature(context: Context, owner: Type): Signature {
  const { random, features } = context.world;
  const first = !context.callables.some(({ receiver }) => receiver === owner);
  const asDelegate = first && (features.delegates || features.closures) && random.chance(75);
  return (asDelegate ? stepSignature : signature)(context);
}

export function structMethod(context: Context, owner: TypeOf<'struct'>): Members {
  const callable: Callable = {
    ...methodSignature(context, owner),
    receiver: owner,
    invoke: (caller, args, self) => {
      const result = run(scopeOfMethod(caller, self), args);
      if (self && leadsToSharedThis(self.get()))
        throw new Unsuitable('a struct keeps itself alive');
      return result;
    },
  };
  const later = context.callables.some(({ receiver }) => receiver === owner);
  const self = { ...selfOf(owner), sealed: later && context.world.random.chance(50) };
  const { text, run } = define(declaring(deeper(context), self), callable, [
    (inside) => (later ? lending(inside) : undefined),
  ]);
  return { callable, members: [{ owner, text }] };
}

/** A method of a class or an interface. Each base class has a body, and most subclasses. */
export function virtualMethod(context: Context, receiver: TypeOf<'class' | 'interface'>): Members {
  const { random, subclasses } = context.world;
  const bases = receiver.kind === 'class' ? [receiver] : receiver.classes;
  const overriding = subclasses.filter(
    ({ base }) => base && bases.includes(base) && random.chance(60),
  );
  const callable: Callable = {
    ...methodSignature(context, receiver),
    receiver,
    invoke: (caller, args, self) => {
      const { objectClass } = as('block', self?.get() ?? null);
      const found = bodies.findLast(({ owner }) =>
        [objectClass, objectClass?.base].includes(owner),
      );
      return found?.run(scopeOfMethod(caller, self), args);
    },
  };
  const bodies = [...bases, ...overriding].map((owner) => {
    const added = owner.base ? owner.fields.slice(owner.base.fields.length) : [];
    const shown = added.map(
      (field) => (inside: Context) =>
        observation(inside, partOf(inside, read({ name: 'this', type: owner }), field)),
    );
    const { text, run } = define(declaring(deeper(context), selfOf(owner)), callable, shown);
    return { owner, run, text: owner === receiver ? text : `override ${text}` };
  });
  const listed =
    receiver.kind === 'interface' ? [{ owner: receiver, text: `${head(callable)};` }] : [];
  return { callable, members: [...listed, ...bodies] };
}

/**
 * A constructor that stores all fields and then works on them, also through methods and the
 * delegates that it gives to those. Its extra parameter tells it from the plain one.
 */
export function constructorOf(context: Context, owner: TypeOf<'class' | 'struct'>): Members {
  const { freshName, block } = context.world;
  const extra = { name: freshName('p'), type: int };
  const self: Variable = { ...selfOf(owner), ownership: owner.traced ? 'fragile' : 'volatile' };
  const start = declaring(deeper(context), self, extra);
  const focus = dependencies(somePart(start, read(self)));
  const body = sequence({ ...start, focus }, [
    (inside) => lending(inside) ?? disturbances(inside),
    (inside) => block(inside, 0, 1),
  ]);
  const invoke = (caller: Scope, args: readonly Value[]) => {
    const items = caller.memory.copyAll(args.slice(0, -1));
    const made = cell(
      owner.kind === 'struct'
        ? { kind: 'fields', type: owner, items }
        : caller.memory.allocate({ items, objectClass: owner }),
    );
    const scope = scopeOfMethod(caller, made);
    scope.bind(extra.name, cell(args[items.length]));
    scope.nested(body.run);
    return made.get();
  };
  const list = [...fieldParameters(owner.fields), `int ${extra.name}`];
  return {
    callable: {
      name: owner.kind === 'class' ? `new ${owner.name}` : owner.name,
      parameters: [...owner.fields, extra],
      result: owner,
      fallible: false,
      invoke,
    },
    members: [{ owner, text: `this(${list.join(', ')}) {\n${body.text}\n}` }],
  };
}
