// `__traits`, and the calls whose name starts with `__`.

import { bytesOfText, textOfBytes } from '../../source/bytes.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as syntax from '../../syntax/tree.ts';
import { toValue } from '../calls/calls.ts';
import { type Context, changed, unevaluated, withScope } from '../core/context.ts';
import { checkValue } from '../core/doors.ts';
import { counted, quoted } from '../core/entities.ts';
import { libraryPackage } from '../core/host.ts';
import { block, boolLiteral, stringLiteral } from '../core/nodes.ts';
import { classOf } from '../declarations/classes.ts';
import { fieldDefault } from '../declarations/defaults.ts';
import type { RecordField } from '../declarations/fields.ts';
import { borrowsFrame } from '../declarations/lambdas.ts';
import { StructSymbol } from '../declarations/structs.ts';
import { bind } from '../names/scopes.ts';
import { isVersionSet } from '../names/versions.ts';
import type { Expr } from '../typed/tree.ts';
import { typeName } from '../typed/type-names.ts';
import { intType, symbolType, type Type, voidType } from '../typed/types.ts';
import { convert } from '../types/conversions.ts';
import { requirePlace } from '../types/places.ts';
import { discard } from '../types/properties.ts';
import { requireHashable } from './maps.ts';
import { memberOf } from './members.ts';
import { resolveType } from './type-syntax.ts';

/** Reads the arguments of a trait. */
class Arguments {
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
function inside(context: Context, type: Type): Context {
  if (type.kind === 'pointer') return inside(context, type.target);
  if (type.kind === 'object') return changed(context, { insideOf: [classOf(type.decl)] });
  return type.kind === 'struct' ? changed(context, { insideOf: [type] }) : context;
}

export function checkTraits(context: Context, node: syntax.Traits): Expr {
  const { name, span } = node;
  const args = new Arguments(context, node);
  const surplus = node.args[name.text === 'versionSet' ? 1 : 2];
  if (surplus) fail(surplus.span, `\`${name.text}\` does not take this many arguments`);
  if (name.text === 'versionSet') return boolLiteral(isVersionSet(context, args.text(0)), span);
  if (name.text === 'hasMember') {
    const value = checkValue(unevaluated(context), args.node(0));
    return boolLiteral(
      memberOf(unevaluated(inside(context, value.type)), value, args.text(1), span) !== undefined,
      span,
    );
  }
  const result =
    context.module.packageName === libraryPackage ? reflect(context, node, args) : undefined;
  if (typeof result === 'boolean') return boolLiteral(result, span);
  return (
    result ??
    fail(name.span, `unknown trait \`${name.text}\``, {
      help: ['the traits are `hasMember` and `versionSet`'],
    })
  );
}

/** The traits with which the library looks into types, without the cost of running a macro. */
function reflect(
  context: Context,
  { name, span }: syntax.Traits,
  args: Arguments,
): Expr | boolean | undefined {
  switch (name.text) {
    case 'isArray':
    case 'isVector':
    case 'isStruct':
    case 'isTuple':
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
    case 'borrowsFrame':
      return borrowsFrame(args.type(0));
    case 'lengthOf': {
      const type = args.type(0);
      return type.kind === 'vector'
        ? { kind: 'integer', type: intType, span, value: BigInt(type.length), literal: true }
        : undefined;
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
      return forEachField(context, args.type(0), args.node(1));
    case 'unsupported':
      return fail(span, `${args.text(0)} ${typeName(args.type(1))}`);
    default:
      return undefined;
  }
}

/** Repeats the body of `name => expression` in place, once for each field. */
function forEachField(context: Context, type: Type, node: syntax.Expression): Expr | undefined {
  if ((type.kind !== 'struct' && type.kind !== 'tuple') || node.kind !== 'lambda') return undefined;
  const { parameters, body, span } = node;
  const expression =
    body.kind === 'expression' && body.expression.kind === 'return' && body.expression.value;
  if (!expression || !parameters[0]) return undefined;
  const parameter = parameters[0].text;
  const code = type.fields.map(({ name }) => {
    if (name === '') fail(span, `${quoted(type)} has a field without a name`);
    const scope = bind(context.scope, parameter, (query) =>
      stringLiteral(bytesOfText(name), query.span),
    );
    return discard(checkValue(withScope(context, scope), expression));
  });
  return block(code, span);
}

export function builtinCall(
  context: Context,
  { callee, args, span }: syntax.Call,
): Expr | undefined {
  const named = callee.kind === 'instantiation' ? callee.template : callee;
  if (named.kind !== 'identifier' || !named.name.startsWith('__')) return undefined;
  const values = (): Expr[] => args.map(({ value }) => checkValue(context, value));
  switch (named.name) {
    case '__hash': {
      const [operand, surplus] = values();
      if (!operand || surplus) fail(span, '`__hash` takes one argument');
      requireHashable(operand.type, span);
      return { kind: 'hash', type: intType, span, operand };
    }
    case '__moveEmplace':
    case '__copyEmplace': {
      const [source, target, surplus] = values();
      if (!source || !target || surplus)
        fail(span, `\`${named.name}\` takes a source and a target`);
      requirePlace(target, 'store into');
      const value = convert(context, source, target.type);
      return {
        kind: 'emplace',
        type: voidType,
        span,
        target,
        value,
        copy: named.name === '__copyEmplace',
      };
    }
    case '__intrinsic': {
      const result = callee.kind === 'instantiation' && callee.args[0];
      if (!result || context.module.packageName !== libraryPackage) return undefined;
      const [name, ...operands] = values();
      if (name?.kind !== 'string') fail(span, '`__intrinsic` needs the name of an operation');
      return {
        kind: 'intrinsic',
        type: resolveType(context, result),
        span,
        name: name.bytes,
        args: operands,
      };
    }
    default:
      return undefined;
  }
}
