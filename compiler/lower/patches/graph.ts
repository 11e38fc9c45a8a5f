// The code of the earlier builds, and which of it a patch makes dead.

import type { Fn } from '../../check/typed/declarations.ts';
import type { Program } from '../../check/typed/program.ts';
import { appendTo } from '../../source/lists.ts';
import { type Keys, nameInKey } from './keys.ts';
import type { Revision } from './revision.ts';
import { demand, type Node, Unpatchable } from './summary.ts';

export class Graph {
  /** A node that is dead is empty, and one that is replaced has only what its callers know. */
  readonly nodes: Node[];
  /** What the patch defines in place of earlier code. */
  readonly replaced = new Map<Fn, number>();
  private readonly former: readonly Node[];
  private readonly byKey = new Map<string, number>();
  private readonly callers = new Map<number, number[]>();
  private readonly causes = new Map<number, number[]>();
  /** For each node, those without a key that it names. */
  private readonly used = new Map<number, number[]>();
  /** The nodes whose code never runs again. */
  private readonly retired = new Set<number>();
  private readonly program: Program;
  private readonly revision: Revision;
  private readonly keys: Keys;

  constructor(nodes: readonly Node[], program: Program, revision: Revision) {
    this.former = nodes;
    this.nodes = [...nodes];
    this.program = program;
    this.revision = revision;
    this.keys = revision.keys;
    const { fates, moved } = revision;
    const [gone, stale]: number[][] = [[], []];
    nodes.forEach(({ key, site = key, quoted, callees, effects, users }, index) => {
      callees?.forEach((callee) => void appendTo(this.callers, callee, index));
      effects?.forEach((effect) => void appendTo(this.causes, effect, index));
      users?.forEach((user) => void appendTo(this.used, user, index));
      const fate = site === undefined ? undefined : fates.get(site);
      if (fate === 'gone') gone.push(index);
      else if (fate === 'stale' || quoted?.some((each) => moved.has(each))) stale.push(index);
      if (key !== undefined && fate !== 'gone') this.byKey.set(key, index);
    });
    for (const index of gone) this.retire(index, {});
    // A method's dispatcher has no code, and its slot stays.
    for (const index of stale) if (!this.isDispatcher(index)) this.renew(index);
    for (const index of gone) this.renewCallersOf(index);
  }

  get retiredCount(): number {
    return this.retired.size;
  }

  find(key: string | undefined): number | undefined {
    return key === undefined ? undefined : this.byKey.get(key);
  }

  /** Those that are still alive. */
  callersOf(index: number): readonly number[] {
    return this.living(this.callers.get(index));
  }

  /** The living nodes that have the effect with this index themselves. */
  causesOf(effect: number): readonly number[] {
    return this.living(this.causes.get(effect));
  }

  /** Makes the patch compile the code of a node again. */
  renew(index: number): void {
    if (this.retired.has(index)) return;
    const { key, symbol, site, users, maker, pointer, isInBody } = this.former[index];
    if (key === undefined) {
      // What cannot be named is made afresh by the functions that use it, or that it stands in.
      const endsWithItsSite = isInBody === true && this.revision.fates.has(site ?? '');
      demand(users !== undefined || endsWithItsSite, 'code that cannot be replaced is outdated');
      this.retire(index, {});
      for (const user of users ?? []) this.renew(user);
      return;
    }
    this.retire(index, { key, symbol, site, maker, pointer });
    if (symbol === undefined) return;
    this.revision.spend(site ?? key);
    this.replaced.set(this.functionOf(index), index);
  }

  /** Tells whether all of them were functions, and none a delegate or a virtual call. */
  renewCallersOf(index: number): boolean {
    const callers = this.callersOf(index);
    const direct = callers.filter((caller) => !this.isDispatcher(caller));
    for (const caller of direct) this.renew(caller);
    return direct.length === callers.length;
  }

  /** Gives what `search` finds, if need be after the body of `maker` has been checked. */
  summon<Found>(key: string, maker: number | undefined, search: () => Found | undefined): Found {
    const found = search();
    if (found) return found;
    if (maker !== undefined && this.nodes[maker].key) this.program.bodyOf(this.functionOf(maker));
    const made = search();
    if (!made) throw new Unpatchable(`\`${nameInKey(key) ?? key}\` is out of reach`);
    return made;
  }

  private functionOf(index: number): Fn {
    const { key = '', site = key, maker } = this.former[index];
    const name = nameInKey(key);
    const isIt = (fn: Fn): boolean =>
      (name === undefined || name === fn.qualifiedName) && this.keys.ofFunction(fn) === key;
    return this.summon(key, maker, () => this.revision.functionsAt(site).find(isIt));
  }

  private isDispatcher(index: number): boolean {
    return this.former[index].isDispatcher === true;
  }

  private living(indexes: readonly number[] = []): readonly number[] {
    return indexes.filter((index) => !this.retired.has(index));
  }

  /** With its last user, code without a key is dead too. */
  private retire(index: number, remains: Node): void {
    this.retired.add(index);
    this.nodes[index] = remains;
    for (const other of this.used.get(index) ?? []) {
      if (this.retired.has(other)) continue;
      const users = this.living(this.former[other].users);
      if (users.length === 0) this.retire(other, {});
      else this.nodes[other] = { ...this.former[other], users };
    }
  }
}
