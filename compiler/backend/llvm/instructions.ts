import * as ir from '../../ir/index.ts';
import { shapeOfCall } from '../abi.ts';
import { failureOrder, validOrder } from '../atomics.ts';
import { writeIntrinsic } from './intrinsics.ts';
import {
  ownParameterText,
  parameterText,
  parameterTypes,
  resultsText,
  typeSuffix,
  typeText,
} from './syntax.ts';
import type { BodyWriter } from './writer.ts';

function predicateText(predicate: ir.Predicate): string {
  if (predicate[0] !== 'f') return `icmp ${predicate}`;
  return predicate === 'fne' ? 'fcmp une' : `fcmp o${predicate.slice(1)}`;
}

function orderText(order: ir.MemoryOrder): string {
  return order === 'relaxed' ? 'monotonic' : order;
}

function accessSuffix(out: BodyWriter, access: ir.Access & ir.LoadFacts, type: ir.Type): string {
  const { metadata, options } = out.unit;
  // Left out, it is at most the size, and only the optimizer and the sanitizers care how much.
  const matters = options.optimize || options.sanitize || ir.isVector(type);
  if (!matters && access.align === undefined) return '';
  const element = ir.elementOf(type);
  let text = `, align ${access.align ?? ir.sizeOf(element)}`;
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

function calleeText(out: BodyWriter, call: ir.InstructionOf<'call' | 'callC'>): string {
  const callee = call.operands[0];
  const { calls, defined } = out.unit;
  const isNew = callee.kind === 'symbol' && !defined.has(callee.name) && !calls.has(callee.name);
  if (isNew) calls.set(callee.name, call);
  return out.value(callee);
}

function callText(out: BodyWriter, call: ir.InstructionOf<'call'>): string {
  const { operands, results } = call;
  const result =
    results.length === 1 ? typeText(results[0].type) : resultsText(ir.typesOf(results));
  let text = `call ${result} ${calleeText(out, call)}(`;
  for (let index = 1; index < operands.length; index++) {
    const arg = operands[index];
    text += `${index > 1 ? ', ' : ''}${ownParameterText(arg.type)} ${out.value(arg)}`;
  }
  return `${text})`;
}

function cCallText(out: BodyWriter, call: ir.InstructionOf<'callC'>): string {
  const { operands } = call;
  const shape = shapeOfCall(call);
  const fresh = call.freshResult && shape.results[0] === 'ptr' ? 'noalias ' : '';
  const variadic = shape.fixed === undefined ? '' : ` ${parameterTypes(shape)}`;
  let text = `call ${fresh}${resultsText(shape.results)}${variadic} ${calleeText(out, call)}(`;
  for (let index = 1; index < operands.length; index++) {
    text += `${index > 1 ? ', ' : ''}${parameterText(shape, index - 1)} ${out.value(operands[index])}`;
  }
  const [callee] = operands;
  if (callee.kind === 'symbol' && ir.returnsTwice(callee.name)) return `${text}) returns_twice`;
  return call.noReturn ? `${text}) noreturn` : `${text})`;
}

function binaryText(out: BodyWriter, binary: ir.InstructionOf<'binary'>): string {
  const { operator, noSignedWrap, operands } = binary;
  const canPromise = operator === 'add' || operator === 'sub' || operator === 'mul';
  const intFlags = noSignedWrap && canPromise ? ' nsw' : '';
  const flags = operator[0] === 'f' ? out.floatFlags : intFlags;
  return `${operator}${flags} ${out.typed(operands[0])}, ${out.value(operands[1])}`;
}

function loadText(out: BodyWriter, load: ir.InstructionOf<'load'>): string {
  const { type } = load.results[0];
  const from = out.displace(load.operands[0], load.offset) + accessSuffix(out, load, type);
  if (type !== 'i1') return `load ${typeText(type)}, ptr ${from}`;
  return `trunc i8 ${out.assign(`load i8, ptr ${from}`)} to i1`;
}

function storeText(out: BodyWriter, store: ir.InstructionOf<'store'>): string {
  const { operands } = store;
  const { type } = operands[1];
  const typed = out.typed(operands[1]);
  const value = type === 'i1' ? `i8 ${out.assign(`zext ${typed} to i8`)}` : typed;
  const to = out.displace(operands[0], store.offset);
  return `store ${value}, ptr ${to}${accessSuffix(out, store, type)}`;
}

function addressText(out: BodyWriter, address: ir.InstructionOf<'address'>): string {
  const { operands, scale, offset } = address;
  const step = address.inBounds ? 'getelementptr inbounds' : 'getelementptr';
  let base = out.value(operands[0]);
  if (operands.length > 1) {
    const indexed = `${step} [${scale} x i8], ptr ${base}, ${out.typed(operands[1])}`;
    if (offset === 0) return indexed;
    base = out.assign(indexed);
  }
  return `${step} i8, ptr ${base}, i64 ${offset}`;
}

function vectorText(out: BodyWriter, type: ir.Type, lanes: readonly ir.Value[]): string {
  const insert = (into: string, index: number) =>
    `insertelement ${typeText(type)} ${into}, ${out.typed(lanes[index])}, i32 ${index}`;
  let text = insert('poison', 0);
  for (let index = 1; index < lanes.length; index++) text = insert(out.assign(text), index);
  return text;
}

function conversionText(out: BodyWriter, instruction: ir.InstructionOf<'convert'>): string {
  const { conversion, operands } = instruction;
  const { type } = instruction.results[0];
  if (conversion !== 'fptosi' && conversion !== 'fptoui') {
    return `${conversion} ${out.typed(operands[0])} to ${typeText(type)}`;
  }
  const name = `${conversion}.sat.${typeSuffix(type)}.${typeSuffix(operands[0].type)}`;
  return out.intrinsic(name, typeText(type), operands);
}

type Common = 'load' | 'store' | 'binary' | 'call' | 'compare' | 'callC' | 'address' | 'convert';

function rareText(
  out: BodyWriter,
  instruction: Exclude<ir.Instruction, { op: Common | 'intrinsic' }>,
): string {
  const { operands, results } = instruction;
  const [first, second, third] = operands;
  const all = () => operands.map((operand) => out.typed(operand)).join(', ');
  switch (instruction.op) {
    case 'select':
      return `${instruction.op} ${all()}`;
    case 'copy': {
      const ends = [first, second].map((end) => `ptr align ${instruction.align} ${out.value(end)}`);
      const name = `${instruction.overlap ? 'memmove' : 'memcpy'}.p0.p0.i64`;
      return out.intrinsic(name, 'void', [...ends, third, 'i1 false']);
    }
    case 'clear': {
      const to = `ptr align ${instruction.align} ${out.value(first)}`;
      return out.intrinsic('memset.p0.i64', 'void', [to, 'i8 0', second, 'i1 false']);
    }
    case 'vector':
      return vectorText(out, results[0].type, operands);
    case 'extract':
      return `extractelement ${all()}`;
    case 'shuffle': {
      const lanes = instruction.lanes.map((lane) => `i32 ${lane}`);
      return `shufflevector ${all()}, <${lanes.length} x i32> <${lanes.join(', ')}>`;
    }
    case 'atomicLoad': {
      const { type } = results[0];
      const order = orderText(validOrder(instruction));
      return `load atomic ${typeText(type)}, ${all()} ${order}, align ${ir.sizeOf(type)}`;
    }
    case 'atomicStore': {
      const tail = `${orderText(validOrder(instruction))}, align ${ir.sizeOf(second.type)}`;
      return `store atomic ${out.typed(second)}, ${out.typed(first)} ${tail}`;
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

/** Emits what must come first, and returns the LLVM instruction that yields the results. */
function instructionText(
  out: BodyWriter,
  instruction: Exclude<ir.Instruction, { op: 'intrinsic' }>,
): string {
  switch (instruction.op) {
    case 'load':
      return loadText(out, instruction);
    case 'store':
      return storeText(out, instruction);
    case 'binary':
      return binaryText(out, instruction);
    case 'call':
      return callText(out, instruction);
    case 'compare': {
      const { predicate, operands } = instruction;
      return `${predicateText(predicate)} ${out.typed(operands[0])}, ${out.value(operands[1])}`;
    }
    case 'callC':
      return cCallText(out, instruction);
    case 'address':
      return addressText(out, instruction);
    case 'convert':
      return conversionText(out, instruction);
    default:
      return rareText(out, instruction);
  }
}

function cannotFail(instruction: ir.Instruction): boolean {
  switch (instruction.op) {
    case 'load':
    case 'store':
      return instruction.operands[0].kind === 'slot';
    case 'binary':
    case 'compare':
    case 'address':
    case 'convert':
    case 'select':
      return true;
    default:
      return false;
  }
}

export function writeInstruction(out: BodyWriter, instruction: ir.Instruction): void {
  const { op, position } = instruction;
  if (cannotFail(instruction)) out.passBy(position);
  else out.moveTo(position, op === 'call' || op === 'callC');
  if (op === 'intrinsic') writeIntrinsic(out, instruction);
  else out.assignAll(instructionText(out, instruction), instruction.results);
}
