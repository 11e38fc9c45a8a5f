// The `__traits` that only the library may use. `docs/library-internals.md` lists them.

import { bytesOfText, textOfBytes } from '../../source/bytes.ts';
import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { toValue } from '../calls/calls.ts';
import { type Context, changed, unevaluated, withScope } from '../core/context.ts';
import { checkValue } from '../core/doors.ts';
import { counted, type Entity, quoted, typeEntity } from '../core/entities.ts';
import { block, stringLiteral } from '../core/nodes.ts';
import { noteLookup } from '../core/tracker.ts';
import { classOf } from '../declarations/classes.ts';
import { fieldDefault } from '../declarations/defaults.ts';
import type { RecordField } from '../declarations/fields.ts';
import { StructSymbol } from '../declarations/structs.ts';
import { bind } from '../names/scopes.ts';
import type { Expr } from '../typed/tree.ts';
import { typeName } from '../typed/type-names.ts';
import { intType, symbolType, type Type } from '../typed/types.ts';
import { discard } from '../types/properties.ts';
import { memberOf } from './members.ts';
import { resolveType } from './type-syntax.ts';

/** Reads the arguments of a trait. */
export class TraitArguments {
  private readonly context: Context;
  private readonly trait: syntax.Traits;

  constructor(context: Context, trait: syntax.Traits) {
    this.context = context;
    this.trait = trait;
  }

  node(index: number): syntax.Expression {
    const { name, args, span } = this.trait;
    return args[index] ?? fail(span, `\`${name.text}\` needs ${counted(index + 1, 'argument')}`);
  }

  type(index: number): Type {
    return resolveType(this.context, this.node(index));
  }

  text(index: number): string {
    const value = checkValue(unevaluated(this.context), this.node(index));
    return value.kind === 'string'
      ? textOfBytes(value.bytes)
      : fail(value.span, 'expected a string literal');
  }

  field(): [StructSymbol, RecordField] | undefined {
    const type = this.type(0);
    const field = type instanceof StructSymbol && type.members().fieldsByName.get(this.text(1));
    return field ? [type, field] : undefined;
  }
}

/** Sees the private members of `type`. */
export function inside(context: Context, type: Type): Context {
  if (type.kind === 'pointer') return inside(context, type.target);
  if (type.kind === 'object') return changed(context, { insideOf: [classOf(type.decl)] });
  return type.kind === 'struct' ? changed(context, { insideOf: [type] }) : context;
}

/** The traits with which the library looks into types, without the cost of running a macro. */
export function reflect(
  context: Context,
  { name, span }: syntax.Traits,
  args: TraitArguments,
): Expr | boolean | undefined {
  switch (name.text) {
    case 'isArray':
    case 'isVector':
    case 'isStruct':
    case 'isTuple':
    case 'isEnum':
    case 'isMap':
    case 'isSum':
    case 'isSymbol':
      return args.type(0).kind === name.text.slice(2).toLowerCase();
    case 'isSame':
      return args.type(0) === args.type(1);
    case 'isOptional': {
      const type = args.type(0);
      return (
        type.kind === 'sum' &&
        type.members.length === 2 &&
        type.members.includes(symbolType('none'))
      );
    }
    case 'isNullable': {
      const type = args.type(0);
      return type.kind === 'object' && type.nullable;
    }
    case 'isRecord':
      return isRecord(args.type(0));
    case 'canHold': {
      const type = args.type(0);
      return type.kind === 'sum' && type.members.includes(args.type(1));
    }
    case 'nameOf':
      return text(nameOf(args.type(0)), span);
    case 'lengthOf': {
      const length = lengthOf(args.type(0));
      return length === undefined ? undefined : literal(length, span);
    }
    case 'hasStatic': {
      const type = args.type(0);
      if (type instanceof StructSymbol) noteLookup(context, type, args.text(1), span);
      const methods = type instanceof StructSymbol && type.members().methods.get(args.text(1));
      return methods ? methods.some(({ isStatic }) => isStatic) : false;
    }
    case 'hasDefault':
      return args.field()?.[1].node.defaultValue !== undefined;
    case 'fieldDefault': {
      const field = args.field();
      return field && fieldDefault(context, ...field, span);
    }
    case 'member': {
      const value = checkValue(context, args.node(0));
      const member = memberOf(inside(context, value.type), value, args.text(1), span);
      return member && toValue(context, member, span);
    }
    case 'eachField':
    case 'eachNamedField':
    case 'eachIndex':
    case 'eachMember': {
      const parts = partsFor(name.text, args.type(0), span);
      return parts && repeat(context, parts, args.node(1));
    }
    case 'unsupported':
      return fail(span, `${args.text(0)} ${typeName(args.type(1))}`);
    default:
      return undefined;
  }
}

const text = (value: string, span: Span): Expr => stringLiteral(bytesOfText(value), span);

function literal(value: number, span: Span): Expr {
  return { kind: 'integer', type: intType, span, value: BigInt(value), literal: true };
}

/** A struct, or a tuple whose fields have names, apart from a symbol in front: `(:rect, int w)`. */
function isRecord(type: Type): boolean {
  if (type.kind !== 'tuple') return type.kind === 'struct';
  return type.fields.every(
    (field, index) => field.name !== '' || (index === 0 && field.type.kind === 'symbol'),
  );
}

function nameOf(type: Type): string {
  if (type.kind === 'symbol') return type.name;
  if (type.kind !== 'tuple') return typeName(type);
  const [first] = type.fields;
  return first.name === '' && first.type.kind === 'symbol' ? first.type.name : '';
}

function lengthOf(type: Type): number | undefined {
  if (type.kind === 'enum') return type.entries.length;
  if (type.kind === 'tuple') return type.fields.length;
  return type.kind === 'vector' ? type.length : undefined;
}

/** What the parameter of a repeated expression stands for in one round. */
type Part = (span: Span) => Entity;

function partsFor(
  trait: 'eachField' | 'eachNamedField' | 'eachIndex' | 'eachMember',
  type: Type,
  span: Span,
): Part[] | undefined {
  if (trait === 'eachMember') {
    return type.kind === 'sum' ? type.members.map((member) => () => typeEntity(member)) : undefined;
  }
  if (trait === 'eachIndex') {
    return Array.from({ length: lengthOf(type) ?? 0 }, (_, index) => (at) => literal(index, at));
  }
  if (type.kind !== 'struct' && type.kind !== 'tuple') return undefined;
  const named = type.fields.filter(({ name }) => name !== '');
  if (trait === 'eachField' && named.length < type.fields.length) {
    fail(span, `${quoted(type)} has a field without a name`);
  }
  return named.map((field) => (at) => text(field.name, at));
}

/** Repeats the body of `parameter => expression` in place, once for each part. */
function repeat(
  context: Context,
  parts: readonly Part[],
  node: syntax.Expression,
): Expr | undefined {
  if (node.kind !== 'lambda') return undefined;
  const { parameters, body, span } = node;
  const expression =
    body.kind === 'expression' && body.expression.kind === 'return' && body.expression.value;
  if (!expression || !parameters[0]) return undefined;
  const parameter = parameters[0].text;
  const code = parts.map((part) => {
    const scope = bind(context.scope, parameter, (query) => part(query.span));
    return discard(checkValue(withScope(context, scope), expression));
  });
  return block(code, span);
}
