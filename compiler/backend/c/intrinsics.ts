/** The native machine operations on scalars, as GCC's builtins and the idioms that it knows. */
import * as ir from '../../ir/index.ts';
import type { BodyWriter } from './writer.ts';

function integerText(name: string, type: ir.Type, [a, b]: readonly string[]): string {
  const bits = ir.bitsOf(type);
  const unsigned = `(u${bits})`;
  const builtin = `__builtin_${name}${bits === 64 ? 'll' : ''}(${unsigned}${a})`;
  switch (name) {
    case 'clz':
      return `${a} ? ${builtin} - ${Math.max(0, 32 - bits)} : ${bits}`;
    case 'ctz':
      return `${a} ? ${builtin} : ${bits}`;
    case 'movemask':
      return `__builtin_ia32_pmovmskb128((char __attribute__((vector_size(16))))${a})`;
    case 'bswap':
      return `__builtin_bswap${bits}(${a})`;
    case 'rotl':
    case 'rotr': {
      const [towards, back] = name === 'rotl' ? ['<<', '>>'] : ['>>', '<<'];
      const [count, rest] = ['', '-'].map((sign) => `(${sign}(u32)${b} & ${bits - 1})`);
      return `${unsigned}${a} ${towards} ${count} | ${unsigned}${a} ${back} ${rest}`;
    }
    case 'smulh':
      return `(${bits === 64 ? '__int128' : 'i64'})${a} * ${b} >> ${bits}`;
    case 'umulh': {
      const wide = bits === 64 ? 'unsigned __int128' : 'u64';
      return `(${wide})${unsigned}${a} * ${unsigned}${b} >> ${bits}`;
    }
    default:
      return builtin;
  }
}

export function writeIntrinsic(out: BodyWriter, instruction: ir.InstructionOf<'intrinsic'>): void {
  const { name, operands, results } = instruction;
  const args = operands.map((operand) => out.settled(operand));
  if (results.length === 0) {
    out.statement(`__builtin_${name}(${args.join(', ')});`);
    return;
  }
  const { type } = results[0];
  if (name.endsWith('.overflow')) {
    const exact = name[0] === 's' ? type : out.types.unsigned(type);
    const inputs = args.map((arg) => `(${exact})${arg}`).join(', ');
    const [value, flag] = results.map((result) => out.variable(result));
    const call = `__builtin_${name.slice(1, 4)}_overflow(${inputs}, &_t0)`;
    out.statement(`{ ${exact} _t0; ${flag} = ${call}; ${value} = _t0; }`);
  } else if (ir.isFloat(type)) {
    out.define(results[0], `__builtin_${name}${type === 'f32' ? 'f' : ''}(${args.join(', ')})`);
  } else out.define(results[0], `((${type})(${integerText(name, type, args)}))`);
}
