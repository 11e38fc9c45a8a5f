// Evaluating constant expressions by C's rules, unsigned wrap-around included.

import type { CBinaryOperator, CExpression, CUnaryOperator } from './expressions.ts';
import {
  type Constant,
  type CType,
  entityOf,
  giveUp,
  type Header,
  type IntegerType,
  integerType,
  intType,
  unlessSkipped,
} from './model.ts';
import { commonType, narrowed, typeOf, typeOfConstant } from './typing.ts';

type Numeric = Exclude<Constant, { kind: 'string' }>;

/** With the first of `int`, `unsigned` and `long long` that holds the value. */
export function integerConstant(value: bigint): Constant {
  const fits = [intType, integerType(4, false)].find(
    (type) => wrapped(value, type).value === value,
  );
  return wrapped(value, fits ?? integerType(8, true));
}

export function wrapped(value: bigint, type: IntegerType): Numeric {
  const narrow = type.signed ? BigInt.asIntN : BigInt.asUintN;
  return { kind: 'integer', value: narrow(type.size * 8, value), type };
}

function floating(kind: 'float' | 'double', value: number): Numeric {
  return { kind, value: kind === 'float' ? Math.fround(value) : value };
}

function truth(holds: boolean): Numeric {
  return wrapped(BigInt(holds), intType);
}

function isTrue({ value }: Numeric): boolean {
  return Number(value) !== 0;
}

function promoted(type: IntegerType): IntegerType {
  return type.size < 4 ? intType : type;
}

function converted(constant: Numeric, type: CType): Numeric {
  const { value } = constant;
  switch (type.kind) {
    case 'bool':
      return truth(isTrue(constant));
    case 'integer':
      if (typeof value === 'bigint') return wrapped(value, type);
      return Number.isFinite(value) ? wrapped(BigInt(Math.trunc(value)), type) : giveUp();
    case 'float':
    case 'double':
    case 'longDouble':
      return floating(type.kind === 'float' ? 'float' : 'double', Number(value));
    default:
      return giveUp();
  }
}

/** Gives up on what is no constant. */
export function evaluate(expression: CExpression, header: Header): Constant {
  const number = (operand: CExpression): Numeric => {
    const constant = evaluate(operand, header);
    return constant.kind === 'string' ? giveUp() : constant;
  };
  switch (expression.kind) {
    case 'constant':
      return expression.constant;
    case 'name': {
      const entity = entityOf(header, expression.name);
      return entity && 'constant' in entity ? entity.constant : giveUp();
    }
    case 'cast':
      return converted(number(expression.operand), expression.type);
    case 'unary':
      return evaluateUnary(expression.operator, number(expression.operand));
    case 'binary': {
      const { operator } = expression;
      const left = number(expression.left);
      if (operator === '&&') return truth(isTrue(left) && isTrue(number(expression.right)));
      if (operator === '||') return truth(isTrue(left) || isTrue(number(expression.right)));
      return evaluateBinary(operator, left, number(expression.right));
    }
    case 'conditional': {
      const { condition, consequent, otherwise } = expression;
      const [chosen, other] = isTrue(number(condition))
        ? [consequent, otherwise]
        : [otherwise, consequent];
      const constant = evaluate(chosen, header);
      if (constant.kind === 'string') return constant;
      // The branch that is not taken still has a say in the type: `1 ? -1 : 0u` is 4294967295.
      const otherType = unlessSkipped(() => typeOf(other, header)) ?? intType;
      return converted(constant, commonType(typeOfConstant(constant), narrowed(otherType)));
    }
    case 'call': {
      const callee = expression.callee.kind === 'name' ? expression.callee.name : '';
      const [, name, suffix] = /^__builtin_(inf|huge_val|nan)([fl]?)$/.exec(callee) ?? giveUp();
      const value = name === 'nan' ? Number.NaN : Number.POSITIVE_INFINITY;
      return floating(suffix === 'f' ? 'float' : 'double', value);
    }
    default:
      return giveUp();
  }
}

function evaluateUnary(operator: CUnaryOperator, operand: Numeric): Numeric {
  if (operator === '!') return truth(!isTrue(operand));
  if (operator === '+')
    return operand.kind === 'integer' ? wrapped(operand.value, promoted(operand.type)) : operand;
  if (operand.kind !== 'integer') {
    return operator === '-' ? floating(operand.kind, -operand.value) : giveUp();
  }
  if (operator === '-') return wrapped(-operand.value, promoted(operand.type));
  return operator === '~' ? wrapped(~operand.value, promoted(operand.type)) : giveUp();
}

type Operations<Value, Result> = Partial<Record<CBinaryOperator, (a: Value, b: Value) => Result>>;

const comparisons: Operations<number | bigint, boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
};

const integerOperations: Operations<bigint, bigint> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? giveUp() : a / b),
  '%': (a, b) => (b === 0n ? giveUp() : a % b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
};

const floatOperations: Operations<number, number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

function evaluateBinary(operator: CBinaryOperator, left: Numeric, right: Numeric): Numeric {
  if (operator === '<<' || operator === '>>') {
    if (left.kind !== 'integer' || right.kind !== 'integer') return giveUp();
    if (right.value < 0n || right.value >= 64n) giveUp();
    const shifted = operator === '<<' ? left.value << right.value : left.value >> right.value;
    return wrapped(shifted, promoted(left.type));
  }
  const type = commonType(typeOfConstant(left), typeOfConstant(right));
  const [a, b] = [converted(left, type), converted(right, type)];
  const compare = comparisons[operator];
  if (compare !== undefined) return truth(compare(a.value, b.value));
  if (a.kind === 'integer') {
    return wrapped((integerOperations[operator] ?? giveUp())(a.value, BigInt(b.value)), a.type);
  }
  return floating(a.kind, (floatOperations[operator] ?? giveUp())(a.value, Number(b.value)));
}
