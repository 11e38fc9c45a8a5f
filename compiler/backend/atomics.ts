/** The `atomic.` intrinsics, whose last operand is a memory order that may be no constant. */
import * as ir from '../ir/index.ts';

/** In the order of `MemoryOrder` in `std.machine.atomic`. */
const orders: readonly ir.MemoryOrder[] = ['relaxed', 'acquire', 'release', 'acq_rel', 'seq_cst'];

function emitAtomic(
  builder: ir.Builder,
  name: string,
  [address, value, desired]: readonly ir.Value[],
  types: readonly ir.Type[],
  order: ir.MemoryOrder,
): readonly ir.Value[] {
  const operator = ir.atomicOperators.find((each) => name === `atomic.${each}`);
  if (operator) return [builder.atomicUpdate(operator, address, value, order)];
  if (name === 'atomic.load') return [builder.atomicLoad(types[0], address, order)];
  if (name === 'atomic.cas') return builder.compareExchange(address, value, desired, order);
  if (name === 'atomic.store') builder.atomicStore(address, value, order);
  else if (name === 'atomic.fence') builder.fence(order);
  else throw new Error(`there is no intrinsic named ${name}`);
  return [];
}

/** Switches on the order; inlining makes it constant and leaves one arm. */
export function expandAtomic(
  builder: ir.Builder,
  name: string,
  operands: readonly ir.Value[],
  results: readonly ir.Register[],
): readonly ir.Value[] {
  const types = results.map(({ type }) => type);
  const chosen = operands[operands.length - 1];
  if (chosen.kind === 'int') {
    return emitAtomic(builder, name, operands, types, orders[Number(chosen.value)] ?? 'seq_cst');
  }
  const arms = orders.map(() => builder.block());
  const done = builder.block(types);
  const cases = arms.slice(0, -1).map((arm, index) => [index, arm] as const);
  builder.switch(chosen, cases, arms[arms.length - 1]);
  for (const [index, arm] of arms.entries()) {
    builder.enter(arm);
    builder.jump(done, emitAtomic(builder, name, operands, types, orders[index]));
  }
  return builder.enter(done);
}

export type AtomicInstruction = Extract<ir.Instruction, { order: ir.MemoryOrder }>;

/** An order that a load or a store cannot have becomes the strongest one. */
export function validOrder(instruction: AtomicInstruction): ir.MemoryOrder {
  const { op, order } = instruction;
  if (order === 'relaxed' || (op !== 'atomicLoad' && op !== 'atomicStore')) return order;
  return order === (op === 'atomicLoad' ? 'acquire' : 'release') ? order : 'seq_cst';
}

/** The order of the load that a failed compare-and-exchange amounts to. */
export function failureOrder(order: ir.MemoryOrder): ir.MemoryOrder {
  if (order === 'release') return 'relaxed';
  return order === 'acq_rel' ? 'acquire' : order;
}
