// What a piece of syntax can denote: a value, a type, or something to call.

import { fail, type Related } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type { FunctionSymbol } from '../declarations/functions.ts';
import type { Template } from '../declarations/templates.ts';
import type { Expr } from '../typed/tree.ts';
import { distinctTypeNames, typeName } from '../typed/type-names.ts';
import type { Type } from '../typed/types.ts';
import type { Context } from './context.ts';

export interface Argument {
  readonly name: string | undefined;
  readonly value: Expr;
}

export interface TypeEntity {
  readonly kind: 'type';
  readonly type: Type;
}

export type Candidate = FunctionSymbol | Template;

/** The functions, methods or templates of one name. */
export interface Overloads {
  readonly kind: 'overloads';
  readonly name: string;
  readonly candidates: readonly Candidate[];
  readonly receiver?: Expr | undefined;
  /** Reached through `super`, so not dispatched. */
  readonly direct?: boolean;
  /** The first of a template's arguments; the call supplies the rest. */
  readonly typeArguments?: readonly Type[];
  /** What to try if no candidate fits: inherited methods, or the template of an instance. */
  readonly otherwise?: (() => Overloads | undefined) | undefined;
}

/** A callable with rules of its own, such as `map.get`. */
export interface Builtin {
  readonly kind: 'builtin';
  readonly name: string;
  /** Absent if they depend on the arguments. */
  readonly params?: readonly Type[];
  readonly result?: Type;
  call(context: Context, args: readonly Argument[], span: Span): Expr;
  /** `&name`, if it can stand for a function. */
  address?(span: Span): Expr;
}

/** `first.f`, where `f` is no member: a call of `target` that may get more arguments. */
export interface UniformCall {
  readonly kind: 'uniformCall';
  readonly target: Entity;
  readonly first: Expr;
  readonly nameSpan: Span;
  /** What `first.f` means if `target` cannot take `first`: the `length` of a map, say. */
  readonly otherwise?: Expr | undefined;
}

export type Entity = Expr | TypeEntity | Overloads | Builtin | UniformCall;

export function isExpr(entity: Entity): entity is Expr {
  const { kind } = entity;
  return kind !== 'type' && kind !== 'overloads' && kind !== 'builtin' && kind !== 'uniformCall';
}

export function typeEntity(type: Type): TypeEntity {
  return { kind: 'type', type };
}

export function overloadsOf(
  name: string,
  candidates: readonly Candidate[],
  receiver?: Expr,
  otherwise?: Overloads['otherwise'],
): Overloads {
  return { kind: 'overloads', name, candidates, receiver, otherwise };
}

/** A symbol is a type and a value at once. */
export function asType(entity: Entity): Type | undefined {
  if (entity.kind === 'type') return entity.type;
  return entity.kind === 'zero' && entity.type.kind === 'symbol' ? entity.type : undefined;
}

export function expectType(entity: Entity, span: Span): Type {
  const type = asType(entity);
  if (type) return type;
  if (entity.kind === 'overloads' && entity.candidates[0]?.kind === 'template') {
    fail(span, `\`${entity.name}\` is a template, and needs its type arguments`, {
      help: [`write \`${entity.name}!T\` or \`${entity.name}!(A, B)\``],
    });
  }
  fail(span, `expected a type, but this is ${describeEntity(entity)}`);
}

export function describeEntity(entity: Entity): string {
  switch (entity.kind) {
    case 'type':
      return `the type ${quoted(entity.type)}`;
    case 'overloads':
    case 'builtin':
      return `the function \`${entity.name}\``;
    case 'uniformCall':
      return 'a call';
    default:
      return `a value of type ${quoted(entity.type)}`;
  }
}

export function quoted(type: Type): string {
  return `\`${typeName(type)}\``;
}

/** For a message that names both, which may be or hold different types of one name. */
export function quotedApart(first: Type, second: Type): string[] {
  return distinctTypeNames([first, second]).map((name) => `\`${name}\``);
}

export function declaredHere({ name, span }: { name: string; span: Span }): Related[] {
  return [{ span, message: `\`${name}\` is declared here` }];
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
