/**
 * Rewrites a module into the part of the IR that LLVM and C can say directly. Afterwards shift
 * counts are in range, reference counts change by calls,
 * no division overflows, and only native intrinsics remain.
 */
import * as ir from '../ir/index.ts';
import { expandCCall, expandCDefinition, hasAggregate } from './abi.ts';
import { expandIntrinsic, legalizeIntrinsic } from './intrinsics.ts';
import { prepareFastSelection } from './llvm/fast-selection.ts';
import { removeJumps } from './llvm/jumps.ts';
import { attachLoopHints, findHintWrappers, type HintWrappers } from './loops.ts';
import type { CodegenOptions } from './options.ts';
import { byLane, rewriteInstructions } from './rewrite.ts';

function shift(
  builder: ir.Builder,
  operator: ir.BinaryOperator,
  [value, count]: readonly ir.Value[],
) {
  const limit = BigInt(ir.bitsOf(value.type) - 1);
  const masked =
    count.kind === 'int'
      ? ir.int(count.type, count.value & limit)
      : builder.binary('and', count, builder.integer(count.type, limit));
  return builder.binary(operator, value, masked);
}

function cannotOverflow(divisor: ir.Value): boolean {
  return divisor.kind === 'int' && divisor.value !== -1n;
}

/** The processor traps on `MIN / -1`. A branch that is never taken costs less than a select. */
function divide(
  builder: ir.Builder,
  operator: ir.BinaryOperator,
  [left, right]: readonly ir.Value[],
) {
  const isSigned = operator === 'sdiv' || operator === 'srem';
  if (!isSigned || cannotOverflow(right)) {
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

function isShift(operator: ir.BinaryOperator): boolean {
  return operator === 'shl' || operator === 'lshr' || operator === 'ashr';
}

function isLegalBinary({ operator, operands }: ir.InstructionOf<'binary'>): boolean {
  const right = operands[1];
  if (isShift(operator)) {
    return right.kind === 'int' && right.value >= 0 && right.value < ir.bitsOf(right.type);
  }
  if (operator === 'sdiv' || operator === 'srem') return cannotOverflow(right);
  const worksByLane = operator === 'udiv' || operator === 'urem' || operator === 'frem';
  return !worksByLane || !ir.isVector(right.type);
}

function legalizeBinary(
  builder: ir.Builder,
  { operator, operands }: ir.InstructionOf<'binary'>,
): ir.Value {
  const { type } = operands[0];
  if (isShift(operator)) return shift(builder, operator, operands);
  if (!ir.isVector(type)) return divide(builder, operator, operands);
  return byLane(builder, type, operands, (lanes) => divide(builder, operator, lanes));
}

/** Passes over most instructions at a glance, so that their blocks are left as they are. */
function mayBeIllegal(instruction: ir.Instruction): boolean {
  switch (instruction.op) {
    case 'binary':
      return !isLegalBinary(instruction);
    case 'callC':
      return hasAggregate(instruction.signature);
    case 'convert':
      return ir.isVector(instruction.results[0].type);
    case 'retain':
    case 'release':
    case 'intrinsic':
    case 'fence':
    case 'assume':
      return true;
    default:
      return false;
  }
}

function legalizeInstruction(
  builder: ir.Builder,
  instruction: ir.Instruction,
  options: CodegenOptions,
): readonly ir.Value[] | undefined {
  switch (instruction.op) {
    case 'binary':
      return [legalizeBinary(builder, instruction)];
    case 'retain':
    case 'release':
      return builder.call(instruction.routine, instruction.operands);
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
      const convert = ([lane]: readonly ir.Value[]) =>
        builder.convert(conversion, lane, ir.elementOf(type));
      return [byLane(builder, type, operands, convert)];
    }
    default:
      return undefined;
  }
}

function hasArguments(edge: ir.Edge): boolean {
  return edge.args.length > 0;
}

/** A phi has one value for each predecessor, so a second edge with arguments needs a block. */
function splitRepeatedEdges(func: ir.Func): void {
  func.blocks.forEach(({ terminator }) => {
    if (terminator.edges.length < 2 || !terminator.edges.some(hasArguments)) return;
    const seen = new Set<ir.Block>();
    terminator.edges = terminator.edges.map((edge) => {
      if (!hasArguments(edge)) return edge;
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
  });
}

function isIntrinsic(instruction: ir.Instruction): boolean {
  return instruction.op === 'intrinsic';
}

function legalizeInstructions(func: ir.Func, options: CodegenOptions, wrappers?: HintWrappers) {
  if (wrappers?.size || ir.someInstruction(func, isIntrinsic)) {
    attachLoopHints(func, wrappers);
    rewriteInstructions(func, isIntrinsic, (builder, instruction) =>
      instruction.op === 'intrinsic' ? expandIntrinsic(builder, instruction) : undefined,
    );
  }
  rewriteInstructions(func, mayBeIllegal, (builder, instruction) =>
    legalizeInstruction(builder, instruction, options),
  );
}

/** All its blocks must be reachable. Without `wrappers`, only its own loop hints apply. */
export function legalizeFunction(
  func: ir.Func,
  options: CodegenOptions,
  wrappers?: HintWrappers,
): void {
  if (wrappers?.size || ir.someInstruction(func, mayBeIllegal)) {
    legalizeInstructions(func, options, wrappers);
  }
  expandCDefinition(func, options.target);
  if (options.backend === 'llvm' && !options.optimize) {
    prepareFastSelection(func);
    // A debugger can stop at a `break` only while it has a jump of its own.
    if (options.debugInfo !== 'full') removeJumps(func);
  }
  splitRepeatedEdges(func);
}

export function legalize(module: ir.Module, options: CodegenOptions): void {
  const wrappers = findHintWrappers(module);
  for (const func of module.functions.values()) {
    ir.removeUnreachableBlocks(func);
    legalizeFunction(func, options, wrappers);
  }
}
