// Drops a `retain` together with the `release` of the same value on every path from it. That is
// safe if nothing in between can lower a count, as the value then stays alive for the reason that
// it was alive at the start; or if the caller keeps it alive, as it does a parameter and what lies
// for good in a parameter.

import { predecessors, reversePostorder } from '../graph.ts';
import type { Instruction } from '../instructions.ts';
import type { Block, Func, Module } from '../module.ts';
import type { Value } from '../values.ts';
import { calleeName } from './calls.ts';
import { Releases, releasesNothing } from './releases.ts';
import { sameValues } from './simplify.ts';

/** How far the search from one `retain` goes, which keeps the pass linear. */
const mostSteps = 400;

/** The values that last to the end of the function. `settled` has alias classes. */
function findBorrowed(func: Func, settled: ReadonlySet<string>): Set<Value> {
  // Only the functions of the source borrow all their parameters.
  const borrowed = new Set<Value>(func.debug ? func.blocks[0].parameters : []);
  for (const instruction of reversePostorder(func).flatMap((block) => block.instructions)) {
    const isSettled = instruction.op === 'load' && settled.has(instruction.alias);
    if (isSettled && borrowed.has(instruction.operands[0])) borrowed.add(instruction.results[0]);
  }
  return borrowed;
}

/** Whether the count on one of `counted` may pass to another owner here. It adds inner addresses. */
function handsOn(instruction: Instruction, counted: Value[], module: Module): boolean {
  const { op, operands, results } = instruction;
  if (!operands.slice(op === 'store' ? 1 : 0).some((it) => counted.includes(it))) return false;
  // A reference to an interface is such an address.
  if (op === 'address') counted.push(results[0]);
  const name = calleeName(instruction) ?? '';
  if (op === 'call') return module.functions.get(name)?.debug === undefined;
  if (op === 'callC') return !name.startsWith('neat_system_');
  return op !== 'load' && op !== 'address' && op !== 'compare';
}

interface Search {
  readonly module: Module;
  readonly sources: ReadonlyMap<Block, Block[]>;
  readonly cancelled: ReadonlySet<Instruction>;
  readonly releasing: Releases;
  readonly borrowed: ReadonlySet<Value>;
}

/** The releases that end every path from a `retain`, if no other path leads to them. */
function releasesOf(start: Block, index: number, search: Search): Instruction[] | undefined {
  const retain = start.instructions[index];
  const releases: Instruction[] = [];
  const entered = new Set<Block>();
  const left = new Set<Block>();
  const [lowering, reachRelease] = [new Set<Block>(), new Set<Block>()];
  const isBorrowed = retain.operands.every((operand) => search.borrowed.has(operand));
  const pending = [{ block: start, from: index + 1 }];
  let steps = 0;
  const counted = [...retain.operands];
  let isHandedOn = false;
  for (const { block, from } of pending) {
    const { instructions, terminator } = block;
    let released = false;
    for (let at = from; at < instructions.length && !released; at++) {
      const instruction = instructions[at];
      if (++steps > mostSteps) return undefined;
      if (search.cancelled.has(instruction)) continue;
      const counts = 'routine' in instruction && sameValues(instruction.operands, retain.operands);
      released = counts && instruction.op === 'release';
      if (released) releases.push(instruction);
      else if (counts) return undefined;
      else if (search.releasing.levelOf(instruction) !== releasesNothing) lowering.add(block);
      isHandedOn ||= !released && handsOn(instruction, counted, search.module);
      if (lowering.size > 0 && !isBorrowed) return undefined;
    }
    if (released) {
      reachRelease.add(block);
      continue;
    }
    if (terminator.op === 'return' || ++steps > mostSteps) return undefined;
    left.add(block);
    for (const { target, args } of terminator.edges) {
      isHandedOn ||= args.some((arg) => counted.includes(arg));
      if (target === start) return undefined;
      if (!entered.has(target)) pending.push({ block: target, from: 0 });
      entered.add(target);
    }
  }
  const closed = [...entered].every((it) => search.sources.get(it)?.every((by) => left.has(by)));
  if (!closed || releases.length === 0) return undefined;
  if (!isHandedOn) return releases;
  // On a path that ends the program instead, the count may have been handed on and then lowered.
  for (const block of reachRelease) {
    for (const source of block === start ? [] : (search.sources.get(block) ?? []))
      reachRelease.add(source);
  }
  return [...lowering].every((block) => reachRelease.has(block)) ? releases : undefined;
}

/** Tells whether it dropped anything. */
function cancelIn(
  module: Module,
  func: Func,
  releasing: Releases,
  settled: ReadonlySet<string>,
): boolean {
  const retains = func.blocks.flatMap((block) =>
    block.instructions.flatMap(({ op }, index) => (op === 'retain' ? [{ block, index }] : [])),
  );
  if (retains.length === 0) return false;
  const borrowed = findBorrowed(func, settled);
  const cancelled = new Set<Instruction>();
  const search: Search = { module, sources: predecessors(func), cancelled, releasing, borrowed };
  // An inner pair stands in the way of an outer one, so the later ones go first.
  retains.reverse();
  for (let round = 0, before = -1; round < 8 && cancelled.size > before; round++) {
    before = cancelled.size;
    for (const { block, index } of retains) {
      const retain = block.instructions[index];
      const releases = cancelled.has(retain) ? undefined : releasesOf(block, index, search);
      for (const instruction of releases ? [retain, ...releases] : []) cancelled.add(instruction);
    }
  }
  for (const block of func.blocks) {
    block.instructions = block.instructions.filter((it) => !cancelled.has(it));
  }
  return cancelled.size > 0;
}

export function cancelCounts(module: Module, settled: ReadonlySet<string>): void {
  // A function that has lost its last release no longer stands in its callers' way.
  for (let round = 0, changed = true; changed && round < 3; round++) {
    const releasing = new Releases(module);
    changed = false;
    for (const func of module.functions.values()) {
      changed = cancelIn(module, func, releasing, settled) || changed;
    }
  }
}
