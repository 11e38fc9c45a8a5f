// `base.name`: members of values and of types, and the fallback on free functions.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { toValue } from '../calls/calls.ts';
import { superMethods } from '../calls/construction.ts';
import { type Context, failSilently } from '../core/context.ts';
import { checkEntity } from '../core/doors.ts';
import { type Entity, quoted, type TypeEntity } from '../core/entities.ts';
import { behaviourOf } from '../core/macro-hooks.ts';
import { integer } from '../core/nodes.ts';
import { memberByMacro } from '../declarations/c-records.ts';
import { objectMember, staticMember } from '../declarations/class-members.ts';
import { classOf } from '../declarations/classes.ts';
import { privateAlias, recordMember } from '../declarations/struct-members.ts';
import { RecordSymbol } from '../declarations/structs.ts';
import { lookUp } from '../names/scopes.ts';
import type { Expr } from '../typed/tree.ts';
import { intType, longType, stringType, type Type } from '../typed/types.ts';
import { arrayMember } from './arrays.ts';
import { mapMember, mapProperty, mapTypeMember } from './maps.ts';
import { missingMemberHelp } from './unknown-names.ts';
import { vectorMember } from './vectors.ts';

/** The accessible member, through any pointers. `bare` says that no dot is written. */
export function memberOf(
  context: Context,
  base: Expr,
  name: string,
  span: Span,
  bare = false,
): Entity | undefined {
  const { type } = base;
  if (type instanceof RecordSymbol && !behaviourOf(type))
    return recordMember(context, type, base, name, span, bare);
  switch (type.kind) {
    case 'pointer': {
      const target: Expr = { kind: 'dereference', type: type.target, span, operand: base };
      return memberOf(context, target, name, span, bare);
    }
    case 'tuple': {
      const index = type.fields.findIndex((field) => field.name === name);
      const field = type.fields[index];
      return field && { kind: 'field', type: field.type, span, base, index };
    }
    case 'object':
      return objectMember(context, base, type.decl, name, span);
    case 'array':
      return arrayMember(base, type, name, span);
    case 'map':
      return mapMember(base, type, name, span);
    case 'vector':
      return vectorMember(base, type, name, span);
    case 'enum':
      return name === 'toString'
        ? { kind: 'format', type: stringType, span, parts: [base] }
        : undefined;
    default:
      return behaviourOf(type)?.member(context, base, name, span);
  }
}

export function typeMember(
  context: Context,
  type: Type,
  name: string,
  span: Span,
): Entity | undefined {
  if (type instanceof RecordSymbol && !behaviourOf(type))
    return recordMember(context, type, undefined, name, span, false);
  switch (type.kind) {
    case 'integer': {
      if ((type !== intType && type !== longType) || (name !== 'min' && name !== 'max'))
        return undefined;
      const limit = 1n << BigInt(type.bits - 1);
      return {
        kind: 'integer',
        type,
        span,
        value: name === 'min' ? -limit : limit - 1n,
        literal: true,
      };
    }
    case 'enum':
      return type.entries.includes(name)
        ? integer(type, type.entries.indexOf(name), span)
        : undefined;
    case 'object':
      return staticMember(context, classOf(type.decl), name, span);
    case 'map':
      return mapTypeMember(type, name);
    default:
      return behaviourOf(type)?.member(context, undefined, name, span);
  }
}

export function checkMember(context: Context, node: syntax.Member): Entity {
  if (node.base.kind === 'super') return superMember(context, node);
  return accessMember(context, checkBase(context, node.base), node.name, node.span);
}

function superMember(context: Context, { name, span }: syntax.Member): Entity {
  const resolve = () =>
    name.text === '' ? failSilently() : superMethods(context, name.text, span);
  return context.checker.observer?.member(context, undefined, name, span, resolve) ?? resolve();
}

/** What stands before a dot: a type or a value. */
export function checkBase(context: Context, node: syntax.Expression): Expr | TypeEntity {
  const entity = checkEntity(context, node);
  return entity.kind === 'type' ? entity : toValue(context, entity, node.span);
}

export function accessMember(
  context: Context,
  base: Expr | TypeEntity,
  name: syntax.Name,
  span: Span,
): Entity {
  const { observer } = context.checker;
  if (!observer) return findMember(context, base, name, span);
  const resolve = findMember.bind(undefined, context, base, name, span);
  return observer.member(context, base, name, span, resolve);
}

function findMember(
  context: Context,
  base: Expr | TypeEntity,
  name: syntax.Name,
  span: Span,
): Entity {
  if (name.text === '') failSilently();
  const ofType = base.kind === 'type';
  const found = ofType
    ? typeMember(context, base.type, name.text, span)
    : (findMemberOrFunction(context, base, name, span) ??
      memberByMacro(context, base, name.text, span) ??
      (base.type instanceof RecordSymbol
        ? privateAlias(context, base.type, base, name.text, span)
        : undefined));
  if (found) return found;
  const subject = ofType ? `the type ${quoted(base.type)}` : quoted(base.type);
  const { problem, ...details } = missingMemberHelp(context, base.type, name, ofType);
  fail(name.span, problem ?? `${subject} has no member \`${name.text}\``, details);
}

export function findMemberOrFunction(
  context: Context,
  value: Expr,
  { text: name, span: nameSpan }: syntax.Name,
  span: Span,
): Entity | undefined {
  const member = memberOf(context, value, name, span);
  if (member) return member;
  const query = { name, purpose: 'uniformCall', context, span: nameSpan } as const;
  const viaObject =
    value.type.kind === 'object'
      ? staticMember(context, classOf(value.type.decl), name, span)
      : undefined;
  const target = lookUp(query);
  // Inside the class, lookup finds the same static method that the object leads to.
  const same =
    viaObject?.kind === 'overloads' &&
    target?.kind === 'overloads' &&
    viaObject.candidates[0] === target.candidates[0];
  if (viaObject && (!target || same || target === viaObject)) return viaObject;
  const otherwise = mapProperty(value, name, span);
  return target ? { kind: 'uniformCall', target, first: value, nameSpan, otherwise } : otherwise;
}
