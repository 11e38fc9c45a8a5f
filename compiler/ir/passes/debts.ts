// A `retain` can wait for as long as nothing may lower a count, since until then its value stays
// alive for the reason that it was alive before. Meanwhile it is a *debt*. A `release` of the same
// value wipes the debt out, and anything else that may release has it paid first.
//
// Debts follow their values into the parameters of blocks, and so around loops:
//
//     retain root; jump loop(root)                  jump loop(root)
//   loop(node):                                   loop(node):
//     next = node.left; retain next                 next = node.left
//     release node; branch loop(next), done         branch loop(next), done
//   done:                                         done:
//     return next                                   retain next; return next

import { reversePostorder } from '../graph.ts';
import type { Edge, Instruction } from '../instructions.ts';
import { type Block, type Func, newBlock } from '../module.ts';
import type { Value } from '../values.ts';
import { type Releases, releasesAnything, releasesNothing } from './releases.ts';
import { sameValues } from './simplify.ts';

/** The operands of a `retain` or `release`. */
type Counted = readonly Value[];

interface Debt {
  readonly counted: Counted;
  /** Absent while only constants are known to lead here. */
  routine: string | undefined;
}

/** These bound the debts that enter one block, which keeps the work linear. */
const mostDebts = 12;
const mostOnOneValue = 3;

/** Null, or a member of a sum without a payload. */
function holdsNoCount(counted: Counted): boolean {
  return counted.every(({ kind }) => kind === 'zero' || kind === 'int');
}

/** `counted`, which the target of `edge` names, as the block before the edge names it. */
function before({ target, args }: Edge, counted: Counted): Counted {
  if (args.length === 0) return counted;
  const parameters: readonly Value[] = target.parameters;
  return counted.map((value) => args[parameters.indexOf(value)] ?? value);
}

function takeOut<Item>(items: Item[], test: (item: Item) => boolean): Item | undefined {
  const index = items.findLastIndex(test);
  return index < 0 ? undefined : items.splice(index, 1)[0];
}

/** Makes `into` hold each value at least as often as `added` does. Tells whether it grew. */
function unite(into: Counted[], added: readonly Counted[]): boolean {
  const [spare, length] = [[...into], into.length];
  for (const counted of added) {
    const isSame = (other: Counted): boolean => sameValues(counted, other);
    if (takeOut(spare, isSame) || into.length === mostDebts) continue;
    if (into.filter(isSame).length < mostOnOneValue) into.push(counted);
  }
  return into.length > length;
}

function retainFor({ counted, routine }: Debt, { position }: Pick<Instruction, 'position'>) {
  const retain = { op: 'retain', operands: counted, results: [], position } as const;
  return routine === undefined ? [] : [{ ...retain, routine }];
}

export class Debts {
  private readonly func: Func;
  private readonly releases: Releases;
  private readonly order: Block[];
  private readonly returned: readonly number[] | undefined;
  /** What is owed on every way into each block. */
  private readonly entering = new Map<Block, Debt[]>();
  private changed = true;

  /** With `returned`, a debt on the results at those indexes is to be left to the callers. */
  constructor(func: Func, releases: Releases, returned?: readonly number[]) {
    this.func = func;
    this.releases = releases;
    this.returned = returned;
    this.order = reversePostorder(func);
    // It starts from all that would be of use, and takes away what some way in does not owe.
    for (const [block, wanted] of this.findWanted()) {
      const debts = wanted.map((counted) => ({ counted, routine: undefined }));
      this.entering.set(block, block === func.blocks[0] ? [] : debts);
    }
    while (this.changed) {
      this.changed = false;
      for (const block of this.order) {
        if (block.terminator.edges.length === 0) continue;
        const debts = this.run(block);
        for (const edge of block.terminator.edges) this.cross(edge, debts);
      }
    }
  }

  /** The routines of the debts on what is returned. `undefined` is for a `return` that owes none. */
  routinesOfResults(): (string | undefined)[] {
    const routines: (string | undefined)[] = [];
    for (const block of this.order) {
      const counted = this.returnedBy(block);
      if (!counted || holdsNoCount(counted)) continue;
      const debt = this.run(block).findLast((it) => sameValues(it.counted, counted));
      if (!debt || debt.routine !== undefined) routines.push(debt?.routine);
    }
    return routines;
  }

  /** Whether the function, once rewritten, releases no more than `level`. */
  staysWithin(level: number): boolean {
    return this.order.every((block) => {
      const written: Instruction[] = [];
      this.run(block, written);
      return written.every((instruction) => this.releases.levelOf(instruction) <= level);
    });
  }

  /** Rewrites the function. Tells whether it has fewer releases now. */
  apply(): boolean {
    const harmless = new Set(this.order.filter((block) => this.onlyFails(block)));
    let dropped = false;
    const following = new Map<Block, Block[]>();
    for (const block of this.order) {
      const written: Instruction[] = [];
      const debts = this.run(block, written);
      dropped ||= countReleases(written) < countReleases(block.instructions);
      block.instructions = written;
      const returned = this.returnedBy(block);
      if (returned) takeOut(debts, (it) => sameValues(it.counted, returned));
      const { terminator } = block;
      const pay = (unpaid: Debt[]): Instruction[] =>
        unpaid.flatMap((debt) => retainFor(debt, terminator));
      if (terminator.op === 'return') written.push(...pay(debts));
      terminator.edges = terminator.edges.map((edge) => {
        const retains = harmless.has(edge.target) ? [] : pay(this.cross(edge, debts));
        if (terminator.op === 'jump') written.push(...retains);
        if (terminator.op === 'jump' || retains.length === 0) return edge;
        const between = newBlock(this.func);
        between.instructions = retains;
        const { position } = terminator;
        between.terminator = { op: 'jump', operands: [], edges: [edge], position };
        following.set(block, [...(following.get(block) ?? []), between]);
        return { target: between, args: [] };
      });
    }
    const [entry, ...others] = this.func.blocks.flatMap((it) => [it, ...(following.get(it) ?? [])]);
    this.func.blocks = [entry, ...others];
    return dropped;
  }

  private returnedBy({ terminator }: Block): Counted | undefined {
    if (terminator.op !== 'return') return undefined;
    return this.returned?.map((index) => terminator.operands[index]);
  }

  /** It ends the program, and no count matters on the way. */
  private onlyFails({ terminator, instructions }: Block): boolean {
    return (
      terminator.op === 'unreachable' &&
      instructions.every((it) => this.releases.levelOf(it) === releasesNothing)
    );
  }

  /** For each block, the values that some path from its start releases before any call may. */
  private findWanted(): Map<Block, Counted[]> {
    const wanted = new Map<Block, Counted[]>(this.order.map((block) => [block, []]));
    for (let grew = true; grew; ) {
      grew = false;
      for (const block of this.order.toReversed()) {
        const returned = this.returnedBy(block);
        const later = returned ? [returned] : [];
        for (const edge of block.terminator.edges) {
          const there = wanted.get(edge.target) ?? [];
          if (there.length === 0) continue;
          unite(
            later,
            there.map((counted) => before(edge, counted)),
          );
        }
        grew = unite(wanted.get(block) ?? [], this.wantedBefore(block, later)) || grew;
      }
    }
    return wanted;
  }

  private wantedBefore({ instructions }: Block, later: Counted[]): Counted[] {
    let wanted = later;
    for (let index = instructions.length - 1; index >= 0; index--) {
      const instruction = instructions[index];
      const { op, operands, results } = instruction;
      if (op === 'release') wanted.push(operands);
      else if (wanted.length === 0) continue;
      else if (op === 'retain') takeOut(wanted, (counted) => sameValues(counted, operands));
      else if (this.releases.levelOf(instruction) === releasesAnything) wanted = [];
      else wanted = wanted.filter((counted) => !results.some((made) => counted.includes(made)));
    }
    return wanted.filter((counted) => !holdsNoCount(counted));
  }

  /** The debts at the end of `block`. Its new instructions go to `written`. */
  private run(block: Block, written?: Instruction[]): Debt[] {
    let debts = [...(this.entering.get(block) ?? [])];
    for (const instruction of block.instructions) {
      const { operands } = instruction;
      if ('routine' in instruction && holdsNoCount(operands)) continue;
      if (instruction.op === 'retain') {
        debts.push({ counted: operands, routine: instruction.routine });
        continue;
      }
      const isOwed = (debt: Debt): boolean => sameValues(debt.counted, operands);
      if (instruction.op === 'release' && takeOut(debts, isOwed)) continue;
      const level = debts.length > 0 ? this.releases.levelOf(instruction) : releasesNothing;
      if (level !== releasesNothing) {
        const waits = ({ routine }: Debt): boolean =>
          routine === undefined || this.releases.outlasts(routine, level);
        for (const debt of debts) if (!waits(debt)) written?.push(...retainFor(debt, instruction));
        debts = debts.filter(waits);
      }
      written?.push(instruction);
    }
    return debts;
  }

  /** Gives the debts that do not go along `edge`. Its target loses those that are not owed here. */
  private cross(edge: Edge, debts: readonly Debt[]): Debt[] {
    const left = [...debts];
    const expected = this.entering.get(edge.target) ?? [];
    const agreed = expected.filter((there) => {
      const counted = before(edge, there.counted);
      if (holdsNoCount(counted)) return true;
      const here = takeOut(left, (debt) => sameValues(debt.counted, counted));
      if (here?.routine === undefined) return here !== undefined;
      this.changed ||= there.routine === undefined;
      there.routine ??= here.routine;
      return there.routine === here.routine;
    });
    this.changed ||= agreed.length < expected.length;
    this.entering.set(edge.target, agreed);
    return left;
  }
}

function countReleases(instructions: readonly Instruction[]): number {
  return instructions.reduce((count, { op }) => count + Number(op === 'release'), 0);
}
