/** What the generator knows at a point of the program. */
import type { Edits } from './edits.ts';
import type { Features } from './features.ts';
import type { Expression, Ownership, Place, Scope, Statement, Target } from './model/code.ts';
import { texts } from './model/code.ts';
import type { Value } from './model/memory.ts';
import type { Random } from './random.ts';
import type { Field, Type, TypeOf } from './types.ts';

export interface Variable extends Field, Pick<Target, 'opens' | 'twin' | 'home'> {
  /** Where it does not follow from `mutable`, as for the `this` of a struct. */
  readonly ownership?: Ownership;
  /** Whether only its methods change it, although statements could. */
  readonly sealed?: boolean;
  /** Where it is not the name. */
  readonly text?: string;
}

export interface Callable {
  readonly name: string;
  readonly parameters: readonly Field[];
  /** For a recursive function, an argument before those: how many levels it may still go down. */
  readonly levels?: Expression;
  readonly result: Type;
  /** Whether it returns `(result | Failure)`. */
  readonly fallible: boolean;
  readonly receiver?: TypeOf<'class' | 'interface' | 'struct'>;
  /** Whether it sees the variables of its caller. */
  readonly nested?: boolean;
  /** Gives `undefined` for a failure. */
  invoke(caller: Scope, args: readonly Value[], receiver?: Place): Value | undefined;
}

/** The types of a program. */
export interface Types {
  /** Each is made of earlier ones, except that a class may refer to itself. */
  readonly types: readonly Type[];
  readonly numbers: readonly TypeOf<'scalar'>[];
  /** Those that are more than a number, of which most variables are. */
  readonly rich: readonly Type[];
  readonly subclasses: readonly TypeOf<'class'>[];
  /** `int delegate(int)`. */
  readonly closure: Type;
  /** `int delegate!(int)`, which only parameters and immutable variables have. */
  readonly step: Type;
  /** The class that destructors call back into. */
  readonly hub?: TypeOf<'class'>;
}

/** What all parts of one program share. */
export interface World extends Types {
  readonly random: Random;
  readonly features: Features;
  readonly edits: Edits;
  /** Makes a closure out of an `int`. */
  readonly adder: Callable;
  freshName(prefix: string): string;
  // Expressions and statements contain each other, so their makers reach one another through here.
  expression(context: Context, type: Type): Expression;
  block(context: Context, least: number, most: number): Block;
  /** Overwrites something in the context's focus, if there is anything. */
  disturbance(context: Context): Statement | undefined;
}

/** A statement, and the context after it if it declares something. */
export type Step = Statement & { readonly context?: Context };

/** Statements without braces, which leave their variables in the scope that they run in. */
export type Block = Statement & { readonly context: Context };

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
  /** What an unfinished operation is using, and statements here therefore like to overwrite. */
  readonly focus?: readonly Target[];
  /** Whether several threads run this code at once, so that it must not print. */
  readonly quiet?: boolean;
}

export function deeper(context: Context, changes: Partial<Context> = {}): Context {
  return { ...context, depth: context.depth - 1, ...changes };
}

/** For the body of a lambda, which no jump can leave. */
export function enclosed(context: Context): Context {
  return { ...context, returns: undefined, inLoop: false, hasElse: false };
}

export function declaring(context: Context, ...variables: readonly Variable[]): Context {
  return { ...context, variables: [...context.variables, ...variables] };
}

/** The places whose overwriting changes the value or frees it. */
export function dependencies(target: Target): Target[] {
  const named = target.locate && target.opens !== 'with';
  return [...(target.supports ?? []), ...(named ? [target] : [])];
}

/** For code that runs while these values are in use. */
export function using(context: Context, ...used: readonly Target[]): Context {
  const focus = used.flatMap(dependencies);
  return context.world.features.interference && focus.length > 0 ? { ...context, focus } : context;
}

/** An expression one level further down. */
export function operand(context: Context, type: Type): Target {
  return context.world.expression(deeper(context), type);
}

export function typesOfKind<Kind extends Type['kind']>(context: Context, kind: Kind) {
  return context.world.types.filter((type): type is TypeOf<Kind> => type.kind === kind);
}

export function read(variable: Variable): Target {
  const { name, type, mutable, sealed, ownership, text, opens, twin } = variable;
  const locate = mutable ? (scope: Scope) => scope.find(name) : undefined;
  return {
    type,
    text: text ?? name,
    ownership: ownership ?? (mutable ? 'volatile' : 'stable'),
    run: (scope) => scope.find(name).get(),
    ...(sealed ? { locateReceiver: locate } : { locate }),
    supports: [],
    home: opens ? variable.home : 'frame',
    opens,
    twin,
  };
}

/** Makes each statement in the context that the one before it leaves. */
export function sequence(
  start: Context,
  makers: readonly ((context: Context) => Step | undefined)[],
): Block {
  let context = start;
  const steps = makers.flatMap((make) => {
    const step = make(context);
    if (!step) return [];
    context = step.context ?? context;
    return [step.context ? step : start.world.edits.optional(step)];
  });
  return {
    text: texts(steps, '\n'),
    context,
    run: (scope) => {
      for (const step of steps) step.run(scope);
    },
  };
}
