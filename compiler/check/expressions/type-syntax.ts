// From the syntax of a type to the type.

import { fail } from '../../source/diagnostic.ts';
import { fix, replace } from '../../source/edits.ts';
import { spanText } from '../../source/file.ts';
import { mapWith } from '../../source/lists.ts';
import type * as syntax from '../../syntax/tree.ts';
import { toValue } from '../calls/calls.ts';
import { type Context, unevaluated } from '../core/context.ts';
import { checkEntity, checkValue } from '../core/doors.ts';
import { asType, type Entity, expectType, quoted, typeEntity } from '../core/entities.ts';
import {
  arrayOf,
  cFunctionOf,
  delegateOf,
  intType,
  mapOf,
  objectOf,
  pointerTo,
  sumOf,
  type Type,
  tupleOf,
  vectorOf,
} from '../typed/types.ts';
import { checkIndex } from './arrays.ts';
import { checkIdentifier } from './identifiers.ts';

const longestVector = 1 << 24;

export function resolveType(context: Context, node: syntax.Expression): Type {
  switch (node.kind) {
    case 'identifier':
      return expectType(checkIdentifier(context, node, 'type'), node.span);
    case 'mapType':
      return mapOf(resolveType(context, node.key), resolveType(context, node.value));
    case 'arrayType':
    case 'sumType':
    case 'tupleType':
    case 'pointerType':
    case 'nullableType':
      return typeFromSyntax(context, node);
    default:
      return expectType(checkEntity(context, node), node.span);
  }
}

export function checkTypeSyntax(context: Context, node: syntax.TypeSyntax): Entity {
  if (node.kind !== 'mapType') return typeEntity(typeFromSyntax(context, node));
  // In an alias or `sizeof`, `a[i]` parses as a type but may be an element.
  const base = checkEntity(context, node.value);
  const value = asType(base);
  if (value) return typeEntity(mapOf(resolveType(context, node.key), value));
  return checkIndex(context, toValue(context, base, node.value.span), node.key, node.span);
}

function typeFromSyntax(context: Context, node: Exclude<syntax.TypeSyntax, syntax.MapType>): Type {
  switch (node.kind) {
    case 'pointerType':
      return pointerTo(resolveType(context, node.target));
    case 'arrayType':
      return arrayOf(resolveType(context, node.element), node.mutable);
    case 'tupleType': {
      const type = tupleOf(
        node.members.map(({ name, type }) => ({
          name: name?.text ?? '',
          type: resolveType(context, type),
        })),
      );
      context.checker.observer?.tuple(context, node, type);
      return type;
    }
    case 'sumType':
      return sumOf(mapWith(context, node.members, resolveType));
    case 'functionType': {
      const result = resolveType(context, node.result);
      const params = mapWith(context, node.parameters, resolveType);
      if (node.flavour === 'function') return cFunctionOf(params, result, node.cSigns);
      return delegateOf(params, result, node.flavour === 'delegate');
    }
    case 'nullableType': {
      const target = resolveType(context, node.target);
      if (target.kind === 'object') return objectOf(target.decl, node.nullable);
      return fail(node.span, `only a class or interface can be nullable, not ${quoted(target)}`, {
        help: [
          fix(
            'for an optional value, use a sum type such as `(T | :none)`',
            replace(node.span, `(${spanText(node.target.span)} | :none)`),
          ),
        ],
      });
    }
    case 'vectorType':
      return vectorOf(resolveType(context, node.element), vectorLength(context, node.length));
    case 'typeof':
      return checkValue(unevaluated(context), node.operand).type;
  }
}

function vectorLength(context: Context, node: syntax.Expression): number {
  const length = checkValue(unevaluated(context), node);
  if (length.kind !== 'integer' || length.type !== intType) {
    fail(node.span, 'the length of a vector must be an `int` literal, or an alias of one');
  }
  if (length.value < 0n || (length.value > longestVector && !context.module.generated)) {
    fail(node.span, `the length of a vector must be between 0 and ${longestVector}`);
  }
  return Number(length.value);
}
