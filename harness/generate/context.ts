/** What the generator knows at a point of the program. */
import { type Expression, owned, type Place, type Scope } from './code.ts';
import type { Value } from './memory.ts';
import type { Random } from './random.ts';
import type { Field, Type, TypeOf } from './types.ts';

export interface Variable extends Field {
  /** A field of `this` in a method of a struct, which is neither stable nor a plain variable. */
  readonly fragile?: boolean;
}

export interface Callable {
  readonly name: string;
  readonly parameters: readonly Field[];
  readonly result: Type;
  /** Whether it returns `(result | Failure)`. */
  readonly fallible: boolean;
  readonly receiver?: TypeOf<'class' | 'struct'>;
  /** Gives `undefined` for a failure. */
  invoke(caller: Scope, args: readonly Value[], receiver?: Place): Value | undefined;
}

/** What all parts of one program share. */
export interface World {
  readonly random: Random;
  /** Each is made of earlier ones, except that a class may refer to itself. */
  readonly types: readonly Type[];
  readonly subclasses: readonly TypeOf<'class'>[];
  freshName(prefix: string): string;
  // Expressions and statements contain each other, so their makers reach one another through here.
  expression(context: Context, type: Type): Expression;
  block(context: Context, least: number, most: number): Block;
}

export interface Block {
  /** The statements, without braces. */
  readonly text: string;
  /** The context after the last statement. */
  readonly context: Context;
  /** Leaves its variables in `scope`. */
  run(scope: Scope): void;
}

export interface Context {
  readonly world: World;
  readonly variables: readonly Variable[];
  readonly callables: readonly Callable[];
  /** How many more levels of expressions and statements may nest. */
  readonly depth: number;
  /** Of the function that `return` leaves; absent where there must be no `return`. */
  readonly returns?: Pick<Callable, 'result' | 'fallible'>;
  readonly inLoop?: boolean;
  readonly hasElse?: boolean;
}

export function deeper(context: Context, changes: Partial<Context> = {}): Context {
  return { ...context, depth: context.depth - 1, ...changes };
}

export function declaring(context: Context, ...variables: readonly Variable[]): Context {
  return { ...context, variables: [...context.variables, ...variables] };
}

/** An expression one level further down. */
export function operand(context: Context, type: Type): Expression {
  return context.world.expression(deeper(context), type);
}

export function typesOfKind<Kind extends Type['kind']>(context: Context, kind: Kind) {
  return context.world.types.filter((type): type is TypeOf<Kind> => type.kind === kind);
}

export function read({ name, type, mutable, fragile }: Variable): Expression {
  const ownership = fragile ? 'fragile' : mutable ? 'volatile' : 'stable';
  return { ...owned(type, name, (scope) => scope.find(name).get()), ownership };
}
