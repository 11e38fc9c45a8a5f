// Which code can overwrite which counted values. A borrowed value needs no count of its own for as
// long as nothing overwrites the place that it was read from.
//
//   auto name = user.name;   `name` is borrowed from the location `User.name`, of any user.
//   print(name);             Nothing that `print` reaches assigns a `User.name`: no count.
//   rename(other);           `rename` does, and `other` may be `user`: `name` is counted.

import { outerVariables } from '../../check/typed/captures.ts';
import { someNode } from '../../check/typed/children.ts';
import type { ClassField, Fn, Local } from '../../check/typed/declarations.ts';
import type { Expr } from '../../check/typed/tree.ts';
import type { Type } from '../../check/typed/types.ts';
import { appendTo } from '../../source/lists.ts';
import {
  behaviourOf,
  changesBytes,
  changesCounted,
  givesAddress,
  type Mutation,
  mutationsAt,
  sharesWithHeap,
} from './behaviours.ts';
import { callersVariables, type Effect } from './effects.ts';
import {
  anyCode,
  effectOn,
  fromOutside,
  isLocal,
  type Location,
  type Path,
  pathOf,
  type Region,
  type Source,
} from './locations.ts';
import type { Callee } from './outside.ts';
import type { Survey } from './survey.ts';
import { isHookOrConstructor, isManaged, structsIn } from './traits.ts';

/** A closer look at a program with threads, which answers for this one too: see interference.ts. */
export interface OtherThreads {
  /** Outside any call, as in a destructor. */
  mayOverwriteAnywhere(location: Location): boolean;
  mayOverwriteDuring(call: Expr, location: Location): boolean;
}

export class Writes {
  /** Without it, another thread may overwrite anything at any call. */
  others: OtherThreads | undefined;
  /** For each callee, those that call it. */
  readonly callers = new Map<Callee, Callee[]>();
  readonly directWriters = new Map<Location, Callee[]>();
  readonly directCauses = new Map<Effect, Callee[]>();
  /** What stands for the functions that a virtual call of each method can run. */
  readonly dispatchers = new Map<Fn, Callee>();
  /** What each function was told of its callees, for a later patch to keep true. */
  readonly answers = new Map<Fn, Map<Effect, Map<Callee, boolean>>>();
  /** The function that is being lowered, if the answers are to be kept. */
  asker: Fn | undefined;
  /** Something has been answered for no `asker`. */
  hasStrayAnswers = false;

  private readonly survey: Survey;
  private readonly threaded: boolean;
  private readonly selfEffects = new Map<Fn, number>();
  /** Variables and fields whose address is taken. */
  private readonly exposed = new Set<Location>();
  /** The variables that a nested function reaches through the subject of a `with`. */
  private readonly reachedByWith = new Set<Location | undefined>();
  private readonly sharedWithHeap = new Set<Local>();
  private readonly writers = new Map<Location, Set<Callee>>();
  private readonly causes = new Map<Effect, Set<Callee>>();

  constructor(survey: Survey, threaded: boolean) {
    this.survey = survey;
    this.threaded = threaded;
    for (const [local, referent] of survey.referents) {
      if (survey.isCaptured(local)) this.reachedByWith.add(this.pathOf(referent).root);
    }
    const captures = survey.closures.flatMap((code) => this.capturedReferences(code));
    this.findSelfEffects(captures);
    // What is exposed decides which locations a store overwrites, so it comes first.
    for (const mutation of captures) this.recordExposure(mutation);
    for (const reached of survey.functions.values()) {
      for (const mutation of reached.mutations) this.recordExposure(mutation);
    }
    this.findCallers();
  }

  /** All that may have an effect, themselves or by what they call. */
  causesOf(effect: Effect): Set<Callee> {
    let causes = this.causes.get(effect);
    if (!causes) {
      const direct = this.directCauses.get(effect) ?? [];
      causes = this.withCallers([...direct, ...(this.survey.outside?.causesOf(effect) ?? [])]);
      this.causes.set(effect, causes);
    }
    return causes;
  }

  exposedEffects(): Effect[] {
    return [...this.exposed].flatMap((location) => (isLocal(location) ? [] : effectOn(location)));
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

  /** Whether a heap closure may keep the place that `local` is, or stands for, in use. */
  isSharedWithHeap(local: Local): boolean {
    return this.sharedWithHeap.has(local);
  }

  isExposed(location: Location): boolean {
    if (this.exposed.has(location)) return true;
    return !isLocal(location) && this.survey.outside?.exposes(effectOn(location)) === true;
  }

  /** What must be overwritten to end a value of `type` that is stored in `root`. */
  sourcesOf(root: Local | ClassField | number, type: Type): readonly Source[] {
    const locations = this.locationsHolding(root, type);
    const { others } = this;
    if (!this.survey.facts.hasHooks && !others) return locations;
    const isHookWritten = (location: Location): boolean =>
      !(isLocal(location) && this.isPrivate(location)) &&
      (others?.mayOverwriteAnywhere(location) ?? this.mayWrite('hooks', location));
    return locations.some(isHookWritten) ? [...locations, anyCode] : locations;
  }

  private locationsHolding(root: Local | ClassField | number, type: Type): readonly Location[] {
    if (!isManaged(type)) return [];
    if (!isLocal(root)) return [root, ...structsIn(type)];
    const referent = this.survey.referents.get(root);
    if (referent) {
      const path = this.pathOf(referent);
      return path.root === undefined ? [] : this.locationsHolding(path.root, path.type);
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
  lastWriterAmong(statements: readonly (Expr | undefined)[]): (source: Source) => number {
    // One walk answers for all the variables that only this function can reach.
    const direct = new Map<Location | undefined, number>();
    for (const [index, statement] of statements.entries()) {
      const note = (node: Expr): boolean => {
        for (const mutation of mutationsAt(node)) {
          if (this.effectOf(mutation) & changesCounted) {
            direct.set(this.pathOf(mutation.target).root, index);
          }
        }
        return false;
      };
      if (statement) someNode(statement, note);
    }
    const shared = new Map<Source, number>();
    return (location) => {
      if (isLocal(location) && this.isPrivate(location)) return direct.get(location) ?? -1;
      const last =
        shared.get(location) ?? statements.findLastIndex((it) => it && this.within(it, location));
      shared.set(location, last);
      return last;
    };
  }

  /** Whether evaluating `root` may overwrite `location`. */
  within(root: Expr, location: Source): boolean {
    return someNode(root, (node) => this.at(node, location));
  }

  /** Whether `node` itself, apart from its operands, may overwrite `location`. */
  at(node: Expr, location: Source): boolean {
    if (node.kind === 'local' || node.kind === 'integer' || node.kind === 'string') return false;
    // Nothing tells where copies are made and ended, so any other node may run a hook.
    if (location === anyCode) return true;
    for (const mutation of mutationsAt(node)) {
      if (!(this.effectOf(mutation) & changesCounted)) continue;
      const written = this.locationsOf(mutation.target);
      if (written.includes(location)) return true;
      if (typeof written[0] === 'number' && this.isExposed(location)) return true;
    }
    if (isLocal(location) && this.isPrivate(location)) return false;
    const invoked = behaviourOf(node).invokes?.(node);
    if (!invoked) return false;
    // C code with a pointer can store at any call.
    if (this.isExposed(location)) return true;
    if (this.threaded) return this.others?.mayOverwriteDuring(node, location) ?? true;
    if (typeof invoked === 'string') return this.mayWrite(invoked, location);
    return this.mayWrite(invoked.virtual ? this.dispatcherOf(invoked.fn) : invoked.fn, location);
  }

  /** Whether only the statements of its own function can reach it. */
  isPrivate(local: Local): boolean {
    return (
      !this.survey.isCaptured(local) && !this.exposed.has(local) && !this.reachedByWith.has(local)
    );
  }

  private findCallers(): void {
    const { survey } = this;
    const link = (caller: Callee, callee: Callee): void =>
      appendTo(this.callers, this.nodeOf(callee), this.nodeOf(caller));
    appendTo(this.directCauses, callersVariables, this.nodeOf('delegates'));
    for (const method of survey.calledVirtually) {
      for (const target of survey.implementationsOf(method))
        link(this.dispatcherOf(method), target);
    }
    for (const [fn, reached] of survey.functions) {
      for (const mutation of reached.mutations) this.recordWrite(fn, mutation);
      for (const callee of reached.calls) link(fn, callee);
      for (const method of reached.virtualCalls) link(fn, this.dispatcherOf(method));
    }
    for (const method of survey.virtualDelegateTargets)
      link('delegates', this.dispatcherOf(method));
    for (const target of survey.delegateTargets) link('delegates', target);
    for (const target of survey.pointerTargets) link('pointers', target);
    for (const hook of survey.hooks) link('hooks', hook);
  }

  private dispatcherOf(method: Fn): Callee {
    const dispatcher = this.dispatchers.get(method) ?? { method };
    this.dispatchers.set(method, dispatcher);
    return dispatcher;
  }

  /** In a patch, what earlier builds have too is known by its number there. */
  private nodeOf(callee: Callee): Callee {
    return this.survey.outside?.nodeOf(callee) ?? callee;
  }

  private mayWrite(invoked: Callee, location: Location): boolean {
    const callee = this.nodeOf(invoked);
    const writers = this.writersOf(location);
    const answer = writers.has(callee);
    if (!isLocal(location)) {
      this.keepAnswer(callee, effectOn(location), answer);
    } else if (writers.has(this.nodeOf('delegates'))) {
      this.keepAnswer(callee, callersVariables, this.causesOf(callersVariables).has(callee));
    }
    return answer;
  }

  private keepAnswer(callee: Callee, effect: Effect, answer: boolean): void {
    const { asker, answers } = this;
    this.hasStrayAnswers ||= !asker;
    // A copy that is no longer needed shows only if it runs a hook.
    if (!asker || (answer && !this.survey.facts.hasHooks)) return;
    const effects = answers.get(asker) ?? new Map<Effect, Map<Callee, boolean>>();
    const callees = effects.get(effect) ?? new Map<Callee, boolean>();
    answers.set(asker, effects.set(effect, callees.set(callee, answer)));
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
    for (const callee of all) {
      for (const caller of this.callers.get(callee) ?? []) all.add(caller);
      if (typeof callee !== 'number') continue;
      for (const caller of this.survey.outside?.callersOf(callee) ?? []) all.add(caller);
    }
    return all;
  }

  private effectOf({ effect, method }: Mutation): number {
    return method ? effect | this.effectOnSelf(method) : effect;
  }

  private pathOf(place: Expr): Path {
    return pathOf(place, this.survey.referents);
  }

  /** The root comes first. */
  private locationsOf(target: Expr): Location[] {
    const { root, structs } = this.pathOf(target);
    if (root === undefined) return [];
    const outside = [...structs, ...structsIn(target.type)].map(fromOutside);
    if (!isLocal(root)) return [root, ...outside];
    if (!root.byReference) return this.isPrivate(root) ? [root] : [root, ...outside];
    // A struct that is being made or destroyed is no caller's. Its own methods may borrow from it,
    // but only a nested function can store to it while one of them runs.
    const unshared = isHookOrConstructor(root.owner) && this.isPrivate(root);
    return unshared || root.type.kind !== 'struct' ? [root] : [root, root.type, ...outside];
  }

  /** A heap closure shares `this` of a struct, and a subject of `with` that is not on the stack. */
  private capturedReferences(code: readonly Fn[]): Mutation[] {
    const effect = changesBytes | givesAddress | sharesWithHeap;
    return [...outerVariables(code, this.survey.bodyOf)]
      .filter((local) => local.byReference && !this.refersToStack(local))
      .map((local) => ({
        target: { kind: 'local', type: local.type, span: local.span, local },
        effect,
      }));
  }

  private findSelfEffects(captures: readonly Mutation[]): void {
    const onSelf: { method: Fn; mutation: Mutation }[] = [];
    const note = (mutation: Mutation): void => {
      const { root } = this.pathOf(mutation.target);
      if (isLocal(root) && root.byReference) onSelf.push({ method: root.owner, mutation });
    };
    for (const reached of this.survey.functions.values()) reached.mutations.forEach(note);
    captures.forEach(note);
    // Callees are mostly found after their callers, so this order settles in few rounds.
    onSelf.reverse();
    for (let changed = true; changed; ) {
      changed = false;
      for (const { method, mutation } of onSelf) {
        const before = this.effectOnSelf(method);
        const after = before | this.effectOf(mutation);
        this.selfEffects.set(method, after);
        changed ||= after !== before;
      }
    }
  }

  private recordExposure(mutation: Mutation): void {
    const effect = this.effectOf(mutation);
    if (!(effect & givesAddress)) return;
    const { root, through } = this.pathOf(mutation.target);
    if (typeof root === 'object') this.exposed.add(root);
    if (!(effect & sharesWithHeap)) return;
    for (const local of isLocal(root) ? [root, ...through] : through)
      this.sharedWithHeap.add(local);
  }

  private recordWrite(fn: Fn, mutation: Mutation): void {
    if (!(this.effectOf(mutation) & changesCounted)) return;
    for (const location of this.locationsOf(mutation.target)) {
      appendTo(this.directWriters, location, this.nodeOf(fn));
      if (!isLocal(location)) appendTo(this.directCauses, effectOn(location), this.nodeOf(fn));
    }
  }
}
