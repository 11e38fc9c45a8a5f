// What a call of C needs beyond its Neat types: narrow integers widened by C's signedness, a
// `_Bool` result read as one byte, and the arguments after a `...`.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type { CSign, CSigns } from '../../syntax/tree.ts';
import { retype } from '../core/nodes.ts';
import type { Fn } from '../typed/declarations.ts';
import type { Expr, ExprOf } from '../typed/tree.ts';
import {
  boolType,
  charType,
  intType,
  longType,
  pointerTo,
  shortType,
  stringType,
  type Type,
  ubyteType,
} from '../typed/types.ts';
import { cBoolType, isNonZero } from '../types/c-bool.ts';
import { decayed } from '../types/c-conversions.ts';
import {
  originOf,
  plainNumeric,
  signExtended,
  withOrigin,
  zeroExtended,
} from '../types/c-values.ts';
import { throughStringFunction } from '../types/conversion-help.ts';
import { numeric } from '../types/conversions.ts';

/** Code from clang relies on the caller to extend a narrow argument as its C type says. */
function extendedArgument(value: Expr, sign: CSign | undefined): Expr {
  if (value.type === shortType && sign === 'unsigned') return zeroExtended(value, 16);
  const isSignedByte = value.type === charType && (sign === 'signed' || sign === 'char');
  return isSignedByte ? signExtended(value) : value;
}

/** A call of a function that a header declares, or through a pointer to one. */
export function headerCall(call: ExprOf<'call' | 'callIndirect'>, signs: CSigns | undefined): Expr {
  const args = call.args.map((value, index) => extendedArgument(value, signs?.parameters[index]));
  const origin = {
    sign: signs?.result ?? (call.kind === 'callIndirect' ? originOf(call.callee)?.sign : undefined),
  };
  if (!signs || call.type !== boolType) return withOrigin({ ...call, args }, origin);
  // C sets only the low byte of a `_Bool` result.
  return withOrigin(isNonZero({ ...call, args, type: ubyteType }), origin);
}

/** A call of an `extern(C)` function, whether a header or the program declares it. */
export function externalCall(fn: Fn, given: readonly Expr[], type: Type, span: Span): Expr {
  const signs = fn.external?.cSigns;
  const args = fn.external?.variadic ? variadicArguments(given, fn.params.length, !!signs) : given;
  const call: Expr = { kind: 'call', type, span, fn, receiver: undefined, args };
  return signs ? headerCall(call, signs) : call;
}

/** For each argument that a `printf` format consumes, whether it is the `*` of a width or precision. */
function starsIn(format: string): boolean[] {
  return Array.from(format.matchAll(/%%|%[^a-zA-Z%]*/g), ([conversion]) =>
    conversion === '%%' ? [] : [...Array.from(conversion.matchAll(/\*/g), () => true), false],
  ).flat();
}

/**
 * Finishes the arguments after the first `fixed`. An array is passed as its length, pointer and
 * block, so a string suits `%.*s`; anywhere else, a string literal is a `char*`.
 */
function variadicArguments(args: readonly Expr[], fixed: number, fromHeader: boolean): Expr[] {
  const format = fixed > 0 ? args[fixed - 1] : undefined;
  const stars = format?.kind === 'string' ? starsIn(format.bytes) : [];
  const mayBeFormat = format?.kind !== 'string' && format?.type === pointerTo(charType);
  let slot = 0;
  return args.map((value, index) => {
    if (index < fixed) return value;
    const passed = stars[slot] ? value : variadicArgument(value, fromHeader);
    if (passed.type === stringType && fromHeader && !stars[slot] && !mayBeFormat) {
      fail(value.span, 'C cannot take a `string` among variadic arguments', {
        help: [
          throughStringFunction(
            'pass `toStringz(value)`, from `std.string`, or `.ptr` if it ends in a NUL',
            value.span,
            'toStringz',
          ),
        ],
      });
    }
    slot += passed.type.kind === 'array' ? 3 : 1;
    return passed;
  });
}

/** For `printf("%s", buffer)`. Other vectors may be meant as SIMD values. */
function addressOfBytes(buffer: Expr): Expr {
  return (
    decayed(buffer) ??
    fail(buffer.span, 'C takes the address of this array, so it must be `mut`', {
      help: ['put it in a `mut` variable first'],
    })
  );
}

function variadicArgument(value: Expr, fromHeader: boolean): Expr {
  const element = value.type.kind === 'vector' ? value.type.element : undefined;
  if (fromHeader && (element === charType || element === ubyteType)) return addressOfBytes(value);
  if (value.kind === 'string') return { ...value, type: pointerTo(charType) };
  if (value.type === cBoolType) return plainNumeric(retype(value, ubyteType), intType);
  const origin = originOf(value);
  // `1L` in a header is an `int` here, but the callee reads eight bytes.
  if (origin?.bits === 64 && value.type === intType) return numeric(value, longType);
  return (origin && decayed(value)) ?? value;
}
