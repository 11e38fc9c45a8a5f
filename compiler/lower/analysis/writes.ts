// Which code can overwrite which counted values. A borrowed value needs no count of its own for as
// long as nothing overwrites the place that it was read from.
//
//   auto name = user.name;   `name` is borrowed from the location `User.name`, of any user.
//   print(name);             Nothing that `print` reaches assigns a `User.name`: no count.
//   rename(other);           `rename` does, and `other` may be `user`: `name` is counted.

import type { ClassField, Fn, Local, StructType } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import type { Expr } from '../../check/typed/tree.ts';
import type { Type } from '../../check/typed/types.ts';
import { someNode } from './children.ts';
import { callersVariables, type Effect, internEffect } from './effects.ts';
import type { Callee } from './outside.ts';
import { appendTo, type Survey } from './survey.ts';
import { isManaged, memoized, structsIn } from './traits.ts';

/** Stands for every struct of one type, as written by other means than its own `this`. */
interface FromOutside {
  readonly outside: StructType;
}

/**
 * A set of places. A struct type stands for whatever `this` is in its methods, and a number for
 * the array elements and pointer targets of that size.
 */
export type Location = Local | ClassField | StructType | FromOutside | number;

/** A stretch of the program's run, as the test of whether it may overwrite a location. */
export type Region = (location: Location) => boolean;

/** What a struct's method may do to its `this`, as bits. */
export const changesBytes = 1;
export const changesCounted = 2;
const givesAddress = 4;

const fromOutside = memoized((outside: StructType): FromOutside => ({ outside }));

interface Path {
  readonly root: Local | ClassField | number | undefined;
  /** The structs that the place lies in. */
  readonly structs: readonly StructType[];
}

interface Mutation {
  readonly target: Expr;
  readonly effect: number;
}

function isLocal(root: Location | undefined): root is Local {
  return typeof root === 'object' && 'byReference' in root;
}

/** Several locations can have one effect. */
function effectOn(location: Exclude<Location, Local>): Effect {
  if (typeof location === 'number') return internEffect({ kind: 'element', subject: location });
  if ('outside' in location)
    return internEffect({ kind: 'struct', subject: location.outside.qualifiedName });
  if (!('owner' in location))
    return internEffect({ kind: 'self', subject: location.qualifiedName });
  return internEffect({
    kind: 'field',
    subject: `${location.owner.qualifiedName}.${location.name}`,
  });
}

export class Writes {
  private readonly survey: Survey;
  private readonly threaded: boolean;
  private readonly selfEffects = new Map<Fn, number>();
  /** Variables and fields whose address is taken. */
  private readonly exposed = new Set<Location>();
  private readonly directWriters = new Map<Location, Callee[]>();
  private readonly callers = new Map<Callee, Callee[]>();
  private readonly writers = new Map<Location, Set<Callee>>();
  private readonly directCauses = new Map<Effect, Callee[]>([[callersVariables, ['delegates']]]);
  /** The functions that a virtual call of each method can run. */
  private readonly dispatchers = new Map<Fn, Callee[]>();

  constructor(survey: Survey, threaded: boolean) {
    this.survey = survey;
    this.threaded = threaded;
    this.findSelfEffects();
    for (const [fn, reached] of survey.functions) {
      for (const node of reached.mutations) this.record(fn, node);
      for (const callee of reached.calls) appendTo(this.callers, callee, fn);
      for (const method of reached.virtualCalls) {
        for (const target of this.targetsOf(method)) appendTo(this.callers, target, fn);
      }
    }
    const bound = [...survey.virtualDelegateTargets].flatMap((method) => this.targetsOf(method));
    for (const target of [...survey.delegateTargets, ...bound]) {
      appendTo(this.callers, target, 'delegates');
    }
    for (const target of survey.pointerTargets) appendTo(this.callers, target, 'pointers');
    for (const hook of survey.hooks) appendTo(this.callers, hook, 'hooks');
    for (const caller of survey.outside?.causesOf(callersVariables) ?? []) {
      appendTo(this.callers, 'delegates', caller);
    }
  }

  /** All that a call can do to what its caller has borrowed. */
  effects(): Effect[] {
    return [...this.directCauses.keys()];
  }

  /** All that may have one of `effects`. */
  causesOf(effect: Effect): Set<Callee> {
    const direct = this.directCauses.get(effect) ?? [];
    return this.withCallers([...direct, ...(this.survey.outside?.causesOf(effect) ?? [])]);
  }

  exposedEffects(): Effect[] {
    return [...this.exposed].flatMap((location) => (isLocal(location) ? [] : effectOn(location)));
  }

  targetsOf(method: Fn): Callee[] {
    let targets = this.dispatchers.get(method);
    if (!targets) {
      const { outside } = this.survey;
      targets = outside
        ? [outside.dispatcherOf(method)]
        : [...this.survey.implementationsOf(method)];
      this.dispatchers.set(method, targets);
    }
    return targets;
  }

  effectOnSelf(method: Fn): number {
    return this.selfEffects.get(method) ?? this.survey.outside?.effectOnSelf(method) ?? 0;
  }

  /** Whether `local` is the subject of a `with` that lies in a variable on the stack. */
  refersToStack(local: Local): boolean {
    const referent = this.survey.referents.get(local);
    const root = referent && this.pathOf(referent).root;
    return isLocal(root) && !root.byReference;
  }

  isExposed(location: Location): boolean {
    if (this.exposed.has(location)) return true;
    return !isLocal(location) && this.survey.outside?.exposes(effectOn(location)) === true;
  }

  /** The locations whose overwriting ends a value of `type` that is stored in `root`. */
  sourcesOf(root: Local | ClassField | number, type: Type): readonly Location[] {
    if (!isManaged(type)) return [];
    if (!isLocal(root)) return [root, ...structsIn(type)];
    const referent = this.survey.referents.get(root);
    if (referent) {
      const inner = this.pathOf(referent).root;
      return inner === undefined ? [] : this.sourcesOf(inner, isLocal(inner) ? inner.type : type);
    }
    if (root.byReference && type.kind === 'struct') {
      return [root, fromOutside(type), ...structsIn(type)];
    }
    return this.isPrivate(root) ? [root] : [root, ...structsIn(type)];
  }

  /** The evaluation of `nodes`, from the one at `start`. */
  during(nodes: readonly (Expr | undefined)[], start = 0): Region {
    return (location) => {
      for (let index = start; index < nodes.length; index++) {
        const node = nodes[index];
        if (node && this.within(node, location)) return true;
      }
      return false;
    };
  }

  /** Gives the index of the last of `statements` that may overwrite a location, or -1. */
  lastWriterAmong(statements: readonly (Expr | undefined)[]): (location: Location) => number {
    // One walk answers for all the variables that only this function can reach.
    const direct = new Map<Location | undefined, number>();
    for (const [index, statement] of statements.entries()) {
      const note = (node: Expr): boolean => {
        const mutation = this.mutationAt(node);
        if (mutation && mutation.effect & changesCounted) {
          direct.set(this.pathOf(mutation.target).root, index);
        }
        return false;
      };
      if (statement) someNode(statement, note);
    }
    const shared = new Map<Location, number>();
    return (location) => {
      if (isLocal(location) && this.isPrivate(location)) return direct.get(location) ?? -1;
      const last =
        shared.get(location) ?? statements.findLastIndex((it) => it && this.within(it, location));
      shared.set(location, last);
      return last;
    };
  }

  /** Whether evaluating `root` may overwrite `location`. */
  within(root: Expr, location: Location): boolean {
    return someNode(root, (node) => this.at(node, location));
  }

  /** Whether `node` itself, apart from its operands, may overwrite `location`. */
  at(node: Expr, location: Location): boolean {
    if (node.kind === 'local' || node.kind === 'integer' || node.kind === 'string') return false;
    const mutation = this.mutationAt(node);
    if (mutation && mutation.effect & changesCounted) {
      const written = this.locationsOf(mutation.target);
      if (written.includes(location)) return true;
      if (typeof written[0] === 'number' && this.isExposed(location)) return true;
    }
    if (isLocal(location) && this.isPrivate(location)) return false;
    const writers = this.writersOf(location);
    if (writers.has('hooks')) return true;
    const callees = this.calleesAt(node);
    if (!callees) return false;
    // Another thread, or C code with a pointer, can store at any call.
    if (this.threaded || this.isExposed(location)) return true;
    return callees.some((callee) => writers.has(callee));
  }

  private isPrivate(local: Local): boolean {
    return !this.survey.isCaptured(local) && !this.exposed.has(local);
  }

  private calleesAt(node: Expr): readonly Callee[] | undefined {
    switch (node.kind) {
      case 'call':
        if (node.fn.external) return ['pointers'];
        return node.receiver?.virtual ? this.targetsOf(node.fn) : [node.fn];
      case 'construct':
        return [node.fn];
      case 'callIndirect':
        return [node.callee.type.kind === 'function' ? 'pointers' : 'delegates'];
      case 'intrinsic':
        return [];
      default:
        return undefined;
    }
  }

  private writersOf(location: Location): Set<Callee> {
    let writers = this.writers.get(location);
    if (!writers) {
      const outside = isLocal(location) ? [] : this.survey.outside?.causesOf(effectOn(location));
      writers = this.withCallers([...(this.directWriters.get(location) ?? []), ...(outside ?? [])]);
      this.writers.set(location, writers);
    }
    return writers;
  }

  private withCallers(callees: readonly Callee[]): Set<Callee> {
    const all = new Set(callees);
    for (const callee of all) for (const caller of this.callers.get(callee) ?? []) all.add(caller);
    return all;
  }

  private mutationAt(node: Expr): Mutation | undefined {
    const store = (target: Expr): Mutation => {
      const { type } = target.kind === 'mapIndex' ? target.map : target;
      return { target, effect: isManaged(type) ? changesBytes | changesCounted : changesBytes };
    };
    switch (node.kind) {
      case 'assign':
      case 'modify':
      case 'append':
        return store(node.target);
      case 'emplace':
        return { target: node.target, effect: changesBytes };
      case 'lifetime':
        return node.action === 'destroy' || node.action === 'take'
          ? store(node.operand)
          : undefined;
      case 'mapOperation':
        return node.operation === 'require' ? store(node.map) : undefined;
      case 'addressOf':
        return { target: node.operand, effect: changesBytes | givesAddress };
      case 'delegate':
        if (node.receiver?.value.type.kind !== 'struct') return undefined;
        return { target: node.receiver.value, effect: changesBytes | givesAddress };
      case 'call':
        if (!node.receiver?.inPlace) return undefined;
        return { target: node.receiver.value, effect: this.effectOnSelf(node.fn) };
      default:
        return undefined;
    }
  }

  private pathOf(place: Expr): Path {
    const structs: StructType[] = [];
    for (let at = place; ; ) {
      if (at.kind === 'field' || (at.kind === 'index' && at.base.type.kind === 'vector')) {
        at = at.base;
        if (at.type.kind === 'struct') structs.push(at.type);
      } else if (at.kind === 'mapIndex') {
        at = at.map;
      } else if (at.kind === 'retype') {
        at = at.operand;
      } else if (at.kind === 'local') {
        const referent = this.survey.referents.get(at.local);
        if (!referent) return { root: at.local, structs };
        at = referent;
      } else if (at.kind === 'objectField') {
        return { root: at.field, structs };
      } else {
        const inMemory = at.kind === 'index' || at.kind === 'dereference';
        return { root: inMemory ? layoutOf(at.type).size : undefined, structs };
      }
    }
  }

  /** The root comes first. */
  private locationsOf(target: Expr): Location[] {
    const { root, structs } = this.pathOf(target);
    if (root === undefined) return [];
    const outside = [...structs, ...structsIn(target.type)].map(fromOutside);
    if (!isLocal(root)) return [root, ...outside];
    if (!root.byReference) return this.isPrivate(root) ? [root] : [root, ...outside];
    // Nobody borrows from a struct that is still being made, or already being destroyed.
    const unshared = root.owner.isConstructor || this.survey.hooks.has(root.owner);
    return unshared || root.type.kind !== 'struct' ? [root] : [root, root.type, ...outside];
  }

  private findSelfEffects(): void {
    const onSelf: { method: Fn; node: Expr }[] = [];
    for (const reached of this.survey.functions.values()) {
      for (const node of reached.mutations) {
        const target = this.mutationAt(node)?.target;
        const root = target && this.pathOf(target).root;
        if (isLocal(root) && root.byReference) onSelf.push({ method: root.owner, node });
      }
    }
    // Callees are mostly found after their callers, so this order settles in few rounds.
    onSelf.reverse();
    for (let changed = true; changed; ) {
      changed = false;
      for (const { method, node } of onSelf) {
        const before = this.effectOnSelf(method);
        const after = before | (this.mutationAt(node)?.effect ?? 0);
        this.selfEffects.set(method, after);
        changed ||= after !== before;
      }
    }
  }

  private record(fn: Fn, node: Expr): void {
    const mutation = this.mutationAt(node);
    if (!mutation) return;
    if (mutation.effect & givesAddress) {
      const { root } = this.pathOf(mutation.target);
      if (typeof root === 'object') this.exposed.add(root);
    }
    if (mutation.effect & changesCounted) {
      for (const location of this.locationsOf(mutation.target)) {
        appendTo(this.directWriters, location, fn);
        if (!isLocal(location)) appendTo(this.directCauses, effectOn(location), fn);
      }
    }
  }
}
