// The arguments of a C macro: what C would make of each, and how each is evaluated just once.

import { typeEntity } from '../../../check/core/entities.ts';
import { syntaxFor } from '../../../check/core/macro-hooks.ts';
import { inspect } from '../../../check/core/nodes.ts';
import { RecordSymbol } from '../../../check/declarations/structs.ts';
import type { Field } from '../../../check/typed/declarations.ts';
import { layoutOf } from '../../../check/typed/layout.ts';
import type { COrigin, Expr } from '../../../check/typed/tree.ts';
import type { Type } from '../../../check/typed/types.ts';
import { cBoolType } from '../../../check/types/c-bool.ts';
import { originOf } from '../../../check/types/c-values.ts';
import { addressOf, isAddressable } from '../../../check/types/places.ts';
import { spanText } from '../../../source/file.ts';
import { wrapped } from '../c/constants.ts';
import { placeholderFor } from '../c/expansion.ts';
import { quotedInC } from '../c/literals.ts';
import { type CRecord, type CType, type Entity, integerType, intType } from '../c/model.ts';
import type { Scope } from '../scope.ts';

export interface MacroArgument {
  readonly value: Expr;
  readonly type: CType;
  /** What stands for it among the macro's tokens: a literal, which can be pasted, or a placeholder. */
  readonly token: string;
  /** What the placeholder means. */
  readonly entity: Entity | undefined;
}

export function macroArgument(scope: Scope, value: Expr, index: number): MacroArgument {
  const type = describe(scope, value.type, originOf(value));
  const literal = literalToken(value);
  if (literal !== undefined) return { value, type, token: literal, entity: undefined };
  const token = placeholderFor(index);
  const entity: Entity =
    value.kind === 'integer' && type.kind === 'integer' && type.size >= 4
      ? { kind: 'constant', constant: wrapped(value.value, type), type }
      : { kind: 'variable', type, symbol: token, local: false, isValue: !hasAddress(value) };
  return { value, type, token, entity };
}

function literalToken(value: Expr): string | undefined {
  if (value.kind === 'string') return quotedInC(value.bytes);
  if (value.kind !== 'integer' || !value.literal || value.cOrigin) return undefined;
  if (value.type.kind !== 'integer') return undefined;
  // `0xff00_0000` is negative in Neat, and an `unsigned` in C.
  const written = spanText(value.span).replaceAll('_', '');
  const isHex =
    /^0x[\da-f]+$/i.test(written) &&
    BigInt.asIntN(value.type.bits, BigInt(written)) === value.value;
  if (isHex) return written;
  return value.value >= 0n ? `${value.value}` : undefined;
}

/** The C type that is nearest to a Neat type. */
export function describe(scope: Scope, type: Type, origin?: COrigin): CType {
  const described = { ...nearestType(scope, type, origin) };
  const keepsWidth = origin?.bits === undefined;
  if (keepsWidth && type.kind !== 'null')
    scope.described.set(described, syntaxFor(typeEntity(type), scope.nodes.span));
  return described;
}

function nearestType(scope: Scope, type: Type, origin: COrigin | undefined): CType {
  const inner = (part: Type) => describe(scope, part, { sign: origin?.sign });
  switch (type.kind) {
    case 'integer': {
      const signed = origin?.sign === 'signed' || (origin?.sign !== 'unsigned' && type.signed);
      return integerType(Math.max(origin?.bits ?? type.bits, Math.min(type.bits, 32)) / 8, signed);
    }
    case 'float':
      return { kind: type.name };
    case 'bool':
    case 'void':
      return { kind: type.kind };
    case 'enum':
      return intType;
    case 'null':
      return { kind: 'pointer', target: { kind: 'void' } };
    case 'pointer':
      return { kind: 'pointer', target: inner(type.target) };
    // These two can be indexed and have fields, but no C code can be handed one.
    case 'array':
      return { kind: 'pointer', target: inner(type.element) };
    case 'object': {
      const fields = () => type.decl.lineage().flatMap((decl) => decl.fields);
      return { kind: 'pointer', target: recordOf(scope, type, fields) };
    }
    case 'vector':
      return {
        kind: 'array',
        element: inner(type.element),
        length: type.length,
        layout: layoutOf(type),
      };
    case 'struct':
    case 'union':
    case 'tuple':
      return recordOf(scope, type, () => type.fields);
    case 'function': {
      const parameters = type.params.map((param) => ({
        name: undefined,
        type: describe(scope, param),
      }));
      const result = describe(scope, type.result, { sign: type.cSigns?.result });
      return { kind: 'pointer', target: { kind: 'function', result, parameters, variadic: false } };
    }
    default:
      return type === cBoolType ? { kind: 'bool' } : { kind: 'opaque', layout: layoutOf(type) };
  }
}

/** The fields are described when asked for, since a record can point to itself. */
function recordOf(scope: Scope, type: Type, fields: () => readonly Field[]): CType {
  const record: CRecord = {
    isUnion: type.kind === 'union',
    identity: type instanceof RecordSymbol ? type.node.cTag : undefined,
    get body() {
      const placed = fields().map((field) => ({
        name: field.name,
        type: describe(scope, field.type, { sign: field.cSign }),
        bitOffset: (field.offset ?? 0) * 8,
        width: field.bits?.width,
      }));
      return { ...layoutOf(type), fields: placed, bitFieldBytes: [], holdsOpaque: false };
    },
  };
  return { kind: 'record', record };
}

/** Whether the macro could be given the place itself, as C would give it. */
export function hasAddress(value: Expr): boolean {
  const record = value.kind === 'field' ? value.base.type : undefined;
  const isBitField =
    value.kind === 'field' && record instanceof RecordSymbol && record.fields[value.index].bits;
  return isAddressable(value) && !isBitField;
}

/**
 * Evaluates the arguments from left to right, and then `body`, which may use each any number of
 * times. For one that is `byAddress` it gets the place itself.
 */
export function withArguments(
  args: readonly MacroArgument[],
  byAddress: (argument: MacroArgument) => boolean,
  body: (values: readonly Expr[]) => Expr,
  bound: readonly Expr[] = [],
): Expr {
  if (bound.length === args.length) return body(bound);
  const argument = args[bound.length];
  const { value } = argument;
  const { type, span } = value;
  const proceed = (next: Expr) => withArguments(args, byAddress, body, [...bound, next]);
  if (['integer', 'float', 'string', 'zero'].includes(value.kind)) return proceed(value);
  if (!byAddress(argument)) return inspect(value, proceed);
  return inspect(addressOf(value, span), (operand) =>
    proceed({ kind: 'dereference', type, span, operand }),
  );
}
