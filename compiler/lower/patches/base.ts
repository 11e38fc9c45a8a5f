// An earlier build of the whole program, as a patch sees it. The patch replaces the functions whose
// text has changed or moved, and calls the others where they are.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import { isLocalType } from '../../check/typed/locality.ts';
import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import type { Type } from '../../check/typed/types.ts';
import type { Span } from '../../source/file.ts';
import { type Effect, internEffect } from '../analysis/effects.ts';
import type { Facts } from '../analysis/facts.ts';
import type { Callee, Dispatcher, Outside } from '../analysis/outside.ts';
import { memoized } from '../analysis/traits.ts';
import { classesOf, describeMatter, functionsOf, type Matter, matterKey } from './matters.ts';
import { isNested } from './summarize.ts';
import {
  type Decision,
  type Effects,
  functionKey,
  hasEffect,
  type KnownFunction,
  type Place,
  type Summary,
} from './summary.ts';

/** How the sources differ from those of the base. */
export interface Revision {
  /** Every function that the checker has declared. It grows as bodies are checked. */
  readonly declared: readonly Fn[];
  /** Nothing for the text of a body that has changed or moved. */
  formerOffset(span: Span): number | undefined;
  /** Whether what stood there is on another line or column, or names such a body. */
  isOutdated(place: Place): boolean;
}

/** The edit needs a build of the whole program. The message says why. */
export class Unpatchable extends Error {}

export class Base implements Outside {
  readonly summary: Summary;
  readonly revision: Revision;
  readonly facts: Facts;
  /** All that the base's code can do to what a caller has borrowed. */
  readonly effects: readonly Effect[];
  /** What the patch defines in place of the base. */
  readonly replaced = new Map<Fn, KnownFunction>();
  /** The effects of the base's code that the patch can call. */
  readonly callees: Map<Callee, Effects>;

  private readonly functions: ReadonlyMap<string, KnownFunction>;
  private readonly decisions: ReadonlyMap<string, Decision>;
  private readonly effectIndexes: ReadonlyMap<Effect, number>;
  private readonly exposed: ReadonlySet<Effect>;
  private readonly virtual: ReadonlyMap<string, Effects>;
  private readonly symbols: ReadonlySet<Decision>;

  constructor(summary: Summary, revision: Revision) {
    this.summary = summary;
    this.revision = revision;
    this.facts = summary.facts;
    this.functions = new Map(summary.functions.map((it) => [functionKey(it.name, it), it]));
    this.decisions = new Map(summary.decisions);
    this.effects = summary.effects.map(internEffect);
    this.effectIndexes = new Map(this.effects.map((effect, index) => [effect, index]));
    this.exposed = new Set(summary.exposed.map(internEffect));
    this.virtual = new Map(summary.virtual);
    this.callees = new Map(summary.indirect);
    this.symbols = new Set([
      ...summary.functions.map((it) => it.symbol),
      ...this.decisions.values(),
    ]);
    const moved = summary.quoted.find((place) => revision.isOutdated(place));
    if (moved) throw new Unpatchable(`code in ${moved.path} that is used elsewhere has moved`);
    this.findReplaced();
  }

  /** Its entry, if the base has code for it that the patch can call or replace. */
  known(fn: Fn): KnownFunction | undefined {
    const key = this.keyOf(fn);
    return key === undefined ? undefined : this.functions.get(key);
  }

  /** Whether the patch may have to refer to the base by this name. */
  hasSymbol(name: string): boolean {
    return this.symbols.has(name);
  }

  defines(fn: Fn): boolean {
    const known = this.replaced.has(fn) ? undefined : this.known(fn);
    if (known) this.callees.set(fn, known.effects);
    return known !== undefined;
  }

  dispatcherOf(method: Fn): Callee {
    const dispatcher: Dispatcher = { method };
    const key = this.keyOf(method);
    const effects = key === undefined ? undefined : this.virtual.get(key);
    if (!effects) throw new Unpatchable(`\`${method.qualifiedName}\` was never called`);
    this.callees.set(dispatcher, effects);
    return dispatcher;
  }

  causesOf(effect: Effect): Callee[] {
    const index = this.effectIndexes.get(effect);
    if (index === undefined) return [];
    return [...this.callees].flatMap(([callee, its]) => (hasEffect(its, index) ? [callee] : []));
  }

  effectOnSelf(method: Fn): number {
    return this.replaced.has(method) ? 0 : (this.known(method)?.effectOnSelf ?? 0);
  }

  exposes(location: Effect): boolean {
    return this.exposed.has(location);
  }

  listsKeysOf(type: Type): boolean {
    return this.summary.listedKeys.includes(qualifiedTypeName(type));
  }

  endIsObservable(decl: ClassDecl): boolean {
    return this.summary.observable.includes(decl.qualifiedName);
  }

  dropRunsHooks(type: Type): boolean {
    const name = type.kind === 'object' ? type.decl.qualifiedName : qualifiedTypeName(type);
    return this.summary.droppedWithHooks.includes(name);
  }

  decision(matter: Matter): Decision {
    const isLocal = [...classesOf(matter), ...functionsOf(matter)].some((it) => it.isLocal);
    const key = matterKey(matter, (fn) => this.keyOf(fn));
    const decision = isLocal ? undefined : this.decisions.get(key);
    if (decision !== undefined) return decision;
    throw new Unpatchable(`the program had no ${describeMatter(matter)}`);
  }

  /** Absent for a function that another run of the compiler could mistake for a different one. */
  private readonly keyOf: (fn: Fn) => string | undefined = memoized((fn) => {
    const offset = isNested(fn) || fn.isLocal ? undefined : this.revision.formerOffset(fn.span);
    if (offset === undefined || isLocalType(fn.result)) return undefined;
    if (fn.params.some((param) => isLocalType(param.type))) return undefined;
    return functionKey(fn.qualifiedName, { path: fn.span.file.path, offset });
  });

  private findReplaced(): void {
    const outdated = new Set(this.summary.functions.filter((it) => this.revision.isOutdated(it)));
    const names = new Set([...outdated].map(({ name }) => name));
    for (const fn of this.revision.declared) {
      const known = names.has(fn.qualifiedName) && this.known(fn);
      if (known && outdated.delete(known)) this.replaced.set(fn, known);
    }
    for (const { name } of outdated) throw new Unpatchable(`\`${name}\` has moved`);
  }
}
