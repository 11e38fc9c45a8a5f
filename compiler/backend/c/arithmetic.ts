/** Arithmetic, comparisons and conversions as C expressions that have no undefined cases. */
import * as ir from '../../ir/index.ts';
import { intText } from './symbols.ts';
import { laneType } from './types.ts';
import type { BodyWriter } from './writer.ts';

const operators: Record<Exclude<ir.BinaryOperator, 'frem'>, string> = {
  add: '+',
  sub: '-',
  mul: '*',
  sdiv: '/',
  udiv: '/',
  srem: '%',
  urem: '%',
  and: '&',
  or: '|',
  xor: '^',
  shl: '<<',
  lshr: '>>',
  ashr: '>>',
  fadd: '+',
  fsub: '-',
  fmul: '*',
  fdiv: '/',
};
const relations: Record<string, string> = {
  eq: '==',
  ne: '!=',
  lt: '<',
  le: '<=',
  gt: '>',
  ge: '>=',
};

export function binaryText(out: BodyWriter, instruction: ir.InstructionOf<'binary'>): string {
  const { operator, operands } = instruction;
  const { type } = operands[0];
  const [a, b] = operands.map((operand) => out.value(operand));
  if (operator === 'frem') return `__builtin_fmod${type === 'f32' ? 'f' : ''}(${a}, ${b})`;
  const plain = `(${a} ${operators[operator]} ${b})`;
  const isNarrow = !ir.isVector(type) && ir.bitsOf(type) < 32;
  const through = (unsigned: string) =>
    `((${out.types.value(type)})((${unsigned})${a} ${operators[operator]} (${unsigned})${b}))`;
  switch (operator) {
    case 'add':
    case 'sub':
    case 'mul':
    case 'shl':
      if (instruction.noSignedWrap && !isNarrow && operator !== 'shl') return plain;
      // A narrow unsigned type would be promoted to `int`, which can overflow.
      return through(isNarrow ? 'u32' : out.types.unsigned(type));
    case 'udiv':
    case 'urem':
    case 'lshr':
      return through(out.types.unsigned(type));
    default:
      return out.keepsFloatOrder && ir.isFloat(type) ? `__builtin_assoc_barrier${plain}` : plain;
  }
}

function convertVector(out: BodyWriter, text: string, to: ir.Type): string {
  return `__builtin_convertvector(${text}, ${out.types.value(to)})`;
}

export function compareText(out: BodyWriter, instruction: ir.InstructionOf<'compare'>): string {
  const { predicate, operands, results } = instruction;
  const { type } = operands[0];
  let cast = '';
  if (predicate[0] === 'u') cast = `(${out.types.unsigned(type)})`;
  else if (predicate[0] === 's' && type === 'ptr') cast = '(i64)';
  const [a, b] = operands.map((operand) => cast + out.value(operand));
  const text = `(${a} ${relations[predicate.slice(-2)]} ${b})`;
  return ir.isVector(type) ? convertVector(out, text, results[0].type) : text;
}

export function selectText(out: BodyWriter, [condition, ...arms]: readonly ir.Value[]): string {
  // Both arms are computed first, so that GCC is free to use a conditional move.
  const [a, b] = arms.map((arm) => out.settled(arm));
  if (!ir.isVector(condition.type)) return `(${out.value(condition)} ? ${a} : ${b})`;
  const { type } = arms[0];
  const bits = ir.withElement(type, `i${ir.bitsOf(laneType(type))}` as ir.IntType);
  const mask = convertVector(out, out.settled(condition), bits);
  const cast = `(${out.types.value(bits)})`;
  return `((${out.types.value(type)})((${mask} & ${cast}${a}) | (~${mask} & ${cast}${b})))`;
}

function saturatingText(out: BodyWriter, value: ir.Value, to: ir.IntType, signed: boolean): string {
  const x = out.settled(value);
  const bits = ir.bitsOf(to) - (signed ? 1 : 0);
  const limit = `0x1p${bits}${value.type === 'f32' ? 'f' : ''}`;
  const [least, most] = signed ? [-(2n ** BigInt(bits)), 2n ** BigInt(bits) - 1n] : [0n, -1n];
  const absolute = `__builtin_fabs${value.type === 'f32' ? 'f' : ''}(${x})`;
  const fits = signed ? `${absolute} < ${limit}` : `${x} > 0 && ${x} < ${limit}`;
  const converted = signed ? `(${to})${x}` : `(${to})(${out.types.unsigned(to)})${x}`;
  const [low, high] = [least, most].map((bound) => intText(ir.int(to, bound)));
  return `(__builtin_expect(${fits}, 1) ? ${converted} : ${x} > 0 ? ${high} : ${x} < 0 ? ${low} : 0)`;
}

function vectorConversionText(
  out: BodyWriter,
  conversion: ir.Conversion,
  value: ir.Value,
  to: ir.Type,
) {
  const text = out.value(value);
  if (ir.elementOf(to) === 'i1') return convertVector(out, `-(${text} & 1)`, to);
  if (conversion !== 'zext' && conversion !== 'uitofp') return convertVector(out, text, to);
  if (ir.elementOf(value.type) === 'i1') return convertVector(out, `-${text}`, to);
  return convertVector(out, `(${out.types.unsigned(value.type)})${text}`, to);
}

export function conversionText(out: BodyWriter, instruction: ir.InstructionOf<'convert'>): string {
  const { conversion } = instruction;
  const [value] = instruction.operands;
  const { type } = instruction.results[0];
  const [from, to] = [out.types.value(value.type), out.types.value(type)];
  if (conversion === 'bitcast') {
    if (ir.isVector(type) && ir.isVector(value.type)) return `((${to})${out.value(value)})`;
    return `((union { ${from} from; ${to} to; }){${out.value(value)}}.to)`;
  }
  if (ir.isVector(type)) return vectorConversionText(out, conversion, value, type);
  if (conversion === 'fptosi' || conversion === 'fptoui') {
    return saturatingText(out, value, type as ir.IntType, conversion === 'fptosi');
  }
  const text = out.value(value);
  if (type === 'i1') return `((i1)(${text} & 1))`;
  if (value.type === 'i1') return `(${conversion === 'sext' ? '-' : ''}(${to})${text})`;
  const isUnsigned = conversion === 'zext' || conversion === 'uitofp';
  return `((${to})${isUnsigned ? `(${out.types.unsigned(value.type)})` : ''}${text})`;
}
