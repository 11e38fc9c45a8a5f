/**
 * Loop hints. The intrinsics `loop.vectorize`, `loop.unroll` and `loop.reorder` apply to the
 * innermost loop around them. A function that holds one outside of any loop stands for it, so
 * that a library can wrap them.
 */
import * as ir from '../ir/index.ts';

function hintName(instruction: ir.Instruction): string | undefined {
  const isHint = instruction.op === 'intrinsic' && instruction.name.startsWith('loop.');
  return isHint ? instruction.name : undefined;
}

function hint(name: string, amount: ir.Value | undefined): ir.LoopHints {
  const count = amount?.kind === 'int' && amount.value > 0n ? Number(amount.value) : undefined;
  if (name === 'loop.reorder') return { reorder: true };
  const setting = count === undefined ? true : count > 1 && Math.min(count, 64);
  return name === 'loop.unroll' ? { unroll: setting } : { vectorize: setting };
}

/** The hint of each function that does nothing but give one. */
export type HintWrappers = ReadonlyMap<string, string>;

export function findHintWrappers(module: ir.Module): HintWrappers {
  const wrappers = new Map<string, string>();
  for (const func of module.functions.values()) {
    if (func.results.length > 0 || func.blocks.length > 2) continue;
    if (!ir.someInstruction(func, hintName)) continue;
    const instructions = func.blocks.flatMap((block) => block.instructions);
    const [only, ...others] = instructions.filter(
      ({ op, operands }) => !((op === 'load' || op === 'store') && operands[0].kind === 'slot'),
    );
    const name = only && others.length === 0 && hintName(only);
    if (name) wrappers.set(func.name, name);
  }
  return wrappers;
}

/** Moves the hints from instructions to the headers of their loops. */
export function attachLoopHints(func: ir.Func, wrappers: HintWrappers | undefined): void {
  const read = (instruction: ir.Instruction): ir.LoopHints | undefined => {
    const { op, operands } = instruction;
    const wrapped =
      op === 'call' && operands[0].kind === 'symbol' && wrappers?.get(operands[0].name);
    if (wrapped) return hint(wrapped, operands[1]);
    const name = hintName(instruction);
    return name ? hint(name, operands[0]) : undefined;
  };
  const hinted = func.blocks.filter((block) => block.instructions.some(read));
  if (hinted.length === 0) return;
  const loops = [...ir.naturalLoops(func)].sort(([, a], [, b]) => a.size - b.size);
  for (const block of hinted) {
    const header = loops.find(([, body]) => body.has(block))?.[0];
    if (header) header.loop = Object.assign({}, header.loop, ...block.instructions.map(read));
    block.instructions = block.instructions.filter((instruction) => !read(instruction));
  }
}

/** The blocks of each loop that has hints, by header. */
export function hintedLoops(func: ir.Func): Map<ir.Block, Set<ir.Block>> {
  const hasHints = ({ loop }: ir.Block) => loop && Object.keys(loop).length > 0;
  if (!func.blocks.some(hasHints)) return new Map();
  return new Map([...ir.naturalLoops(func)].filter(([header]) => hasHints(header)));
}

/** The blocks whose float arithmetic may be reordered. */
export function reorderedBlocks(loops: Map<ir.Block, Set<ir.Block>>): Set<ir.Block> {
  return new Set([...loops].flatMap(([header, body]) => (header.loop?.reorder ? [...body] : [])));
}
