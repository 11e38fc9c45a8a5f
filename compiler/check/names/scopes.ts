// Scopes and name lookup. A scope is an immutable chain: each declaration adds a link.

import type { Span } from '../../source/file.ts';
import type { Context, Variable } from '../core/context.ts';
import { memberOf } from '../core/doors.ts';
import type { Entity } from '../core/entities.ts';
import { failure, read } from '../core/nodes.ts';
import type { Fn } from '../typed/declarations.ts';
import {
  boolType,
  bottomType,
  charType,
  doubleType,
  floatType,
  intType,
  longType,
  nullType,
  shortType,
  type Type,
  ubyteType,
  voidType,
} from '../typed/types.ts';

/** Why a name is wanted. `uniformCall` skips `this`; `template` skips an instance's own name. */
export type Purpose = 'any' | 'type' | 'uniformCall' | 'template';

export interface Query {
  readonly name: string;
  readonly purpose: Purpose;
  /** Where the name is used. */
  readonly context: Context;
  readonly span: Span;
}

export interface Scope {
  readonly parent: Scope | undefined;
  /** Set if the link declares just this name, which spares asking it about others. */
  readonly name: string | undefined;
  readonly variable?: Variable | undefined;
  find(query: Query): Entity | undefined;
  /** Asked only when no link finds the name, for what must not hide an outer declaration. */
  readonly findLast?: ((query: Query) => Entity | undefined) | undefined;
  /** The type whose members it puts in scope. */
  readonly exposes?: Type | undefined;
  /** For suggestions. */
  readonly names?: (() => Iterable<string>) | undefined;
}

export const primitiveTypes: ReadonlyMap<string, Type> = new Map<string, Type>([
  ['void', voidType],
  ['bool', boolType],
  ['char', charType],
  ['ubyte', ubyteType],
  ['short', shortType],
  ['int', intType],
  ['long', longType],
  ['float', floatType],
  ['double', doubleType],
  ['size_t', longType],
  ['nullptr_t', nullType],
  ['bottom', bottomType],
]);

const primitiveEntities = new Map(
  [...primitiveTypes].map(([name, type]) => [name, { kind: 'type', type } as const]),
);

export function primitiveNamed(name: string, span: Span): Entity | undefined {
  const entity = primitiveEntities.get(name);
  if (entity) return entity;
  return name === 'unreachable' ? failure('unreachable', span) : undefined;
}

/** Looks among declared names only. */
export function lookUp(query: Query, from: Scope = query.context.scope): Entity | undefined {
  const { name } = query;
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    const declared = scope.name;
    if (declared !== undefined && declared !== name) continue;
    const found = scope.find(query);
    if (found) return found;
  }
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    const found = scope.findLast?.(query);
    if (found) return found;
  }
  return undefined;
}

/** As `lookUp` from the scope of `context`, but quicker for a variable of the current function. */
export function lookUpName(
  context: Context,
  name: string,
  purpose: Purpose,
  span: Span,
): Entity | undefined {
  let { scope } = context;
  let declared = scope.name;
  while (declared !== name && declared !== undefined && scope.parent) {
    scope = scope.parent;
    declared = scope.name;
  }
  const variable = declared === name && purpose !== 'type' ? scope.variable : undefined;
  if (variable !== undefined && variable.owner === context.fn) return read(variable, span);
  return lookUp({ name, purpose, context, span }, scope);
}

export function bind(parent: Scope, name: string, find: Scope['find']): Scope {
  return { parent, name, variable: undefined, find };
}

/** A link that can have any name. All of them have one shape, which keeps lookup fast. */
export function openScope(
  parent: Scope | undefined,
  { variable, find, findLast, names, exposes }: Omit<Scope, 'parent' | 'name'>,
): Scope {
  return { parent, name: undefined, variable, find, findLast, names, exposes };
}

/** Whether code at `context` runs with the frame of `owner` at hand. A struct's method does not. */
export function reaches(context: Context, owner: Fn): boolean {
  if (context.unevaluated) return true;
  for (let fn: Fn | undefined = context.fn; fn; fn = fn.parent) if (fn === owner) return true;
  return false;
}

/** A variable without a name puts its members in scope instead. */
export function bindVariable(parent: Scope, variable: Variable): Scope {
  const { name } = variable;
  if (name === '')
    return openScope(parent, { variable, find: exposeMembers(parent, variable).find });
  return { parent, name, variable, find: findVariable };
}

function findVariable(this: Scope, { purpose, context, span }: Query): Entity | undefined {
  const { variable } = this;
  if (!variable || purpose === 'type' || !reaches(context, variable.owner)) return undefined;
  return read(variable, span);
}

export function exposeMembers(parent: Scope, variable: Variable): Scope {
  return openScope(parent, {
    exposes: variable.type,
    find({ name, purpose, context, span }) {
      if (!reaches(context, variable.owner)) return undefined;
      const member = memberOf(context, read(variable, span), name, span, true);
      if (purpose === 'type' && member?.kind !== 'type') return undefined;
      return member;
    },
  });
}

/** Latest first, through all enclosing functions. */
export function* variablesIn(from: Scope): Generator<Variable> {
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    if (scope.variable) yield scope.variable;
  }
}
