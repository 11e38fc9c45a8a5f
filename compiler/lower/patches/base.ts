// The earlier builds of the program, as a patch sees them. The patch replaces the functions whose
// text or meaning has changed, and calls the others where they are.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import type { Program } from '../../check/typed/program.ts';
import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import type { Type } from '../../check/typed/types.ts';
import { type Effect, internEffect } from '../analysis/effects.ts';
import type { Facts } from '../analysis/facts.ts';
import { ownerOf } from '../analysis/hierarchy.ts';
import { type Callee, indirectCallees, type Outside } from '../analysis/outside.ts';
import { Graph } from './graph.ts';
import type { Keys } from './keys.ts';
import type { Revision } from './revision.ts';
import {
  demand,
  type KnownClass,
  type KnownTest,
  type Node,
  type Summary,
  Unpatchable,
} from './summary.ts';

export class Base implements Outside {
  readonly summary: Summary;
  readonly revision: Revision;
  readonly keys: Keys;
  readonly graph: Graph;
  readonly facts: Facts;
  readonly effects: readonly Effect[];
  readonly changedClasses: readonly ClassDecl[];

  private readonly effectIndexes: ReadonlyMap<Effect, number>;
  private readonly exposed: ReadonlySet<Effect>;
  private readonly classes: ReadonlyMap<string | undefined, KnownClass>;

  constructor(summary: Summary, program: Program, revision: Revision) {
    this.summary = summary;
    this.revision = revision;
    this.keys = revision.keys;
    this.graph = new Graph(summary.nodes, program, revision);
    this.facts = summary.facts;
    this.effects = summary.effects.map(internEffect);
    this.effectIndexes = new Map(this.effects.map((effect, index) => [effect, index]));
    this.exposed = new Set(summary.exposed.map(internEffect));
    this.classes = new Map(summary.classes.flatMap((it) => (it.key ? [[it.key, it]] : [])));
    this.changedClasses = revision.changedClasses.filter((decl) => this.knownClass(decl));
  }

  /** The functions that the patch must have, whether or not its other code calls them. */
  get roots(): Fn[] {
    const tests = this.revision.unittests.filter((test) => typeof test !== 'string');
    return [...this.graph.replaced.keys(), ...tests.filter((test) => !this.defines(test))];
  }

  known(callee: Callee): Node | undefined {
    const index = this.nodeOf(callee);
    return index === undefined ? undefined : this.graph.nodes[index];
  }

  knownClass(decl: ClassDecl): KnownClass | undefined {
    return this.classes.get(this.keys.ofClass(decl));
  }

  knownTest(root: ClassDecl, target: ClassDecl): KnownTest | undefined {
    const [from, to] = [this.keys.ofClass(root), this.keys.ofClass(target)];
    if (to === undefined) return undefined;
    return this.summary.tests.find((test) => test.root === from && test.target === to);
  }

  /** Those that are `supertype` or derive from it. */
  knownInstancesOf(supertype: ClassDecl): KnownClass[] {
    const key = this.keys.ofClass(supertype);
    return key === undefined ? [] : this.summary.classes.filter((it) => key in it.supertypes);
  }

  /** The symbol of the function with this key. */
  symbolOf(key: string): string {
    const index = this.graph.find(key);
    const symbol = index === undefined ? undefined : this.graph.nodes[index].symbol;
    demand(symbol !== undefined, 'a `unittest` block is out of reach');
    return symbol;
  }

  slotOf(method: Fn): number | undefined {
    const owner = ownerOf(method);
    const isNamed = !!this.keys.ofFunction(method) || !owner || !this.keys.ofClass(owner);
    demand(isNamed, `the type of \`${method.qualifiedName}\` has no name`);
    return this.known({ method })?.slot;
  }

  nodeOf(callee: Callee): number | undefined {
    if (typeof callee === 'number') return callee;
    if (typeof callee === 'string') return indirectCallees.indexOf(callee);
    const { keys, graph } = this;
    return graph.find(
      'method' in callee ? keys.ofDispatcher(callee.method) : keys.ofFunction(callee),
    );
  }

  defines(fn: Fn): boolean {
    return !this.graph.replaced.has(fn) && this.known(fn)?.symbol !== undefined;
  }

  dispatches(method: Fn): boolean {
    return this.slotOf(method) !== undefined;
  }

  hasTableOf(decl: ClassDecl): boolean {
    return this.knownClass(decl) !== undefined && !this.changedClasses.includes(decl);
  }

  instancesOf(supertype: ClassDecl): ClassDecl[] {
    return this.knownInstancesOf(supertype).map(({ key, site, maker }) => {
      if (key === undefined || site === undefined) {
        throw new Unpatchable(`a local class derives from \`${supertype.qualifiedName}\``);
      }
      const isIt = (decl: ClassDecl): boolean => this.keys.ofClass(decl) === key;
      return this.graph.summon(key, maker, () => this.revision.classesAt(site).find(isIt));
    });
  }

  callersOf(node: number): readonly number[] {
    return this.graph.callersOf(node);
  }

  causesOf(effect: Effect): readonly number[] {
    const index = this.effectIndexes.get(effect);
    return index === undefined ? [] : this.graph.causesOf(index);
  }

  effectOnSelf(method: Fn): number {
    return this.known(method)?.effectOnSelf ?? 0;
  }

  exposes(location: Effect): boolean {
    return this.exposed.has(location);
  }

  listsKeysOf(type: Type): boolean {
    return this.summary.listedKeys.includes(qualifiedTypeName(type));
  }

  isWeaklyReferenced(decl: ClassDecl): boolean {
    return this.summary.weaklyReferenced.includes(decl.qualifiedName);
  }

  endIsObservable(decl: ClassDecl): boolean {
    return this.summary.observable.includes(decl.qualifiedName);
  }

  dropRunsHooks(type: Type): boolean {
    return this.summary.droppedWithHooks.includes(nameOfDropped(type));
  }
}

export function nameOfDropped(type: Type): string {
  return type.kind === 'object' ? type.decl.qualifiedName : qualifiedTypeName(type);
}
