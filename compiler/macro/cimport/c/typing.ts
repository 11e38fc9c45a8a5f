// The types of C expressions.

import type { CBinaryOperator, CExpression } from './expressions.ts';
import { arrayOf } from './layout.ts';
import {
  type Constant,
  type CType,
  entityOf,
  type FunctionType,
  giveUp,
  type Header,
  type IntegerType,
  integerType,
  intType,
  type PlacedField,
  plainCharType,
} from './model.ts';

export type ArithmeticType = IntegerType | { readonly kind: 'float' | 'double' };

const truthOperators = new Set<CBinaryOperator>(['==', '!=', '<', '>', '<=', '>=', '&&', '||']);

/** Whether the operator gives 0 or 1. */
export function givesTruth(operator: CBinaryOperator): boolean {
  return truthOperators.has(operator);
}

export function isArithmetic({ kind }: CType): boolean {
  return kind === 'integer' || kind === 'bool' || kind === 'float' || kind === 'double';
}

/** The integer promotions. */
export function promoted(type: CType): ArithmeticType {
  if (type.kind === 'float' || type.kind === 'double') return { kind: type.kind };
  if (type.kind === 'integer') return type.size < 4 ? intType : type;
  return type.kind === 'bool' ? intType : giveUp();
}

/** The type of the usual arithmetic conversions. */
export function commonType(left: CType, right: CType): ArithmeticType {
  const [a, b] = [promoted(left), promoted(right)];
  if (a.kind !== 'integer' || b.kind !== 'integer') {
    return { kind: a.kind === 'double' || b.kind === 'double' ? 'double' : 'float' };
  }
  if (a.size !== b.size) return a.size > b.size ? a : b;
  return a.signed ? b : a;
}

/** An array or a function as the pointer that it becomes in an expression. */
export function decayed(type: CType): CType {
  if (type.kind === 'array') return { kind: 'pointer', target: type.element };
  return type.kind === 'function' ? { kind: 'pointer', target: type } : type;
}

export function targetOf(type: CType): CType {
  const pointer = decayed(type);
  return pointer.kind === 'pointer' ? pointer.target : giveUp();
}

export function fieldOf(type: CType, name: string): PlacedField {
  const pointer = decayed(type);
  const record = pointer.kind === 'pointer' ? pointer.target : type;
  const fields = record.kind === 'record' ? record.record.body?.fields : undefined;
  return fields?.find((field) => field.name === name) ?? giveUp();
}

export function typeOfConstant(constant: Constant): CType {
  if (constant.kind === 'string') return arrayOf(plainCharType, constant.bytes.length + 1);
  return constant.kind === 'integer' ? constant.type : { kind: constant.kind };
}

export function signatureOf(callee: CExpression, header: Header): FunctionType {
  const type = targetOf(typeOf(callee, header));
  return type.kind === 'function' ? type : giveUp();
}

/** Neat computes with `double` where C has `long double`. */
export function narrowed(type: CType): CType {
  return type.kind === 'longDouble' ? { kind: 'double' } : type;
}

/** Arrays and functions have not decayed in it. */
export function typeOf(expression: CExpression, header: Header): CType {
  const of = (operand: CExpression) => typeOf(operand, header);
  switch (expression.kind) {
    case 'constant':
      return typeOfConstant(expression.constant);
    case 'name': {
      const entity = entityOf(header, expression.name);
      if (entity === undefined || entity.kind === 'typedef') return giveUp();
      return 'constant' in entity ? typeOfConstant(entity.constant) : entity.type;
    }
    case 'cast':
      return expression.type;
    case 'call':
      return signatureOf(expression.callee, header).result;
    case 'member': {
      const { type, width = 32 } = fieldOf(of(expression.base), expression.name);
      // A bit-field whose values all fit an `int` is promoted to one.
      return width < 32 && type.kind === 'integer' && type.size >= 4 ? intType : type;
    }
    case 'index':
      return targetOf(of(expression.base));
    case 'unary': {
      const { operator, operand } = expression;
      if (operator === '&') return { kind: 'pointer', target: of(operand) };
      if (operator === '*') return targetOf(of(operand));
      return operator === '!' ? intType : promoted(narrowed(of(operand)));
    }
    case 'binary': {
      const { operator } = expression;
      if (givesTruth(operator)) return intType;
      if (operator === '<<' || operator === '>>') return promoted(of(expression.left));
      const [left, right] = [of(expression.left), of(expression.right)].map(decayed);
      const isDistance = left.kind === 'pointer' && right.kind === 'pointer';
      return isDistance ? integerType(8, true) : joined(left, right);
    }
    case 'conditional':
      return joined(decayed(of(expression.consequent)), decayed(of(expression.otherwise)));
  }
}

/** Of two pointers, the one that says more; of a pointer and a number, the pointer. */
function joined(left: CType, right: CType): CType {
  const [a, b] = [narrowed(left), narrowed(right)];
  if (isArithmetic(a) && isArithmetic(b)) return commonType(a, b);
  const isVague = isArithmetic(a) || (a.kind === 'pointer' && a.target.kind === 'void');
  return isVague && !isArithmetic(b) ? b : a;
}
