/** Tables of the scalar functions of `std.machine`. */
import { boundaries, divisors, edges, scalars, withoutNaN } from './domains.ts';
import * as ieee from './ieee.ts';
import {
  apply,
  cast,
  clamp,
  type FloatType,
  floatTypes,
  limits,
  type Operator,
  type Scalar,
  type ScalarType,
  truth,
  unsigned,
  widths,
  wrap,
} from './scalars.ts';
import { laneWise, type Operation, sampled, type Table } from './table.ts';

const integers = ['ubyte', 'short', 'int', 'long'] as const;

function bitOperations(type: ScalarType): Operation[] {
  const width = widths[type];
  const digits = (a: Scalar) => unsigned(type, a).toString(2).padStart(width, '0');
  const parse = (text: string) => wrap(type, BigInt(`0b${text}`));
  const count = (name: string, others: RegExp) =>
    laneWise(`${name}(A)`, [edges(type)], 'int', (a) =>
      BigInt(digits(a).replace(others, '').length),
    );
  const counts = scalars('counts', 'int', [0n, 1n, -1n, 7n, 8n, 16n, 33n, 64n, -(2n ** 31n)]);
  const rotation = (name: string, direction: number) =>
    laneWise(`${name}(A, B)`, [boundaries(type), counts], type, (a, b) => {
      const cut = (direction * Number(b)) & (width - 1);
      return parse(digits(a).slice(cut) + digits(a).slice(0, cut));
    });
  const swap = (a: Scalar) => parse((digits(a).match(/.{8}/g) ?? []).reverse().join(''));
  return [
    count('popCount', /0/g),
    count('leadingZeros', /1.*/),
    count('trailingZeros', /.*1/),
    ...(width > 8 ? [laneWise('byteSwap(A)', [edges(type)], type, swap)] : []),
    rotation('rotateLeft', 1),
    rotation('rotateRight', -1),
  ];
}

type Exact = (a: bigint, b: bigint) => bigint;

/** The functions that read their operands with a sign, or with `Unsigned` in the name, without. */
function integerOperations(type: ScalarType, suffix: '' | 'Unsigned'): Operation[] {
  const all = boundaries(type);
  const range = suffix ? ([0n, unsigned(type, -1n)] as const) : limits(type);
  const read = (a: Scalar) => (suffix ? unsigned(type, a) : BigInt(a));
  const call = (name: string, result: ScalarType, exact: Exact, member = '', right = all) =>
    laneWise(`${name}${suffix}(A, B)${member}`, [all, right], result, (a, b) =>
      wrap(result, exact(read(a), read(b))),
    );
  const overflow = (name: string, exact: Exact) => {
    const overflows: Exact = (a, b) => truth(clamp(exact(a, b), range) !== exact(a, b));
    return [
      sampled(call(`${name}Overflow`, type, exact, '.value')),
      call(`${name}Overflow`, 'bool', overflows, '.overflow'),
    ];
  };
  const high: Exact = (a, b) => (a * b) >> BigInt(widths[type]);
  const unsignedOnly = [
    call('divide', type, (a, b) => a / b, '', divisors(all)),
    call('remainder', type, (a, b) => a % b, '', divisors(all)),
    call('less', 'bool', (a, b) => truth(a < b)),
    call('lessOrEqual', 'bool', (a, b) => truth(a <= b)),
  ];
  return [
    ...overflow('add', (a, b) => a + b),
    ...overflow('subtract', (a, b) => a - b),
    ...overflow('multiply', (a, b) => a * b),
    call('addSaturating', type, (a, b) => clamp(a + b, range)),
    call('subtractSaturating', type, (a, b) => clamp(a - b, range)),
    ...(widths[type] >= 32 ? [call('multiplyHigh', type, high)] : []),
    ...(suffix ? unsignedOnly : []),
  ].map(sampled);
}

/** Few values, among them a product whose low digits only a fused operation keeps. */
export function fusedOperands(type: FloatType) {
  const aboveOne = 1 + 2 ** (type === 'float' ? -23 : -52);
  const [greatest] = boundaries(type).values[6];
  const values = [aboveOne, 2 - aboveOne, -1, -0, Number.NaN, greatest, -Infinity];
  return scalars(`${type}Factors`, type, values);
}

function floatOperations(type: FloatType): Operation[] {
  const all = boundaries(type);
  const bitsType = type === 'float' ? 'int' : 'long';
  const unary = (name: string, evaluate: (a: number) => number) =>
    laneWise(`${name}(A)`, [edges(type)], type, (a) => cast(type, evaluate(Number(a))));
  const choice = (name: string, first: (a: Scalar, b: Scalar) => boolean) =>
    laneWise(`${name}(A, B)`, [all, all], type, (a, b) => (first(a, b) || Number.isNaN(b) ? a : b));
  const test = (name: string, ifUnordered: boolean, holds: (a: Scalar, b: Scalar) => boolean) =>
    sampled(
      laneWise(`${name}(A, B)`, [all, all], 'bool', (a, b) =>
        truth([a, b].some(Number.isNaN) ? ifUnordered : holds(a, b)),
      ),
    );
  const factors = fusedOperands(type);
  return [
    sampled(
      laneWise('fusedMultiplyAdd(A, B, C)', [factors, factors, factors], type, (a, b, c) =>
        ieee.fusedMultiplyAdd(type, Number(a), Number(b), Number(c)),
      ),
    ),
    unary('squareRoot', Math.sqrt),
    unary('absolute', Math.abs),
    unary('roundDown', Math.floor),
    unary('roundUp', Math.ceil),
    unary('roundTowardZero', Math.trunc),
    unary('roundHalfAway', ieee.roundHalfAway),
    unary('roundHalfEven', ieee.roundHalfEven),
    laneWise('copySign(A, B)', [all, withoutNaN(all)], type, (a, b) =>
      ieee.hasSignBit(Number(b)) ? -Math.abs(Number(a)) : Math.abs(Number(a)),
    ),
    choice('minimum', (a, b) => a < b),
    choice('maximum', (a, b) => a > b),
    test('unordered', true, () => false),
    test('ordered', false, () => true),
    test('lessOrGreater', false, (a, b) => a !== b),
    test('equalOrUnordered', true, (a, b) => a === b),
    test('lessOrUnordered', true, (a, b) => a < b),
    test('lessOrEqualOrUnordered', true, (a, b) => a <= b),
    laneWise('toBits(A)', [withoutNaN(all)], bitsType, (a) =>
      wrap(bitsType, ieee.toBits(type, Number(a))),
    ),
    laneWise('fromBits(A)', [edges(bitsType)], type, (a) => ieee.fromBits(type, BigInt(a))),
  ];
}

const orders = ['relaxed', 'acquire', 'release', 'acquireRelease', 'sequential'];
const updates = { Add: '+', Subtract: '-', And: '&', Or: '|', Xor: '^' } as const;

function atomicOperations(type: ScalarType, order: string): Operation[] {
  const few = scalars(`${type}Cells`, type, [-1n, ...limits(type)]);
  const call = (name: string, ...operands: string[]) =>
    `${name}(${['&cell', ...operands, `MemoryOrder.${order}`].join(', ')})`;
  const inCell = (form: string, evaluate: (a: Scalar, b: Scalar) => Scalar, result = type) =>
    sampled(laneWise(`({ mut auto cell = A; ${form}; })`, [few, few], result, evaluate));
  const update = (form: string, stored: (a: Scalar, b: Scalar) => Scalar) => [
    inCell(form, (a) => a),
    inCell(`${form}; cell`, stored),
  ];
  const swap = call('compareAndSwap', 'B', `cast(${type}) 5`);
  const fetch = ([name, operator]: [string, Operator]) =>
    update(call(`fetch${name}`, 'B'), (a, b) => apply(operator, type, a, b));
  return [
    inCell(`${call('atomicStore', 'B')}; ${call('atomicLoad')}`, (_, b) => b),
    ...update(call('atomicExchange', 'B'), (_, b) => b),
    ...update(`${swap}.old`, (a, b) => (a === b ? 5n : a)),
    inCell(`${swap}.swapped`, (a, b) => truth(a === b), 'bool'),
    ...Object.entries(updates).flatMap(fetch),
  ];
}

export function machineTable<Type extends ScalarType>(
  module: string,
  types: readonly Type[],
  operations: (type: Type) => Operation[],
): Table {
  return {
    name: ['machine', module, ...(types.length === 1 ? types : [])].join('_'),
    about: `Every function of \`std.machine.${module}\` at the boundaries of ${types.join(', ')}.`,
    section: `machine#${module}`,
    imports: [`std.machine.${module}`],
    operations: types.flatMap(operations),
  };
}

export function machineTables(): Table[] {
  const inEveryOrder = (type: ScalarType) => orders.flatMap((each) => atomicOperations(type, each));
  return [
    machineTable('bits', integers, bitOperations),
    machineTable('integers', integers, (type) => [
      ...integerOperations(type, ''),
      ...(widths[type] >= 32 ? integerOperations(type, 'Unsigned') : []),
    ]),
    ...floatTypes.map((type) => machineTable('floats', [type], floatOperations)),
    machineTable('atomics', ['int'], inEveryOrder),
    machineTable('atomics', ['long'], inEveryOrder),
  ];
}
