/**
 * Rewrites a module into the part of the IR that LLVM and C can say directly. Afterwards shift
 * counts are in range, no division overflows, and only native intrinsics remain.
 */
import * as ir from '../ir/index.ts';
import { expandCCall, expandCDefinition } from './abi.ts';
import { expandIntrinsic, legalizeIntrinsic } from './intrinsics.ts';
import { prepareFastSelection } from './llvm/fast-selection.ts';
import { attachLoopHints } from './loops.ts';
import type { CodegenOptions } from './options.ts';
import { byLane, rewriteInstructions } from './rewrite.ts';

function shift(builder: ir.Builder, operator: ir.BinaryOperator, [value, count]: ir.Value[]) {
  const limit = BigInt(ir.bitsOf(value.type) - 1);
  const masked =
    count.kind === 'int'
      ? ir.int(count.type, count.value & limit)
      : builder.binary('and', count, builder.integer(count.type, limit));
  return builder.binary(operator, value, masked);
}

/** The processor traps on `MIN / -1`. A branch that is never taken costs less than a select. */
function divide(builder: ir.Builder, operator: ir.BinaryOperator, [left, right]: ir.Value[]) {
  const isSigned = operator === 'sdiv' || operator === 'srem';
  if (!isSigned || (right.kind === 'int' && right.value !== -1n)) {
    return builder.binary(operator, left, right);
  }
  const [byMinusOne, usual, done] = [builder.block(), builder.block(), builder.block([left.type])];
  const isMinusOne = builder.compare('eq', right, builder.integer(right.type, -1));
  builder.branch(isMinusOne, byMinusOne, usual, false);
  builder.enter(byMinusOne);
  const zero = ir.zero(left.type);
  builder.jump(done, [operator === 'sdiv' ? builder.binary('sub', zero, left) : zero]);
  builder.enter(usual);
  builder.jump(done, [builder.binary(operator, left, right)]);
  return builder.enter(done)[0];
}

function legalizeBinary(
  builder: ir.Builder,
  { operator, operands }: ir.InstructionOf<'binary'>,
): ir.Value[] | undefined {
  const { type } = operands[0];
  switch (operator) {
    case 'shl':
    case 'lshr':
    case 'ashr':
      return [shift(builder, operator, operands)];
    case 'sdiv':
    case 'srem':
    case 'udiv':
    case 'urem':
    case 'frem':
      if (!ir.isVector(type)) return [divide(builder, operator, operands)];
      return [byLane(builder, type, operands, (lanes) => divide(builder, operator, lanes))];
    default:
      return undefined;
  }
}

function legalizeInstruction(
  builder: ir.Builder,
  instruction: ir.Instruction,
  options: CodegenOptions,
): ir.Value[] | undefined {
  switch (instruction.op) {
    case 'binary':
      return legalizeBinary(builder, instruction);
    case 'callC':
      return expandCCall(builder, instruction, options.target);
    case 'intrinsic':
      return legalizeIntrinsic(builder, instruction, options.backend);
    case 'fence':
      return instruction.order === 'relaxed' ? [] : undefined;
    case 'assume':
      return options.optimize ? undefined : [];
    case 'convert': {
      const { conversion, operands, results } = instruction;
      const { type } = results[0];
      const saturates = conversion === 'fptosi' || conversion === 'fptoui';
      if (options.backend === 'llvm' || !saturates || !ir.isVector(type)) return undefined;
      const convert = ([lane]: ir.Value[]) => builder.convert(conversion, lane, ir.elementOf(type));
      return [byLane(builder, type, operands, convert)];
    }
    default:
      return undefined;
  }
}

/** A phi has one value for each predecessor, so a second edge with arguments needs a block. */
function splitRepeatedEdges(func: ir.Func): void {
  for (const { terminator } of [...func.blocks]) {
    if (terminator.edges.length < 2) continue;
    const seen = new Set<ir.Block>();
    terminator.edges = terminator.edges.map((edge) => {
      if (edge.args.length === 0) return edge;
      if (!seen.has(edge.target)) {
        seen.add(edge.target);
        return edge;
      }
      const target = ir.newBlock(func);
      target.terminator = {
        op: 'jump',
        operands: [],
        edges: [edge],
        position: terminator.position,
      };
      func.blocks.push(target);
      return { target, args: [] };
    });
  }
}

export function legalize(module: ir.Module, options: CodegenOptions): void {
  ir.expandCounts(module);
  attachLoopHints(module);
  for (const func of module.functions.values()) {
    ir.removeUnreachableBlocks(func);
    if (func.blocks.some((block) => block.instructions.some(({ op }) => op === 'intrinsic'))) {
      rewriteInstructions(func, (builder, instruction) =>
        instruction.op === 'intrinsic' ? expandIntrinsic(builder, instruction) : undefined,
      );
    }
    rewriteInstructions(func, (builder, each) => legalizeInstruction(builder, each, options));
    expandCDefinition(func, options.target);
    if (options.backend === 'llvm' && !options.optimize) prepareFastSelection(func);
    splitRepeatedEdges(func);
  }
}
