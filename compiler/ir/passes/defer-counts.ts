// Lets each `retain` wait until something may lower a count (debts.ts). So a cursor that walks a
// structure counts nothing, unless the walk may release something or synchronize with a thread.
//
// A function that would only retain its result at the last moment leaves that to its callers, where
// the debt can wait on:
//
//   child(node) { next = node.left; retain next; return next }     child(node) { return node.left }
//   next = child(node)                                             next = child(node); retain next

import { forEachUseList, someInstruction } from '../graph.ts';
import type { Instruction } from '../instructions.ts';
import type { Func, Module } from '../module.ts';
import type { Value } from '../values.ts';
import { instructionsOf } from './calls.ts';
import { Debts } from './debts.ts';
import { Releases } from './releases.ts';

/** Each round gets one level of calls further. */
const mostRounds = 3;

/** The `retain` that must follow each call of a function. */
interface Duty {
  readonly routine: string;
  readonly results: readonly number[];
}

function hasRetain(func: Func): boolean {
  return someInstruction(func, ({ op }) => op === 'retain');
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
function findFamilies({ functions }: Module): Set<Set<string>> {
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
  return new Set(families.values());
}

/** A reference or a sum is counted as a whole, and an array by its third part. */
function countedResults({ results }: Func): number[] {
  const isArray = results.join() === 'i64,ptr,ptr';
  return isArray ? [2] : results.map((_, index) => index);
}

/** Rewrites all of `family` to return what they have not counted, if each of them can. */
function leaveToCallers(family: readonly Func[], releases: Releases): Duty | undefined {
  const results = countedResults(family[0]);
  if (results.length === 0 || !family.some(hasRetain)) return undefined;
  const plans: Debts[] = [];
  const routines = new Set<string>();
  for (const func of family) {
    if (func.results.join() !== family[0].results.join()) return undefined;
    const plan = new Debts(func, releases, results);
    const owed = plan.routinesOfResults();
    if (!owed) return undefined;
    for (const routine of owed) routines.add(routine);
    plans.push(plan);
  }
  if (routines.size !== 1) return undefined;
  for (const plan of plans) plan.apply();
  return { routine: [...routines][0], results };
}

function addRetains(func: Func, duties: ReadonlyMap<string, Duty>, releases: Releases): void {
  const withRetain = (call: Instruction): Instruction[] => {
    const duty = call.op === 'call' && duties.get(releases.calleesOf(call)?.[0] ?? '');
    if (!duty) return [call];
    const operands = duty.results.map((index) => call.results[index]);
    const { position } = call;
    return [call, { op: 'retain', routine: duty.routine, operands, results: [], position }];
  };
  for (const block of func.blocks) block.instructions = block.instructions.flatMap(withRetain);
}

export function deferCounts(module: Module): void {
  const { functions } = module;
  const escaping = findEscaping(module);
  const families = findFamilies(module);
  for (let round = 1, changed = true; changed; round++) {
    const releases = new Releases(module);
    const duties = new Map<string, Duty>();
    for (const names of round <= mostRounds ? families : []) {
      const family = [...names].flatMap((name) => functions.get(name) ?? []);
      const isOpen = family.some((it) => escaping.has(it.name) || it.attributes.exported);
      const duty =
        isOpen || family.length < names.size ? undefined : leaveToCallers(family, releases);
      if (!duty) continue;
      for (const name of names) duties.set(name, duty);
      families.delete(names);
    }
    changed = duties.size > 0;
    for (const func of functions.values()) {
      if (duties.size > 0) addRetains(func, duties, releases);
      if (!hasRetain(func) || !someInstruction(func, ({ op }) => op === 'release')) continue;
      // A function that has lost its last release no longer stands in its callers' way.
      if (new Debts(func, releases).apply() && round <= mostRounds) changed = true;
    }
  }
}
