/** Each integer operation at its boundaries, on scalars and vectors, against big integers. */
import t from 'tap';
import * as ir from '../../ir/index.ts';
import { define, printf, program, run, toolchains } from './native.ts';

t.setTimeout(600_000);

interface Operands {
  a: bigint;
  b: bigint;
  ua: bigint;
  ub: bigint;
  bits: bigint;
}
type Emit = (b: ir.Builder, x: ir.Value, y: ir.Value) => ir.Value;
type Operation = [name: string, emit: Emit, model: (operands: Operands) => bigint | boolean];

const binary = (name: ir.BinaryOperator, model: Operation[2]): Operation => [
  name,
  (b, x, y) => b.binary(name, x, y),
  model,
];
const compare = (name: ir.Predicate, model: Operation[2]): Operation => [
  name,
  (b, x, y) => b.convert('zext', b.compare(name, x, y), x.type),
  model,
];
const intrinsic = (name: string, arity: number, model: Operation[2]): Operation => [
  name,
  (b, x, y) => b.intrinsic(name, [x, y].slice(0, arity), [x.type])[0],
  model,
];
const overflow = (name: string, model: Operation[2]): Operation => [
  name,
  (b, x, y) => b.convert('zext', b.intrinsic(name, [x, y], [x.type, 'i1'])[1], x.type),
  model,
];
const clamp = (n: bigint, low: bigint, high: bigint) => (n < low ? low : n > high ? high : n);
const signed = (n: bigint, bits: bigint) =>
  clamp(n, -(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n);
const unsigned = (n: bigint, bits: bigint) => clamp(n, 0n, (1n << bits) - 1n);
const digits = (n: bigint) => (n === 0n ? '' : n.toString(2));

const laneWise: Operation[] = [
  binary('add', ({ a, b }) => a + b),
  binary('sub', ({ a, b }) => a - b),
  binary('mul', ({ a, b }) => a * b),
  binary('sdiv', ({ a, b }) => a / b),
  binary('srem', ({ a, b }) => a % b),
  binary('udiv', ({ ua, ub }) => ua / ub),
  binary('urem', ({ ua, ub }) => ua % ub),
  binary('xor', ({ a, b }) => a ^ b),
  binary('shl', ({ a, ub, bits }) => a << (ub % bits)),
  binary('ashr', ({ a, ub, bits }) => a >> (ub % bits)),
  binary('lshr', ({ ua, ub, bits }) => ua >> (ub % bits)),
  compare('slt', ({ a, b }) => a < b),
  compare('uge', ({ ua, ub }) => ua >= ub),
  [
    'select',
    (b, x, y) => b.select(b.compare('sgt', x, y), x, y),
    ({ a, b }) => (a - b > 0n ? a : b),
  ],
  intrinsic('popcount', 1, ({ ua }) => BigInt(digits(ua).replaceAll('0', '').length)),
  intrinsic('sadd.sat', 2, ({ a, b, bits }) => signed(a + b, bits)),
  intrinsic('ssub.sat', 2, ({ a, b, bits }) => signed(a - b, bits)),
  intrinsic('uadd.sat', 2, ({ ua, ub, bits }) => unsigned(ua + ub, bits)),
  intrinsic('usub.sat', 2, ({ ua, ub, bits }) => unsigned(ua - ub, bits)),
];
const scalarOnly: Operation[] = [
  intrinsic('clz', 1, ({ ua, bits }) => bits - BigInt(digits(ua).length)),
  intrinsic('ctz', 1, ({ ua, bits }) => (ua ? BigInt(digits(ua & -ua).length - 1) : bits)),
  intrinsic('rotl', 2, ({ ua, ub, bits }) => (ua << (ub % bits)) | (ua >> (bits - (ub % bits)))),
  intrinsic('rotr', 2, ({ ua, ub, bits }) => (ua >> (ub % bits)) | (ua << (bits - (ub % bits)))),
  intrinsic('smulh', 2, ({ a, b, bits }) => (a * b) >> bits),
  intrinsic('umulh', 2, ({ ua, ub, bits }) => (ua * ub) >> bits),
  overflow('sadd.overflow', ({ a, b, bits }) => signed(a + b, bits) !== a + b),
  overflow('smul.overflow', ({ a, b, bits }) => signed(a * b, bits) !== a * b),
  overflow('usub.overflow', ({ ua, ub }) => ua < ub),
  overflow('umul.overflow', ({ ua, ub, bits }) => unsigned(ua * ub, bits) !== ua * ub),
];

function boundaryPairs(bits: number): [bigint, bigint][] {
  const least = -(1n << BigInt(bits - 1));
  const rights = [-1n, 3n, BigInt(bits + 1), least];
  return [0n, -7n, least, -least - 1n].flatMap((a) => rights.map((b): [bigint, bigint] => [a, b]));
}

function addTable(module: ir.Module, element: ir.IntType, type: ir.Type, operation: Operation) {
  const [name, emit, model] = operation;
  const bits = ir.bitsOf(element);
  const label = `${name}.${type}`;
  const func = define(module, label, [[element, element], []], (b, x, y) => {
    const result = emit(b, b.splat(type, x), b.splat(type, y));
    const last = ir.isVector(type) ? b.extract(result, ir.lanesOf(type) - 1) : result;
    printf(module, b, `${label} %lld`, b.convert('sext', last, 'i64'));
    b.return();
  });
  func.attributes.inline = 'never';
  return boundaryPairs(bits).map(([a, b]) => {
    const [ua, ub] = [BigInt.asUintN(bits, a), BigInt.asUintN(bits, b)];
    const value = BigInt.asIntN(bits, BigInt(model({ a, b, ua, ub, bits: BigInt(bits) })));
    return { label, args: [ir.int(element, a), ir.int(element, b)], line: `${label} ${value}` };
  });
}

for (const toolchain of toolchains) {
  t.test(`integer operations under ${toolchain.name}`, async (t) => {
    const expected: string[] = [];
    const module = program((module, b) => {
      for (const element of ['i8', 'i16', 'i32', 'i64'] as const) {
        const vector = ir.vectorOf(element, element === 'i16' ? 8 : 3);
        const rows = [
          ...[...laneWise, ...scalarOnly].flatMap((op) => addTable(module, element, element, op)),
          ...laneWise.flatMap((op) => addTable(module, element, vector, op)),
        ];
        for (const { label, args } of rows) b.call(label, args);
        expected.push(...rows.map(({ line }) => line));
      }
    });
    t.same(run(module, toolchain), expected);
  });

  t.test(`floats saturate as integers under ${toolchain.name}`, async (t) => {
    const inputs = [Number.NaN, Number.POSITIVE_INFINITY, -1e30, -2147483648, 2147483648, -1.9];
    const module = program((module, b) => {
      define(module, 'test.convert', [['f32'], []], (b, x) => {
        const lanes = b.convert('fptosi', b.splat('f32x3', x), 'i32x3');
        const values = [b.convert('fptosi', x, 'i64'), b.convert('fptoui', x, 'i32')];
        printf(module, b, '%d %lld %u', b.extract(lanes, 2), ...values);
        b.return();
      }).attributes.inline = 'never';
      for (const input of inputs) b.call('test.convert', [ir.float('f32', input)]);
    });
    t.same(run(module, toolchain), [
      '0 0 0',
      '2147483647 9223372036854775807 4294967295',
      '-2147483648 -9223372036854775808 0',
      '-2147483648 -2147483648 0',
      '2147483647 2147483648 2147483648',
      '-1 -1 0',
    ]);
  });
}
