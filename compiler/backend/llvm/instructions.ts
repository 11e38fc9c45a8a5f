import * as ir from '../../ir/index.ts';
import { shapeOfCall } from '../abi.ts';
import { failureOrder, validOrder } from '../atomics.ts';
import { writeIntrinsic } from './intrinsics.ts';
import { parameterText, parameterTypes, resultsText, typeSuffix, typeText } from './syntax.ts';
import type { BodyWriter } from './writer.ts';

function predicateText(predicate: ir.Predicate): string {
  if (predicate[0] !== 'f') return `icmp ${predicate}`;
  return predicate === 'fne' ? 'fcmp une' : `fcmp o${predicate.slice(1)}`;
}

function orderText(order: ir.MemoryOrder): string {
  return order === 'relaxed' ? 'monotonic' : order;
}

function accessSuffix(out: BodyWriter, access: ir.Access & ir.LoadFacts, type: ir.Type): string {
  const element = ir.elementOf(type);
  let text = `, align ${access.align ?? ir.sizeOf(element)}`;
  const { metadata, options } = out.unit;
  if (!options.optimize) return text;
  if (access.alias !== 'any') text += `, !tbaa ${metadata.aliasTag(access.alias, element)}`;
  if (access.nonnull && type === 'ptr') text += `, !nonnull ${metadata.list([])}`;
  if (access.invariant) text += `, !invariant.load ${metadata.list([])}`;
  if (access.nonnegative && (type === 'i32' || type === 'i64')) {
    const end = -(2n ** BigInt(ir.bitsOf(type) - 1));
    text += `, !range ${metadata.list([`${type} 0`, `${type} ${end}`])}`;
  }
  return text;
}

function callText(out: BodyWriter, call: ir.InstructionOf<'call' | 'callC'>): string {
  const { unit } = out;
  const [callee, ...operands] = call.operands;
  const shape = shapeOfCall(call);
  if (callee.kind === 'symbol' && !unit.calls.has(callee.name)) unit.calls.set(callee.name, shape);
  const args = operands.map((arg, index) => `${parameterText(shape, index)} ${unit.value(arg)}`);
  const variadic = shape.fixed === undefined ? '' : ` ${parameterTypes(shape)}`;
  const text = `${resultsText(shape.results)}${variadic} ${unit.value(callee)}(${args.join(', ')})`;
  if (call.op === 'call') return `call ${text}`;
  const isFresh = call.freshResult && shape.results[0] === 'ptr';
  return `call ${isFresh ? 'noalias ' : ''}${text}${call.noReturn ? ' noreturn' : ''}`;
}

function addressText(out: BodyWriter, address: ir.InstructionOf<'address'>): string {
  const { unit } = out;
  const [base, index] = address.operands;
  const step = address.inBounds ? 'getelementptr inbounds' : 'getelementptr';
  const displaced = (from: string) => `${step} i8, ptr ${from}, i64 ${address.offset}`;
  if (!index) return displaced(unit.value(base));
  const indexed = `${step} [${address.scale} x i8], ${unit.typed(base)}, ${unit.typed(index)}`;
  return address.offset ? displaced(out.assign(indexed)) : indexed;
}

function vectorText(out: BodyWriter, type: ir.Type, lanes: readonly ir.Value[]): string {
  const insert = (into: string, index: number) =>
    `insertelement ${typeText(type)} ${into}, ${out.unit.typed(lanes[index])}, i32 ${index}`;
  let text = insert('poison', 0);
  for (let index = 1; index < lanes.length; index++) text = insert(out.assign(text), index);
  return text;
}

function conversionText(out: BodyWriter, instruction: ir.InstructionOf<'convert'>): string {
  const { conversion, operands } = instruction;
  const { type } = instruction.results[0];
  if (conversion !== 'fptosi' && conversion !== 'fptoui') {
    return `${conversion} ${out.unit.typed(operands[0])} to ${typeText(type)}`;
  }
  const name = `${conversion}.sat.${typeSuffix(type)}.${typeSuffix(operands[0].type)}`;
  return out.intrinsic(name, typeText(type), operands);
}

/** Emits what must come first, and returns the LLVM instruction that yields the results. */
function instructionText(
  out: BodyWriter,
  instruction: Exclude<ir.Instruction, { op: 'intrinsic' }>,
): string {
  const { unit } = out;
  const { operands, results } = instruction;
  const [first, second, third] = operands;
  const all = () => operands.map((operand) => unit.typed(operand)).join(', ');
  switch (instruction.op) {
    case 'binary': {
      const { operator, noSignedWrap } = instruction;
      const canPromise = operator === 'add' || operator === 'sub' || operator === 'mul';
      const intFlags = noSignedWrap && canPromise ? ' nsw' : '';
      const flags = operator[0] === 'f' ? out.floatFlags : intFlags;
      return `${operator}${flags} ${unit.typed(first)}, ${unit.value(second)}`;
    }
    case 'compare':
      return `${predicateText(instruction.predicate)} ${unit.typed(first)}, ${unit.value(second)}`;
    case 'convert':
      return conversionText(out, instruction);
    case 'fneg':
    case 'select':
      return `${instruction.op} ${all()}`;
    case 'address':
      return addressText(out, instruction);
    case 'load': {
      const { type } = results[0];
      const from = `ptr ${out.displace(first, instruction.offset)}`;
      const suffix = accessSuffix(out, instruction, type);
      if (type !== 'i1') return `load ${typeText(type)}, ${from}${suffix}`;
      return `trunc i8 ${out.assign(`load i8, ${from}${suffix}`)} to i1`;
    }
    case 'store': {
      const typed = unit.typed(second);
      const value = second.type === 'i1' ? `i8 ${out.assign(`zext ${typed} to i8`)}` : typed;
      const to = `ptr ${out.displace(first, instruction.offset)}`;
      return `store ${value}, ${to}${accessSuffix(out, instruction, second.type)}`;
    }
    case 'copy': {
      const ends = [first, second].map(
        (end) => `ptr align ${instruction.align} ${unit.value(end)}`,
      );
      const name = `${instruction.overlap ? 'memmove' : 'memcpy'}.p0.p0.i64`;
      return out.intrinsic(name, 'void', [...ends, third, 'i1 false']);
    }
    case 'clear': {
      const to = `ptr align ${instruction.align} ${unit.value(first)}`;
      return out.intrinsic('memset.p0.i64', 'void', [to, 'i8 0', second, 'i1 false']);
    }
    case 'vector':
      return vectorText(out, results[0].type, operands);
    case 'extract':
      return `extractelement ${all()}`;
    case 'insert':
      return `insertelement ${unit.typed(first)}, ${unit.typed(third)}, ${unit.typed(second)}`;
    case 'shuffle': {
      const lanes = instruction.lanes.map((lane) => `i32 ${lane}`);
      return `shufflevector ${all()}, <${lanes.length} x i32> <${lanes.join(', ')}>`;
    }
    case 'call':
    case 'callC':
      return callText(out, instruction);
    case 'atomicLoad': {
      const { type } = results[0];
      const order = orderText(validOrder(instruction));
      return `load atomic ${typeText(type)}, ${all()} ${order}, align ${ir.sizeOf(type)}`;
    }
    case 'atomicStore': {
      const tail = `${orderText(validOrder(instruction))}, align ${ir.sizeOf(second.type)}`;
      return `store atomic ${unit.typed(second)}, ${unit.typed(first)} ${tail}`;
    }
    case 'atomicUpdate': {
      const operator = instruction.operator === 'exchange' ? 'xchg' : instruction.operator;
      return `atomicrmw ${operator} ${all()} ${orderText(instruction.order)}`;
    }
    case 'compareExchange': {
      const { order } = instruction;
      return `cmpxchg ${all()} ${orderText(order)} ${orderText(failureOrder(order))}`;
    }
    case 'fence':
      return `fence ${instruction.order}`;
    case 'assume':
      return out.intrinsic('assume', 'void', operands);
    case 'retain':
    case 'release':
      throw new Error('counts must be expanded before printing');
  }
}

export function writeInstruction(out: BodyWriter, instruction: ir.Instruction): void {
  out.moveTo(instruction.position, instruction.op === 'call' || instruction.op === 'callC');
  if (instruction.op === 'intrinsic') writeIntrinsic(out, instruction);
  else out.assignAll(instructionText(out, instruction), instruction.results);
}
