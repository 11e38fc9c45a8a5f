// The cycles among calls, virtual ones included.

import type { Module } from '../module.ts';
import { instructionsOf } from './calls.ts';
import type { Releases } from './releases.ts';

/** The names of functions that a virtual call cannot tell apart, or of a single one. */
export type Family = ReadonlySet<string>;

type Graph = ReadonlyMap<Family, ReadonlySet<Family>>;

function findCallees({ functions }: Module, families: readonly Family[], releases: Releases) {
  const familyOf = new Map(families.flatMap((it) => [...it].map((name) => [name, it] as const)));
  const callees = new Map(families.map((family) => [family, new Set<Family>()]));
  for (const [name, family] of familyOf) {
    const func = functions.get(name);
    for (const instruction of func ? instructionsOf(func) : []) {
      const callee = instruction.op === 'call' && releases.calleesOf(instruction)?.[0];
      const called = callee && familyOf.get(callee);
      if (called) callees.get(family)?.add(called);
    }
  }
  return callees;
}

function reversed(graph: Graph): Graph {
  const result = new Map([...graph.keys()].map((family) => [family, new Set<Family>()]));
  for (const [from, targets] of graph) for (const to of targets) result.get(to)?.add(from);
  return result;
}

/** What `start` leads to and is not yet `seen`, each after those that were found through it. */
function search(graph: Graph, start: Family, seen: Set<Family>): Family[] {
  const order: Family[] = [];
  const stack = [{ family: start, isExpanded: false }];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { family, isExpanded } = top;
    if (isExpanded) order.push(family);
    if (seen.has(family)) continue;
    seen.add(family);
    stack.push({ family, isExpanded: true });
    for (const next of graph.get(family) ?? []) stack.push({ family: next, isExpanded: false });
  }
  return order;
}

/** The largest groups in which each family leads to each, by Kosaraju's method. Callees come first. */
export function findRecursions(
  module: Module,
  families: readonly Family[],
  releases: Releases,
): Family[][] {
  const callees = findCallees(module, families, releases);
  const callers = reversed(callees);
  const [ordered, grouped] = [new Set<Family>(), new Set<Family>()];
  return families
    .flatMap((family) => search(callers, family, ordered))
    .reverse()
    .map((family) => search(callees, family, grouped))
    .filter((group) =>
      group.some((family) => group.length > 1 || callees.get(family)?.has(family)),
    );
}
