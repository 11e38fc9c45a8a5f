/** Tables of `std.machine.vectors`. */
import { boundaries, type Domain, type Lanes, vectors, withoutNaN } from './domains.ts';
import { fromBits, fusedMultiplyAdd, toBits } from './ieee.ts';
import { fusedOperands, machineTable } from './machine.ts';
import { laneTypes, vectorWidths } from './operators.ts';
import {
  apply,
  type Comparison,
  cast,
  clamp,
  compare,
  type FloatType,
  isFloat,
  limits,
  type Scalar,
  type ScalarType,
  truth,
  unsigned,
  widths,
  wrap,
} from './scalars.ts';
import { laneWise, type Operation, sampled, type Table, typeName } from './table.ts';

const relations: Readonly<Record<string, Comparison>> = {
  equal: '==',
  notEqual: '!=',
  less: '<',
  lessOrEqual: '<=',
  greater: '>',
  greaterOrEqual: '>=',
};

const least = (a: Scalar, b: Scalar) => (a < b ? a : b);
const greatest = (a: Scalar, b: Scalar) => (a > b ? a : b);

function whole(
  form: string,
  operands: Domain[],
  result: ScalarType,
  evaluate: (...operands: Lanes[]) => Scalar,
): Operation {
  return { form, operands, result, evaluate: (...values) => [evaluate(...values)] };
}

function maskOperations(type: ScalarType, width: number): Operation[] {
  const all = vectors(boundaries(type), width);
  const known = vectors(withoutNaN(boundaries(type)), width);
  const bits = (a: Scalar) => (isFloat(type) ? toBits(type, Number(a)) : unsigned(type, a));
  const lane = (a: bigint) => (isFloat(type) ? fromBits(type, a) : wrap(type, a));
  const bitwise = (name: string, combine: (a: bigint, b: bigint) => bigint) =>
    laneWise(`${name}(A, B)`, [known, known], type, (a, b) => lane(combine(bits(a), bits(b))));
  const topBit = (a: Scalar) => bits(a) >> BigInt(widths[type] - 1);
  return [
    ...Object.entries(relations).map(([name, relation]) =>
      laneWise(`${name}(A, B)`, [all, all], type, (a, b) => lane(-truth(compare(relation, a, b)))),
    ),
    bitwise('maskAnd', (a, b) => a & b),
    bitwise('maskOr', (a, b) => a | b),
    bitwise('maskXor', (a, b) => a ^ b),
    laneWise('select(less(A, B), A, B)', [all, all], type, least),
    whole('maskBits(A)', [known], 'long', (a) => BigInt(`0b${a.map(topBit).reverse().join('')}`)),
    whole('anyLane(less(A, B))', [all, all], 'bool', (a, b) => truth(a.some((x, i) => x < b[i]))),
    whole('allLanes(equal(A, B))', [all, all], 'bool', (a, b) =>
      truth(a.every((x, i) => x === b[i])),
    ),
  ];
}

function floatOperations(type: FloatType, width: number): Operation[] {
  const all = vectors(boundaries(type), width);
  const factors = vectors(fusedOperands(type), width);
  const unary = (name: string, evaluate: (a: number) => number) =>
    laneWise(`${name}(A)`, [all], type, (a) => cast(type, evaluate(Number(a))));
  return [
    unary('laneAbs', Math.abs),
    unary('laneSqrt', Math.sqrt),
    unary('laneFloor', Math.floor),
    unary('laneCeil', Math.ceil),
    laneWise('laneMultiplyAdd(A, B, C)', [factors, factors, factors], type, (a, b, c) =>
      fusedMultiplyAdd(type, Number(a), Number(b), Number(c)),
    ),
  ];
}

function integerOperations(type: ScalarType, width: number): Operation[] {
  const all = vectors(boundaries(type), width);
  const saturating = (name: string, sign: bigint) =>
    laneWise(`${name}(A, B)`, [all, all], type, (a, b) =>
      clamp(BigInt(a) + sign * BigInt(b), limits(type)),
    );
  return [
    laneWise('laneAbs(A)', [all], type, (a) => cast(type, a < 0 ? -a : a)),
    saturating('laneAddSaturating', 1n),
    saturating('laneSubtractSaturating', -1n),
  ];
}

function movingOperations(type: ScalarType, width: number): Operation[] {
  const all = vectors(boundaries(type), width);
  const picks = [3n, 0n, 13n, 6n, 17n, 1n, 2n, 8n];
  const indices: Domain = {
    name: `picks${width}`,
    element: 'int',
    values: [picks.slice(0, width)],
  };
  const stored = `auto cells = new ${type} mut[](${width + 2}); store(cells, 2, A)`;
  return [
    {
      form: 'shuffle(A, B, C)',
      operands: [all, all, indices],
      result: type,
      evaluate: (a, b, c) => c.map((index) => [...a, ...b][Number(index) % (2 * width)]),
    },
    {
      form: `({ ${stored}; load!${typeName(all)}(cells, 1); })`,
      operands: [all],
      result: type,
      evaluate: (a) => [cast(type, 0n), ...a.slice(0, -1)],
    },
  ];
}

function operations(type: ScalarType, width: number): Operation[] {
  const all = vectors(boundaries(type), width);
  const reduction = (name: string, combine: (a: Scalar, b: Scalar) => Scalar) =>
    whole(`${name}(A)`, [all], type, (lanes) => lanes.reduce(combine));
  return [
    ...maskOperations(type, width),
    ...(isFloat(type) ? floatOperations(type, width) : integerOperations(type, width)),
    ...movingOperations(type, width),
    whole('laneCount(A)', [all], 'int', (a) => BigInt(a.length)),
    laneWise('laneMin(A, B)', [all, all], type, least),
    laneWise('laneMax(A, B)', [all, all], type, greatest),
    reduction('reduceAdd', (a, b) => apply('+', type, a, b)),
    reduction('reduceMultiply', (a, b) => apply('*', type, a, b)),
    reduction('reduceMin', least),
    reduction('reduceMax', greatest),
  ].map(sampled);
}

export function machineVectorTables(): Table[] {
  const inEveryWidth = (type: ScalarType) => vectorWidths.flatMap((each) => operations(type, each));
  return laneTypes.map((type) => machineTable('vectors', [type], inEveryWidth));
}
