// Operators and conversions on numbers, and lane by lane on vectors of them.

import type { ArithmeticOperator, ExprOf, OrderOperator } from '../../check/typed/tree.ts';
import { boolType, type Type, type VectorType } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import type { Span } from '../../source/file.ts';
import { checkDivisor } from '../emit/checks.ts';
import { type Emitter, word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { elementAt, peek, temporary, write } from '../emit/memory.ts';
import { makeValue, type Value } from '../emit/operands.ts';
import { inMemory, partTypes } from '../emit/shapes.ts';

function laneType(type: Type): Type {
  return type.kind === 'vector' ? type.element : type;
}

function isSigned(type: Type): boolean {
  const lane = laneType(type);
  return lane.kind === 'enum' || (lane.kind === 'integer' && lane.signed);
}

export function laneOf(emitter: Emitter, vector: Value, index: ir.Value): Value {
  const type = laneType(vector.type);
  if (!inMemory(vector.type)) return makeValue(type, [emitter.extract(vector.parts[0], index)]);
  return peek(emitter, elementAt(emitter, type, vector.parts[0], index, 'any'));
}

/** The vector whose lanes are `lanes`. */
export function vectorOf(emitter: Emitter, type: Type, lanes: readonly Value[]): Value {
  const [part] = partTypes(type);
  if (ir.isVector(part)) {
    const scalars = lanes.map((lane) => lane.parts[0]);
    return makeValue(type, [emitter.vector(part, scalars)]);
  }
  const { address } = temporary(emitter, type);
  for (const [index, lane] of lanes.entries()) {
    write(emitter, elementAt(emitter, lane.type, address, word(index), 'any'), lane);
  }
  return makeValue(type, [address]);
}

/** The vector whose lanes `lane` computes, one at a time. */
function byLane(emitter: Emitter, type: VectorType, lane: (index: ir.Value) => ir.Value): Value {
  const valueAt = (index: ir.Value): Value => makeValue(type.element, [lane(index)]);
  if (!inMemory(type)) {
    const lanes = Array.from({ length: type.length }, (_, index) => valueAt(word(index)));
    return vectorOf(emitter, type, lanes);
  }
  const { address } = temporary(emitter, type);
  emitter.repeat(word(type.length), (index) => {
    write(emitter, elementAt(emitter, type.element, address, index, 'any'), valueAt(index));
  });
  return makeValue(type, [address]);
}

/** Applies `compute` to the whole operands if the machine can, and else to each lane. */
function lanewise(
  emitter: Emitter,
  type: VectorType,
  operands: readonly Value[],
  compute: (parts: readonly ir.Value[]) => ir.Value,
  scalarOnly = false,
): Value {
  if (!scalarOnly && !inMemory(type)) {
    return makeValue(type, [compute(operands.map((operand) => operand.parts[0]))]);
  }
  return byLane(emitter, type, (index) =>
    compute(operands.map((it) => laneOf(emitter, it, index).parts[0])),
  );
}

const integerOperators = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  '&': 'and',
  '|': 'or',
  '^': 'xor',
  '<<': 'shl',
  '>>>': 'lshr',
} as const;

const floatOperators: Partial<Record<ArithmeticOperator, ir.BinaryOperator>> = {
  '+': 'fadd',
  '-': 'fsub',
  '*': 'fmul',
  '/': 'fdiv',
};

/** The bits of the remainder, if `divisor` is a power of two. */
function maskFor(divisor: ir.Value): ir.Value | undefined {
  if (divisor.kind !== 'int' || divisor.value <= 0n) return undefined;
  const mask = divisor.value - 1n;
  return (divisor.value & mask) === 0n ? ir.int(divisor.type, mask) : undefined;
}

/** The remainder with the sign of the divisor. */
function flooredRemainder(emitter: Emitter, left: ir.Value, right: ir.Value): ir.Value {
  const zero = ir.zero(left.type);
  if (ir.isFloat(left.type)) {
    const rest = emitter.binary('frem', left, right);
    const signs = [rest, right].map((it) => emitter.compare('flt', it, zero));
    const wrong = emitter.binary(
      'and',
      emitter.compare('fne', rest, zero),
      emitter.binary('xor', signs[0], signs[1]),
    );
    const floored = emitter.select(wrong, emitter.binary('fadd', rest, right), rest);
    // Even a zero has the divisor's sign.
    return emitter.intrinsic('copysign', [floored, right], [left.type])[0];
  }
  const mask = maskFor(right);
  if (mask) return emitter.binary('and', left, mask);
  const positive = right.kind === 'int' && right.value > 0n;
  const rest = emitter.binary('srem', left, right);
  const wrong = positive
    ? emitter.compare('slt', rest, zero)
    : emitter.binary(
        'and',
        emitter.compare('ne', rest, zero),
        emitter.compare('slt', emitter.binary('xor', rest, right), zero),
      );
  return emitter.select(wrong, emitter.binary('add', rest, right), rest);
}

function compute(
  emitter: Emitter,
  { operator, type, span }: { operator: ArithmeticOperator; type: Type; span: Span },
  left: ir.Value,
  right: ir.Value,
): ir.Value {
  if (ir.isFloat(left.type)) {
    const instruction = floatOperators[operator];
    return instruction
      ? emitter.binary(instruction, left, right)
      : flooredRemainder(emitter, left, right);
  }
  const signed = isSigned(type);
  if (operator === '>>') return emitter.binary(signed ? 'ashr' : 'lshr', left, right);
  if (operator === '/' || operator === '%') {
    checkDivisor(emitter, right, span);
    if (operator === '/') return emitter.binary(signed ? 'sdiv' : 'udiv', left, right);
    return signed ? flooredRemainder(emitter, left, right) : emitter.binary('urem', left, right);
  }
  // `-5` is `0 - 5`, and a table of such numbers should still be constant.
  if (operator === '-' && left.kind === 'int' && right.kind === 'int') {
    return ir.int(left.type, left.value - right.value);
  }
  return emitter.binary(integerOperators[operator], left, right);
}

export function lowerArithmetic(emitter: FunctionEmitter, node: ExprOf<'arithmetic'>): Value {
  const left = emitter.evaluate(node.left);
  const right = emitter.evaluate(node.right);
  const { operator, type } = node;
  if (type.kind !== 'vector') {
    return makeValue(type, [compute(emitter, node, left.parts[0], right.parts[0])]);
  }
  const scalarOnly = operator === '%' || (operator === '/' && type.element.kind !== 'float');
  return lanewise(
    emitter,
    type,
    [left, right],
    ([a, b]) => compute(emitter, node, a, b),
    scalarOnly,
  );
}

/** `a % b == 0` holds whichever sign the remainder has, so it needs no correction of that. */
export function lowerDivisibility(
  emitter: FunctionEmitter,
  { left, right }: ExprOf<'equals'>,
): Value | undefined {
  if (left.kind !== 'arithmetic' || left.operator !== '%' || left.type.kind !== 'integer') return;
  const zero = right.kind === 'numeric' ? right.operand : right;
  if (!left.type.signed || zero.kind !== 'integer' || zero.value !== 0n) return;
  const dividend = emitter.scalar(left.left);
  const divisor = emitter.scalar(left.right);
  checkDivisor(emitter, divisor, left.span);
  const mask = maskFor(divisor);
  const rest = mask
    ? emitter.binary('and', dividend, mask)
    : emitter.binary('srem', dividend, divisor);
  return makeValue(boolType, [emitter.compare('eq', rest, ir.zero(rest.type))]);
}

function convertNumber(emitter: Emitter, value: ir.Value, signed: boolean, to: Type): ir.Value {
  const lane = laneType(to);
  const scalar = partTypes(lane)[0];
  if (scalar === 'ptr' || ir.isVector(scalar)) throw new Error(`${to.kind} is not a number`);
  const type = ir.withElement(value.type, scalar);
  if (type === value.type) return value;
  const fromFloat = ir.isFloat(value.type);
  const toFloat = ir.isFloat(type);
  if (scalar === 'i1') return emitter.compare(fromFloat ? 'fne' : 'ne', value, ir.zero(value.type));
  if (value.kind === 'int' && (!toFloat || value.type !== 'i64')) {
    const number = signed ? value.value : BigInt.asUintN(ir.bitsOf(value.type), value.value);
    if (scalar === 'f32' || scalar === 'f64') return ir.float(scalar, Number(number));
    return ir.int(scalar, number);
  }
  const widens = ir.bitsOf(type) > ir.bitsOf(value.type);
  if (fromFloat && toFloat) return emitter.convert(widens ? 'fpext' : 'fptrunc', value, type);
  if (fromFloat) return emitter.convert(isSigned(to) ? 'fptosi' : 'fptoui', value, type);
  if (toFloat) return emitter.convert(signed ? 'sitofp' : 'uitofp', value, type);
  return emitter.convert(widens ? (signed ? 'sext' : 'zext') : 'trunc', value, type);
}

export function convertNumeric(emitter: Emitter, value: Value, type: Type): Value {
  const signed = isSigned(value.type);
  if (type.kind !== 'vector')
    return makeValue(type, [convertNumber(emitter, value.parts[0], signed, type)]);
  return lanewise(emitter, type, [value], ([part]) => convertNumber(emitter, part, signed, type));
}

/** Whether `test` holds for each pair of lanes. */
export function everyLane(
  emitter: Emitter,
  left: Value,
  right: Value,
  test: (left: Value, right: Value) => ir.Value,
): ir.Value {
  const { type } = left;
  if (type.kind !== 'vector') return test(left, right);
  const at = (index: ir.Value): ir.Value =>
    test(laneOf(emitter, left, index), laneOf(emitter, right, index));
  if (inMemory(type)) {
    const all = (index: ir.Value, [before]: readonly ir.Value[]): ir.Value[] => [
      emitter.binary('and', before, at(index)),
    ];
    return emitter.fold(word(type.length), [ir.bool(true)], all)[0];
  }
  const lanes = Array.from({ length: type.length }, (_, index) => at(word(index)));
  return lanes.reduce((all, lane) => emitter.binary('and', all, lane));
}

const predicates = {
  float: { '<': 'flt', '<=': 'fle', '>': 'fgt', '>=': 'fge' },
  signed: { '<': 'slt', '<=': 'sle', '>': 'sgt', '>=': 'sge' },
  unsigned: { '<': 'ult', '<=': 'ule', '>': 'ugt', '>=': 'uge' },
} as const;

function orderedPart(emitter: Emitter, { parts }: Value): ir.Value {
  return parts[0].type === 'i1' ? emitter.convert('zext', parts[0], 'i32') : parts[0];
}

function order(emitter: Emitter, operator: OrderOperator, left: Value, right: Value): ir.Value {
  const family = left.type.kind === 'float' ? 'float' : isSigned(left.type) ? 'signed' : 'unsigned';
  return emitter.compare(
    predicates[family][operator],
    orderedPart(emitter, left),
    orderedPart(emitter, right),
  );
}

export function lowerOrder(emitter: FunctionEmitter, node: ExprOf<'order'>): Value {
  const left = emitter.evaluate(node.left);
  const right = emitter.evaluate(node.right);
  return makeValue(boolType, [
    everyLane(emitter, left, right, (a, b) => order(emitter, node.operator, a, b)),
  ]);
}

export function lowerSplat(emitter: FunctionEmitter, node: ExprOf<'splat'>): Value {
  const scalar = emitter.scalar(node.operand);
  if (node.type.kind !== 'vector') throw new Error('only a vector can be filled');
  return byLane(emitter, node.type, () => scalar);
}

export function lowerSwizzle(emitter: FunctionEmitter, node: ExprOf<'swizzle'>): Value {
  const vector = emitter.evaluate(node.operand);
  if (node.type.kind === 'vector' && !inMemory(vector.type) && !inMemory(node.type)) {
    return makeValue(node.type, [emitter.shuffle(vector.parts[0], vector.parts[0], node.lanes)]);
  }
  const lanes = node.lanes.map((lane) => laneOf(emitter, vector, word(lane)));
  return node.type.kind === 'vector' ? vectorOf(emitter, node.type, lanes) : lanes[0];
}
