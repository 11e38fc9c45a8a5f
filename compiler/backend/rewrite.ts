import * as ir from '../ir/index.ts';

/** Emits what stands in for an instruction and returns its results, or nothing to keep it. */
export type Expansion = (
  builder: ir.Builder,
  instruction: ir.Instruction,
) => readonly ir.Value[] | undefined;

/** Offers each instruction that `applies` picks to `expand`, which may also add blocks. */
export function rewriteInstructions(
  func: ir.Func,
  applies: (instruction: ir.Instruction) => boolean,
  expand: Expansion,
): void {
  if (!ir.someInstruction(func, applies)) return;
  const builder = new ir.Builder(func);
  const replacements = new Map<ir.Value, ir.Value>();
  const blocks = func.blocks;
  func.blocks = [blocks[0]];
  blocks.forEach((block) => {
    const { instructions, terminator } = block;
    if (block !== blocks[0]) func.blocks.push(block);
    if (!instructions.some(applies)) return;
    block.instructions = [];
    builder.current = block;
    for (let at = 0; at < instructions.length; at++) {
      const instruction = instructions[at];
      builder.position = instruction.position;
      const values = applies(instruction) ? expand(builder, instruction) : undefined;
      if (!values) builder.current.instructions.push(instruction);
      else if (values !== instruction.results) {
        instruction.results.map((result, index) => replacements.set(result, values[index]));
      }
    }
    builder.current.terminator = terminator;
  });
  ir.replaceUses(func, replacements);
}

/** Runs `emit` with a builder that adds straight-line code at the start of the function. */
export function prependToEntry(func: ir.Func, emit: (builder: ir.Builder) => void): void {
  const [entry] = func.blocks;
  const rest = entry.instructions;
  entry.instructions = [];
  emit(new ir.Builder(func));
  entry.instructions = entry.instructions.concat(rest);
}

/** Lets `emit` add straight-line code before each `return` and choose the values it returns. */
export function rewriteReturns(
  func: ir.Func,
  emit: (builder: ir.Builder, values: readonly ir.Value[]) => readonly ir.Value[],
): void {
  const builder = new ir.Builder(func);
  for (const block of func.blocks) {
    if (block.terminator.op !== 'return') continue;
    builder.current = block;
    builder.position = block.terminator.position;
    block.terminator.operands = emit(builder, block.terminator.operands);
  }
}

/** Computes a vector one lane at a time. */
export function byLane(
  builder: ir.Builder,
  type: ir.VectorType,
  operands: readonly ir.Value[],
  compute: (lanes: readonly ir.Value[]) => ir.Value,
): ir.Value {
  const lanes = Array.from({ length: ir.lanesOf(type) }, (_, lane) =>
    compute(operands.map((operand) => builder.extract(operand, lane))),
  );
  return builder.vector(type, lanes);
}
