/**
 * The machine operations, by name. The printers know the native ones; the others are written
 * here in plain IR, in forms that LLVM and GCC select single instructions for.
 */
import * as ir from '../ir/index.ts';
import { expandAtomic } from './atomics.ts';
import type { CodegenOptions } from './options.ts';
import { byLane } from './rewrite.ts';

const nativeNames = [
  'popcount',
  'clz',
  'ctz',
  'bswap',
  'rotl',
  'rotr',
  'smulh',
  'umulh',
  'sadd.overflow',
  'ssub.overflow',
  'smul.overflow',
  'uadd.overflow',
  'usub.overflow',
  'umul.overflow',
  'sadd.sat',
  'ssub.sat',
  'uadd.sat',
  'usub.sat',
  'fma',
  'sqrt',
  'fabs',
  'copysign',
  'floor',
  'ceil',
  'trunc',
  'round',
  'rint',
  'movemask',
  'trap',
  'prefetch',
] as const;

export type NativeIntrinsic = (typeof nativeNames)[number];

const natives = new Set<string>(nativeNames);

export function isNative(name: string): name is NativeIntrinsic {
  return natives.has(name);
}

type Definition = (builder: ir.Builder, operands: readonly ir.Value[], result: ir.Type) => ir.Value;
type Relation = 'eq' | 'ne' | 'lt' | 'le';

function bitsType(type: ir.Type): ir.Type {
  return ir.withElement(type, `i${ir.bitsOf(type)}` as ir.IntType);
}

function asBits(builder: ir.Builder, value: ir.Value): ir.Value {
  return builder.convert('bitcast', value, bitsType(value.type));
}

/** The `lanes.` operations take any element type. Bytes are unsigned and other integers signed. */
function relate(builder: ir.Builder, relation: Relation, a: ir.Value, b: ir.Value): ir.Value {
  if (ir.isFloat(a.type)) return builder.compare(`f${relation}`, a, b);
  if (relation === 'eq' || relation === 'ne') return builder.compare(relation, a, b);
  return builder.compare(`${ir.bitsOf(a.type) === 8 ? 'u' : 's'}${relation}`, a, b);
}

function isNaNValue(builder: ir.Builder, value: ir.Value): ir.Value {
  return builder.compare('fne', value, value);
}

/** The second operand wins a tie and any comparison with NaN, as in the x86 instructions. */
const min: Definition = (builder, [a, b]) => builder.select(relate(builder, 'lt', a, b), a, b);
const max: Definition = (builder, [a, b]) => builder.select(relate(builder, 'lt', b, a), a, b);

function ignoringNaN(pick: Definition): Definition {
  return (builder, [a, b], result) =>
    builder.select(isNaNValue(builder, b), a, pick(builder, [a, b], result));
}

function binary(operator: ir.BinaryOperator): Definition {
  return (builder, [a, b]) => builder.binary(operator, a, b);
}

function arithmetic(operator: 'add' | 'mul'): Definition {
  return (builder, [a, b]) => builder.binary(ir.isFloat(a.type) ? `f${operator}` : operator, a, b);
}

function bitwise(operator: 'and' | 'or' | 'xor'): Definition {
  return (builder, [a, b]) => {
    const bits = builder.binary(operator, asBits(builder, a), asBits(builder, b));
    return builder.convert('bitcast', bits, a.type);
  };
}

function saturating(operator: 'add' | 'sub'): Definition {
  return (builder, operands, result) => {
    const name = `${ir.bitsOf(result) === 8 ? 'u' : 's'}${operator}.sat`;
    return builder.intrinsic(name, operands, [result])[0];
  };
}

function comparison(predicate: ir.Predicate): Definition {
  return (builder, [a, b]) => builder.compare(predicate, a, b);
}

/** A mask has the type of the vectors compared, with every bit of a true lane set. */
function mask(relation: Relation): Definition {
  return (builder, [a, b]) => {
    const bits = builder.convert('sext', relate(builder, relation, a, b), bitsType(a.type));
    return builder.convert('bitcast', bits, a.type);
  };
}

function lanes(builder: ir.Builder, vector: ir.Value): readonly ir.Value[] {
  return Array.from({ length: ir.lanesOf(vector.type) }, (_, i) => builder.extract(vector, i));
}

function reduction(combine: Definition): Definition {
  return (builder, [vector], result) =>
    lanes(builder, vector).reduce((a, b) => combine(builder, [a, b], result));
}

const blend: Definition = (builder, operands, result) => {
  const [chosen, a, b] = operands.map((operand) => asBits(builder, operand));
  const fromA = builder.binary('and', chosen, a);
  const fromB = builder.binary('and', builder.not(chosen), b);
  return builder.convert('bitcast', builder.binary('or', fromA, fromB), result);
};

const signsByLane: Definition = (builder, [vector]) =>
  lanes(builder, asBits(builder, vector))
    .map((lane, index) => {
      const bit = builder.convert('zext', builder.compare('slt', lane, ir.zero(lane.type)), 'i64');
      return builder.binary('shl', bit, ir.int('i64', index));
    })
    .reduce((a, b) => builder.binary('or', a, b));

/** GCC does not find the one instruction for 16 bytes by itself. */
const signBits: Definition = (builder, operands, result) => {
  if (operands[0].type !== 'i8x16') return signsByLane(builder, operands, result);
  return builder.convert('zext', builder.intrinsic('movemask', operands, ['i32'])[0], 'i64');
};

/** Indices count through both vectors and wrap around. Constant ones fold into one shuffle. */
const shuffle: Definition = (builder, [a, b, indices], result) => {
  const count = ir.lanesOf(a.type) * 2;
  const both = builder.shuffle(a, b, [...new Array(count).keys()]);
  const picked = Array.from({ length: ir.lanesOf(result) }, (_, lane) => {
    const index = builder.extract(indices, lane % ir.lanesOf(indices.type));
    const wide = builder.convert(ir.bitsOf(index.type) === 8 ? 'zext' : 'sext', index, 'i64');
    return builder.extract(both, builder.binary('urem', wide, ir.int('i64', count)));
  });
  return builder.vector(result as ir.VectorType, picked);
};

const absolute: Definition = (builder, [value], result) => {
  if (ir.isFloat(result)) return builder.intrinsic('fabs', [value], [result])[0];
  return max(builder, [value, builder.binary('sub', ir.zero(result), value)], result);
};

const definitions = new Map<string, Definition>(
  Object.entries({
    bitcast: (builder, [value], result) => builder.convert('bitcast', value, result),
    udiv: binary('udiv'),
    urem: binary('urem'),
    ult: comparison('ult'),
    ule: comparison('ule'),
    fmin: ignoringNaN(min),
    fmax: ignoringNaN(max),
    unordered: (builder, [a, b]) =>
      builder.binary('or', isNaNValue(builder, a), isNaNValue(builder, b)),
    'lanes.eq': mask('eq'),
    'lanes.ne': mask('ne'),
    'lanes.lt': mask('lt'),
    'lanes.le': mask('le'),
    'lanes.min': min,
    'lanes.max': max,
    'lanes.abs': (builder, operands, result) =>
      ir.bitsOf(result) === 8 ? operands[0] : absolute(builder, operands, result),
    'lanes.add.sat': saturating('add'),
    'lanes.sub.sat': saturating('sub'),
    'lanes.and': bitwise('and'),
    'lanes.or': bitwise('or'),
    'lanes.xor': bitwise('xor'),
    'lanes.select': blend,
    'lanes.signs': signBits,
    'lanes.shuffle': shuffle,
    'lanes.count': (_, [vector]) => ir.int('i32', ir.lanesOf(vector.type)),
    'lanes.load': (builder, [address], result) => builder.load(result, address),
    'reduce.add': reduction(arithmetic('add')),
    'reduce.mul': reduction(arithmetic('mul')),
    'reduce.min': reduction(min),
    'reduce.max': reduction(max),
  } satisfies Record<string, Definition>),
);

/** C has no saturating arithmetic, so it is built on the overflow flag. */
function saturate(builder: ir.Builder, name: string, [a, b]: readonly ir.Value[]): ir.Value {
  const flagged = name.replace('sat', 'overflow');
  const [value, overflowed] = builder.intrinsic(flagged, [a, b], [a.type, 'i1']);
  if (name[0] === 'u') {
    return builder.select(overflowed, builder.integer(a.type, name === 'uadd.sat' ? -1 : 0), value);
  }
  const top = ir.bitsOf(a.type) - 1;
  const sign = builder.binary('ashr', a, builder.integer(a.type, top));
  const limit = builder.binary('xor', sign, builder.integer(a.type, 2n ** BigInt(top) - 1n));
  return builder.select(overflowed, limit, value);
}

/** The first step: leaves only native intrinsics, which may still work on vectors. */
export function expandIntrinsic(
  builder: ir.Builder,
  { name, operands, results }: ir.InstructionOf<'intrinsic'>,
): readonly ir.Value[] | undefined {
  if (isNative(name)) return undefined;
  if (ir.atomicIntrinsics.has(name)) return expandAtomic(builder, name, operands, results);
  if (name === 'lanes.store') {
    builder.store(operands[0], operands[1]);
    return [];
  }
  const definition = definitions.get(name);
  if (!definition) throw new Error(`there is no intrinsic named ${name}`);
  return [definition(builder, operands, results[0].type)];
}

/** The second step: expands the native intrinsics that one backend lacks in some form. */
export function legalizeIntrinsic(
  builder: ir.Builder,
  { name, operands, results }: ir.InstructionOf<'intrinsic'>,
  backend: CodegenOptions['backend'],
): readonly ir.Value[] | undefined {
  const type = results[0]?.type ?? 'ptr';
  if (name === 'bswap' && ir.bitsOf(type) === 8) return operands;
  if (backend === 'llvm') return undefined;
  const scalar = (args: readonly ir.Value[]) =>
    name.endsWith('.sat')
      ? saturate(builder, name, args)
      : builder.intrinsic(name, args, [ir.elementOf(type)])[0];
  if (ir.isVector(type)) return [byLane(builder, type, operands, scalar)];
  return name.endsWith('.sat') ? [scalar(operands)] : undefined;
}
