import * as ir from '../../ir/index.ts';
import { shapeOfCall } from '../abi.ts';
import type { AtomicInstruction } from '../atomics.ts';
import { failureOrder, validOrder } from '../atomics.ts';
import { binaryText, compareText, conversionText, selectText } from './arithmetic.ts';
import { writeIntrinsic } from './intrinsics.ts';
import { paddedLanes } from './types.ts';
import type { BodyWriter } from './writer.ts';

function displaced(base: string, offset: number): string {
  return offset ? `(${base} + ${offset})` : base;
}

function place(out: BodyWriter, base: string, access: ir.Access, type: ir.Type): string {
  const { optimize } = out.context.options;
  const address = displaced(base, access.offset);
  if (!optimize && !ir.isVector(type)) return `(*(${type} *)${address})`;
  const cell = out.types.cell(type, access.alias, access.align ?? ir.sizeOf(type));
  return `((${cell} *)${address})->v`;
}

/** A padded vector is wider than its memory, so it is moved a lane at a time. */
function lanePlaces(out: BodyWriter, base: ir.Value, access: ir.Access, type: ir.Type): string[] {
  const element = ir.elementOf(type);
  const address = out.settled(base);
  return Array.from({ length: ir.lanesOf(type) }, (_, lane) => {
    const offset = access.offset + lane * ir.sizeOf(element);
    return place(out, address, { offset, alias: access.alias, align: access.align }, element);
  });
}

function isPadded(type: ir.Type): boolean {
  return ir.isVector(type) && paddedLanes(type) !== ir.lanesOf(type);
}

function vectorText(out: BodyWriter, type: ir.Type, lanes: readonly string[]): string {
  return `((${out.types.value(type)}){${lanes.join(', ')}})`;
}

function writeLoad(out: BodyWriter, load: ir.InstructionOf<'load'>): void {
  const base = load.operands[0];
  const result = load.results[0];
  const { type } = result;
  const text = isPadded(type)
    ? vectorText(out, type, lanePlaces(out, base, load, type))
    : place(out, out.value(base), load, type);
  out.define(result, text, true);
}

function storeText(out: BodyWriter, store: ir.InstructionOf<'store'>): string {
  const base = store.operands[0];
  const value = store.operands[1];
  if (!isPadded(value.type)) {
    return `${place(out, out.value(base), store, value.type)} = ${out.value(value)};`;
  }
  const vector = out.settled(value);
  const places = lanePlaces(out, base, store, value.type);
  return places.map((each, lane) => `${each} = ${vector}[${lane}];`).join(' ');
}

function callText(out: BodyWriter, call: ir.InstructionOf<'call' | 'callC'>): string {
  const { types } = out;
  const target = call.operands[0];
  const operands = call.operands.slice(1);
  const shape = shapeOfCall(call);
  const direct = target.kind === 'symbol' && out.context.symbols.callee(target, shape);
  const callee = direct || `((${types.signature(shape, '(*)')})${out.value(target)})`;
  const args = operands.map((operand, index) => {
    const isAggregate = shape.parameters[index].kind === 'aggregate';
    if (isAggregate) return `*(${types.parameter(shape, index)} *)${out.value(operand)}`;
    const isVariadic = index >= (shape.fixed ?? operands.length);
    return (isVariadic ? `(${types.parameter(shape, index)})` : '') + out.value(operand);
  });
  const text = `${callee}(${args.join(', ')})`;
  const names = call.results.map((result) => out.variable(result));
  if (names.length < 2) return names.length === 0 ? `${text};` : `${names[0]} = ${text};`;
  const copies = names.map((name, index) => `${name} = _t0.r${index};`);
  return `{ ${types.results(shape.results)} _t0 = ${text}; ${copies.join(' ')} }`;
}

function orderText(order: ir.MemoryOrder): string {
  return `__ATOMIC_${order.toUpperCase()}`;
}

function atomicText(out: BodyWriter, instruction: AtomicInstruction): string {
  const order = orderText(validOrder(instruction));
  if (instruction.op === 'fence') return `__atomic_thread_fence(${order});`;
  const { type } = instruction.results[0] ?? instruction.operands[1];
  const [pointer, value, desired] = instruction.operands.map((operand) => out.value(operand));
  const [old, success] = instruction.results.map((result) => out.variable(result));
  const address = `(${type} *)${pointer}`;
  switch (instruction.op) {
    case 'atomicLoad':
      return `${old} = __atomic_load_n(${address}, ${order});`;
    case 'atomicStore':
      return `__atomic_store_n(${address}, ${value}, ${order});`;
    case 'atomicUpdate': {
      const { operator } = instruction;
      const name = operator === 'exchange' ? 'exchange_n' : `fetch_${operator}`;
      return `${old} = __atomic_${name}(${address}, ${value}, ${order});`;
    }
    case 'compareExchange': {
      const orders = `${order}, ${orderText(failureOrder(instruction.order))}`;
      const call = `__atomic_compare_exchange_n(${address}, &_t0, ${desired}, 0, ${orders})`;
      return `{ ${type} _t0 = ${value}; ${success} = ${call}; ${old} = _t0; }`;
    }
  }
}

/** A lane of `i1` is stored as all ones. */
function laneText(out: BodyWriter, lane: ir.Value): string {
  return lane.type === 'i1' ? `-${out.value(lane)}` : out.value(lane);
}

function expressionText(out: BodyWriter, instruction: ir.Instruction): string | undefined {
  const { operands, results } = instruction;
  const first = operands[0];
  const second = operands[1];
  switch (instruction.op) {
    case 'binary':
      return binaryText(out, instruction);
    case 'compare':
      return compareText(out, instruction);
    case 'convert':
      return conversionText(out, instruction);
    case 'select':
      return selectText(out, operands);
    case 'address': {
      const base = out.value(first);
      const indexed = second ? `(${base} + ${out.value(second)} * ${instruction.scale})` : base;
      return displaced(indexed, instruction.offset);
    }
    case 'vector': {
      // GCC sees a broadcast only if the padding has the value too.
      const isSplat = operands.length > 1 && operands.every((lane) => lane === first);
      const filled = isSplat ? new Array(paddedLanes(results[0].type)).fill(first) : operands;
      const lanes = filled.map((lane) => laneText(out, lane));
      return vectorText(out, results[0].type, lanes);
    }
    case 'extract': {
      const lane = `${out.settled(first)}[${out.value(second)}]`;
      return results[0].type === 'i1' ? `(${lane} != 0)` : lane;
    }
    case 'shuffle': {
      const count = ir.lanesOf(first.type);
      const sources = operands.map((operand) => out.settled(operand));
      const pick = (lane: number) => `${sources[lane < count ? 0 : 1]}[${lane % count}]`;
      return vectorText(out, results[0].type, instruction.lanes.map(pick));
    }
    default:
      return undefined;
  }
}

function statementText(out: BodyWriter, instruction: ir.Instruction): string {
  if ('order' in instruction) return atomicText(out, instruction);
  const { operands } = instruction;
  const texts = () => operands.map((operand) => out.value(operand));
  switch (instruction.op) {
    case 'store':
      return storeText(out, instruction);
    case 'call':
    case 'callC':
      return callText(out, instruction);
    case 'copy':
    case 'clear': {
      const size = operands[operands.length - 1];
      const count = out.settled(size);
      const [to, from] = texts();
      // A null pointer is fine with a size of 0, but GCC would conclude that it is not null.
      const guard = size.kind === 'int' && size.value > 0n ? '' : `if (${count}) `;
      if (instruction.op === 'clear') return `${guard}__builtin_memset(${to}, 0, ${count});`;
      const name = instruction.overlap ? 'memmove' : 'memcpy';
      return `${guard}__builtin_${name}(${to}, ${from}, ${count});`;
    }
    case 'assume':
      return `if (!${texts()[0]}) __builtin_unreachable();`;
    default:
      throw new Error(`${instruction.op} must be expanded before printing`);
  }
}

export function writeInstruction(out: BodyWriter, instruction: ir.Instruction): void {
  out.moveTo(instruction.position);
  if (instruction.op === 'load') writeLoad(out, instruction);
  else if (instruction.op === 'intrinsic') writeIntrinsic(out, instruction);
  else {
    const expression = expressionText(out, instruction);
    if (expression) out.define(instruction.results[0], expression);
    else out.statement(statementText(out, instruction));
  }
}
