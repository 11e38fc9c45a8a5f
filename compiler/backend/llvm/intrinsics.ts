/** The native machine operations as LLVM's intrinsics. */
import * as ir from '../../ir/index.ts';
import { resultsText, typeSuffix } from './syntax.ts';
import type { BodyWriter } from './writer.ts';

function writeHighProduct(
  out: BodyWriter,
  { name, operands, results }: ir.InstructionOf<'intrinsic'>,
) {
  const { type } = results[0];
  const wide = `i${ir.bitsOf(type) * 2}`;
  const extend = name === 'smulh' ? 'sext' : 'zext';
  const [a, b] = operands.map((each) => out.assign(`${extend} ${out.typed(each)} to ${wide}`));
  const high = out.assign(
    `lshr ${wide} ${out.assign(`mul ${wide} ${a}, ${b}`)}, ${ir.bitsOf(type)}`,
  );
  out.assign(`trunc ${wide} ${high} to ${type}`, results[0]);
}

function intrinsicCall(
  name: string,
  operands: readonly ir.Value[],
): [string, readonly (ir.Value | string)[]] {
  const [first] = operands;
  if (name === 'trap') return ['trap', []];
  if (name === 'movemask') return ['x86.sse2.pmovmskb.128', operands];
  if (name === 'prefetch') return ['prefetch.p0', [first, 'i32 0', 'i32 3', 'i32 1']];
  const suffix = typeSuffix(first.type);
  switch (name) {
    case 'popcount':
      return [`ctpop.${suffix}`, operands];
    case 'clz':
    case 'ctz':
      return [`${name === 'clz' ? 'ctlz' : 'cttz'}.${suffix}`, [first, 'i1 false']];
    case 'rotl':
    case 'rotr':
      return [`${name === 'rotl' ? 'fshl' : 'fshr'}.${suffix}`, [first, ...operands]];
    default:
      return [`${name.replace('.overflow', '.with.overflow')}.${suffix}`, operands];
  }
}

export function writeIntrinsic(out: BodyWriter, instruction: ir.InstructionOf<'intrinsic'>): void {
  const { name, operands, results } = instruction;
  if (name === 'smulh' || name === 'umulh') {
    writeHighProduct(out, instruction);
    return;
  }
  const [callee, args] = intrinsicCall(name, operands);
  out.assignAll(out.intrinsic(callee, resultsText(results.map(({ type }) => type)), args), results);
}
