// C's arithmetic in Neat's signed types. A C integer is held exactly: in an `int` if its type fits
// one, else in a `long`. So `a + b` on `unsigned` operands becomes `(a + b) & 0xffff_ffff` on longs.

import { libraryEntity } from '../../../check/core/doors.ts';
import { macroExpression } from '../../../check/core/macro-hooks.ts';
import type { Expression } from '../../../syntax/tree.ts';
import type { CBinaryOperator } from '../c/expressions.ts';
import { type Constant, type CType, giveUp, type IntegerType } from '../c/model.ts';
import type { ArithmeticType } from '../c/typing.ts';
import type { Nodes } from '../nodes.ts';

/** An integer is typed by its value, like a decimal literal, and remembers its C type. */
export function neatConstant(nodes: Nodes, constant: Constant): Expression {
  const { span } = nodes;
  if (constant.kind === 'string') return { kind: 'string', bytes: constant.bytes, span };
  if (constant.kind !== 'integer')
    return { kind: 'float', value: constant.value, type: constant.kind, span };
  const value = BigInt.asIntN(64, constant.value);
  return { kind: 'integer', value, prefixed: false, span, cOrigin: originFor(constant.type) };
}

export function originFor({ signed, size }: IntegerType) {
  return { sign: signed ? 'signed' : 'unsigned', bits: size * 8 } as const;
}

export function holderOf(type: ArithmeticType): string {
  if (type.kind !== 'integer') return type.kind;
  return type.size === 8 || (type.size === 4 && !type.signed) ? 'long' : 'int';
}

function isHuge(type: CType): boolean {
  return type.kind === 'integer' && type.size === 8 && !type.signed;
}

/** Any Neat integer, wrapped to the range of `type` and put in its holder. */
export function wrappedTo(nodes: Nodes, value: Expression, type: IntegerType): Expression {
  const held = nodes.cast(holderOf(type), value);
  const bits = type.size * 8;
  if (bits === 64 || (bits === 32 && type.signed)) return held;
  if (!type.signed) return nodes.binary('&', held, nodes.integer(2 ** bits - 1));
  const shift = nodes.integer(32 - bits);
  return nodes.binary('>>', nodes.binary('<<', held, shift), shift);
}

function callLibrary(nodes: Nodes, name: string, args: readonly Expression[]): Expression {
  const callee = macroExpression(name, nodes.span, (context, span) =>
    libraryEntity(context, 'neat.runtime.carithmetic', name, span),
  );
  return nodes.call(callee, args);
}

/** Converts a held number. What Neat cannot convert exactly is left to the C compiler. */
export function converted(
  nodes: Nodes,
  value: Expression,
  from: ArithmeticType,
  to: ArithmeticType,
): Expression {
  if (to.kind !== 'integer') {
    if (!isHuge(from)) return nodes.cast(to.kind, value);
    return to.kind === 'double' ? callLibrary(nodes, 'unsignedToDouble', [value]) : giveUp();
  }
  if (from.kind === 'integer') {
    return from.size === to.size && from.signed === to.signed ? value : wrappedTo(nodes, value, to);
  }
  return isHuge(to) ? giveUp() : wrappedTo(nodes, nodes.cast('long', value), to);
}

/** Any binary operator but `&&` and `||`, on two held numbers of `type`. */
export function operate(
  nodes: Nodes,
  operator: CBinaryOperator,
  left: Expression,
  right: Expression,
  type: ArithmeticType,
): Expression {
  if (operator === '!=') return nodes.unary('!', nodes.binary('==', left, right));
  if (type.kind !== 'integer') return nodes.binary(operator, left, right);
  switch (operator) {
    case '+':
    case '-':
    case '*':
    case '<<':
      return wrappedTo(nodes, nodes.binary(operator, left, right), type);
    case '>>':
      return nodes.binary(isHuge(type) ? '>>>' : '>>', left, right);
    case '/':
      if (isHuge(type)) return callLibrary(nodes, 'unsignedQuotient', [left, right]);
      return nodes.binary('/', left, right);
    case '%': {
      const rest = callLibrary(nodes, isHuge(type) ? 'unsignedRest' : 'truncatedRest', [
        left,
        right,
      ]);
      return nodes.cast(holderOf(type), rest);
    }
    default: {
      if (!isHuge(type) || !['<', '>', '<=', '>='].includes(operator))
        return nodes.binary(operator, left, right);
      // Flipping the top bit turns the unsigned order into the signed one.
      const flipped = (value: Expression) => nodes.binary('^', value, nodes.integer(-(2n ** 63n)));
      return nodes.binary(operator, flipped(left), flipped(right));
    }
  }
}
