// Lets each `retain` wait until something may lower a count (debts.ts). So a cursor that walks a
// structure counts nothing, unless the walk may release something or synchronize with a thread.
//
// A function that would only retain its result at the last moment leaves that to its callers, where
// the debt can wait on:
//
//   child(node) { next = node.left; retain next; return next }     child(node) { return node.left }
//   next = child(node)                                             next = child(node); retain next
//
// A recursion stands in its own way: its retain is paid before the call, only because of the release
// after it. So it is taken not to release, and rewritten if that then comes true.

import { forEachUseList, someInstruction } from '../graph.ts';
import type { Instruction } from '../instructions.ts';
import type { Func, Module } from '../module.ts';
import type { Value } from '../values.ts';
import { instructionsOf } from './calls.ts';
import { Debts } from './debts.ts';
import { type Family, findRecursions } from './recursions.ts';
import { Releases, releasesNothing, releasesPlainArrays } from './releases.ts';

/** Each round gets one level of calls further. */
const mostRounds = 3;

/** How many routines are tried for the results of one recursion. */
const mostGuesses = 3;

/** The `retain` that must follow each call of a function. */
interface Duty {
  readonly routine: string;
  readonly results: readonly number[];
  /** The callers that have it already. */
  readonly fulfilledIn?: ReadonlySet<Func>;
}

function hasRetain(func: Func): boolean {
  return someInstruction(func, ({ op }) => op === 'retain');
}

function hasRelease(func: Func): boolean {
  return someInstruction(func, ({ op }) => op === 'release');
}

/** The routines by which `funcs` retain a single pointer. */
function pointerRoutinesIn(funcs: readonly Func[]): string[] {
  const routines = new Set<string>();
  for (const it of funcs.flatMap((func) => [...instructionsOf(func)])) {
    if (it.op === 'retain' && it.operands.map(({ type }) => type).join() === 'ptr')
      routines.add(it.routine);
  }
  return [...routines];
}

/** The functions whose address is used for something other than a call, as by a delegate. */
function findEscaping({ functions, globals }: Module): Set<string> {
  const escaping = new Set<string>();
  const described = new Set<string>();
  for (const func of functions.values()) {
    const entries = new Map<Value, readonly string[]>();
    const calls = new Set<readonly Value[]>();
    for (const instruction of instructionsOf(func)) {
      if (instruction.op === 'call') calls.add(instruction.operands);
      if (instruction.op === 'load' && instruction.targets) {
        entries.set(instruction.results[0], instruction.targets);
        for (const name of instruction.targets) described.add(name);
      }
    }
    forEachUseList(func, (values) => {
      for (let index = calls.has(values) ? 1 : 0; index < values.length; index++) {
        const value = values[index];
        if (value.kind === 'symbol') escaping.add(value.name);
        for (const name of entries.get(value) ?? []) escaping.add(name);
      }
    });
  }
  for (const datum of [...globals.values()].flatMap(({ data = [] }) => data)) {
    if (datum.kind === 'symbol' && !described.has(datum.name)) escaping.add(datum.name);
  }
  return escaping;
}

/** The functions of the source, in sets of those that a virtual call cannot tell apart. */
function findFamilies({ functions }: Module): Family[] {
  const families = new Map<string, Set<string>>();
  for (const { name, debug } of functions.values()) if (debug) families.set(name, new Set([name]));
  for (const func of functions.values()) {
    for (const instruction of instructionsOf(func)) {
      const targets = (instruction.op === 'load' && instruction.targets) || [];
      if (targets.every((name) => families.get(name) === families.get(targets[0]))) continue;
      const joined = new Set(targets.flatMap((name) => [...(families.get(name) ?? [name])]));
      for (const name of joined) families.set(name, joined);
    }
  }
  return [...new Set(families.values())];
}

/** A reference or a sum is counted as a whole, and an array by its third part. */
function countedResults({ results }: Func): number[] {
  const isArray = results.join() === 'i64,ptr,ptr';
  return isArray ? [2] : results.map((_, index) => index);
}

/** The one routine by which all of `plans` owe their results, if there is one. */
function commonRoutine(plans: readonly Debts[]): string | undefined {
  const routines = new Set(plans.flatMap((plan) => plan.routinesOfResults()));
  return routines.size === 1 ? [...routines][0] : undefined;
}

/** One pass over the module, with what is known at its start of who releases. */
class Round {
  readonly releases: Releases;
  /** For the functions that have stopped counting their results in this round. */
  readonly duties = new Map<string, Duty>();
  /** The families that still count their results, and all of whose calls are known. */
  private readonly counting: Map<Family, Func[]>;

  constructor(module: Module, counting: Map<Family, Func[]>) {
    this.releases = new Releases(module);
    this.counting = counting;
  }

  /** Rewrites all of `family` to return what they have not counted, if each of them can. */
  leaveToCallers(family: Family, funcs: readonly Func[]): void {
    if (!funcs.some(hasRetain)) return;
    const results = countedResults(funcs[0]);
    const plans = funcs.map((func) => new Debts(func, this.releases, results));
    const routine = commonRoutine(plans);
    if (routine === undefined) return;
    for (const plan of plans) plan.apply();
    this.impose(family, { routine, results });
  }

  /** Rewrites the `funcs` of a recursion if that leaves them without the release of an object. */
  untangle(group: readonly Family[], funcs: readonly Func[]): boolean {
    const { releases } = this;
    if (!funcs.some(hasRetain) || !funcs.some(hasRelease)) return false;
    return [releasesNothing, releasesPlainArrays].some((level) =>
      releases.assume(funcs, level, () => {
        const isObstacle = (it: Instruction): boolean =>
          it.op !== 'release' && releases.levelOf(it) > level;
        if (funcs.some((func) => someInstruction(func, isObstacle))) return false;
        for (const guesses of this.guessDuties(group, funcs)) {
          if (this.rewriteWithin(level, funcs, guesses)) return true;
        }
        return this.rewriteWithin(level, funcs, new Map());
      }),
    );
  }

  addRetains(func: Func, duties: ReadonlyMap<string, Duty> = this.duties): void {
    const withRetain = (call: Instruction): Instruction[] => {
      const duty = call.op === 'call' && duties.get(this.releases.calleesOf(call)?.[0] ?? '');
      if (!duty || duty.fulfilledIn?.has(func)) return [call];
      const operands = duty.results.map((index) => call.results[index]);
      const { position } = call;
      return [call, { op: 'retain', routine: duty.routine, operands, results: [], position }];
    };
    if (duties.size === 0) return;
    for (const block of func.blocks) block.instructions = block.instructions.flatMap(withRetain);
  }

  private impose(family: Family, duty: Duty): void {
    for (const name of family) this.duties.set(name, duty);
    this.counting.delete(family);
  }

  /** The ways in which the families of `group` might all owe their results. */
  private *guessDuties(
    group: readonly Family[],
    funcs: readonly Func[],
  ): Generator<Map<Family, Duty>> {
    const owedBy = (func: Func): string | undefined =>
      new Debts(func, this.releases, countedResults(func)).routinesOfResults().find(Boolean);
    const candidates = group.flatMap((family) => {
      const members = this.counting.get(family);
      if (!members) return [];
      const results = countedResults(members[0]);
      const isPointer = results.length === 1 && members[0].results[results[0]] === 'ptr';
      return [{ family, results, isPointer, owed: members.map(owedBy).find(Boolean) }];
    });
    // The proof bears out a guess for a pointer. Constants in a tuple would pass for any sum.
    const isOpen = candidates.some(({ isPointer, owed }) => isPointer && !owed);
    const routines = isOpen ? pointerRoutinesIn(funcs).slice(0, mostGuesses) : [];
    for (const guess of [...routines, undefined]) {
      const guesses = new Map<Family, Duty>();
      for (const { family, results, isPointer, owed } of candidates) {
        const routine = owed ?? (isPointer ? guess : undefined);
        if (routine) guesses.set(family, { routine, results });
      }
      if (guesses.size > 0) yield guesses;
    }
  }

  /** Changes nothing unless `funcs` then keep to `level`, and owe their results as was guessed. */
  private rewriteWithin(
    level: number,
    funcs: readonly Func[],
    guesses: ReadonlyMap<Family, Duty>,
  ): boolean {
    const duties = new Map<string, Duty>();
    for (const [family, duty] of guesses) for (const name of family) duties.set(name, duty);
    const blocks = funcs.flatMap((func) => func.blocks);
    const before = blocks.map((block) => block.instructions);
    const plans: Debts[] = [];
    for (const func of funcs) {
      this.addRetains(func, duties);
      const duty = duties.get(func.name);
      const plan = new Debts(func, this.releases, duty?.results);
      const owesAsGuessed = plan.routinesOfResults().every((it) => it === duty?.routine);
      if (!owesAsGuessed || !plan.staysWithin(level)) {
        for (const [index, block] of blocks.entries()) block.instructions = before[index];
        return false;
      }
      plans.push(plan);
    }
    for (const plan of plans) plan.apply();
    const fulfilledIn = new Set(funcs);
    for (const [family, duty] of guesses) this.impose(family, { ...duty, fulfilledIn });
    return true;
  }
}

export function deferCounts(module: Module): void {
  const { functions } = module;
  const membersOf = (family: Family): Func[] =>
    [...family].flatMap((name) => functions.get(name) ?? []);
  const families = findFamilies(module).filter((it) => membersOf(it).length === it.size);
  const escaping = findEscaping(module);
  const counting = new Map<Family, Func[]>();
  for (const family of families) {
    const funcs = membersOf(family);
    const results = funcs[0].results.join();
    const isOpen = funcs.some((it) => escaping.has(it.name) || it.attributes.exported);
    const isAlike = funcs.every((it) => it.results.join() === results);
    if (results && isAlike && !isOpen) counting.set(family, funcs);
  }
  let recursions: Set<Family[]> | undefined;
  for (let number = 1, changed = true; changed; number++) {
    const round = new Round(module, counting);
    changed = false;
    if (number <= mostRounds) {
      recursions ??= new Set(findRecursions(module, families, round.releases));
      for (const group of recursions) {
        if (!round.untangle(group, group.flatMap(membersOf))) continue;
        recursions.delete(group);
        changed = true;
      }
      for (const [family, funcs] of counting) round.leaveToCallers(family, funcs);
    }
    changed ||= round.duties.size > 0;
    for (const func of functions.values()) {
      round.addRetains(func);
      if (!hasRetain(func) || !hasRelease(func)) continue;
      // A function that has lost its last release no longer stands in its callers' way.
      if (new Debts(func, round.releases).apply() && number <= mostRounds) changed = true;
    }
  }
}
