/** Declarations of local variables. */
import { type Block, type Context, declaring, operand, type Variable } from '../context.ts';
import { cell, holdable, type Target } from '../model/code.ts';
import { int, type Type } from '../types.ts';

export function someType({ world: { random, types, rich } }: Context): Type {
  return random.pick([int, random.pick(types), ...random.several(3, 3, () => random.pick(rich))]);
}

export function declarationOf(
  context: Context,
  initial: Target,
  mutable: boolean,
  type = initial.type,
): Block & { readonly variable: Variable } {
  const { random, freshName } = context.world;
  const name = freshName('v');
  const value = mutable ? initial : holdable(initial);
  const shares = type.kind === 'array' || type.kind === 'class';
  // Only a path can be named again without running anything.
  const twin = shares && initial.supports ? (initial.twin ?? initial) : undefined;
  const variable = { name, type, mutable, twin };
  const written = type.kind === 'step' || random.chance(40) ? type.name : 'auto';
  return {
    text: `${mutable ? 'mut ' : ''}${written} ${name} = ${value.text};`,
    variable,
    context: declaring(context, variable),
    run: (scope) =>
      scope.bind(name, mutable ? scope.own(scope.take(value)) : cell(scope.hold(value))),
  };
}

/** `mutables` is the chance in a hundred that it is `mut`. */
export function declaration(context: Context, type = someType(context), mutables = 65): Block {
  return declarationOf(context, operand(context, type), context.world.random.chance(mutables));
}
