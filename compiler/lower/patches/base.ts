// An earlier build of the whole program, as a patch sees it. The patch replaces the functions whose
// text has changed or moved, and calls the others where they are.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import { qualifiedTypeName } from '../../check/typed/type-names.ts';
import type { Type } from '../../check/typed/types.ts';
import type { Span } from '../../source/file.ts';
import type { Facts } from '../analysis/facts.ts';
import { type Callee, indirectCallees, type Outside } from '../analysis/outside.ts';
import { memoized } from '../analysis/traits.ts';
import { dispatcherOf, isNested } from './summarize.ts';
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
  /** What the patch defines in place of the base. */
  readonly replaced = new Map<Fn, KnownFunction>();
  /** The effects of the base's code that the patch can call. */
  readonly callees: Map<Callee, Effects>;

  private readonly functions: ReadonlyMap<string, KnownFunction>;
  private readonly decisions: ReadonlyMap<string, Decision>;
  private readonly effectIndexes: ReadonlyMap<string, number>;
  private readonly indirect: ReadonlyMap<string, Effects>;
  private readonly functionNames = new Set<string>();
  private functionsNamed = 0;

  constructor(summary: Summary, revision: Revision) {
    this.summary = summary;
    this.revision = revision;
    this.facts = summary.facts;
    this.functions = new Map(summary.functions.map((it) => [functionKey(it.name, it), it]));
    this.decisions = new Map(summary.decisions);
    this.effectIndexes = new Map(summary.effects.map((name, index) => [name, index]));
    this.indirect = new Map(summary.indirect);
    this.callees = new Map(indirectCallees.map((it) => [it, this.indirect.get(it) ?? []]));
    const moved = summary.quoted.find((place) => revision.isOutdated(place));
    if (moved) throw new Unpatchable(`code in ${moved.path} that is used elsewhere has moved`);
    this.findReplaced();
  }

  /** Its entry, if the base has code for it that the patch can call or replace. */
  known(fn: Fn): KnownFunction | undefined {
    return this.functions.get(this.keyOf(fn));
  }

  defines(fn: Fn): boolean {
    const known = this.replaced.has(fn) ? undefined : this.known(fn);
    if (known) this.callees.set(fn, known.effects);
    return known !== undefined;
  }

  dispatcherOf(method: Fn): Callee {
    const dispatcher = dispatcherOf(this.keyOf(method));
    const effects = this.indirect.get(dispatcher);
    if (!effects) throw new Unpatchable(`\`${method.qualifiedName}\` was never called`);
    this.callees.set(dispatcher, effects);
    return dispatcher;
  }

  causesOf(effect: string): Callee[] {
    const index = this.effectIndexes.get(effect);
    if (index === undefined) return [];
    return [...this.callees].flatMap(([callee, its]) => (hasEffect(its, index) ? [callee] : []));
  }

  effectOnSelf(method: Fn): number {
    return this.replaced.has(method) ? 0 : (this.known(method)?.effectOnSelf ?? 0);
  }

  exposes(location: string): boolean {
    return this.summary.exposed.includes(location);
  }

  listsKeysOf(type: Type): boolean {
    return this.summary.listedKeys.includes(qualifiedTypeName(type));
  }

  endIsObservable(decl: ClassDecl): boolean {
    return this.summary.observable.includes(decl.qualifiedName);
  }

  decision(matter: string): Decision {
    const decision = this.isLocalName(matter) ? undefined : this.decisions.get(matter);
    if (decision === undefined) throw new Unpatchable(`the program had no ${matter}`);
    return decision;
  }

  /** Empty for a function that another run of the compiler could mistake for a different one. */
  readonly keyOf: (fn: Fn) => string = memoized((fn) => {
    const offset = isNested(fn) ? undefined : this.revision.formerOffset(fn.span);
    if (offset === undefined || this.isLocalName(fn.qualifiedName)) return '';
    const types = [fn.result, ...fn.params.map((param) => param.type)];
    if (types.some((type) => this.isLocalName(qualifiedTypeName(type)))) return '';
    return functionKey(fn.qualifiedName, { path: fn.span.file.path, offset });
  });

  /** Whether `text` names a lambda, or anything that is declared inside a function. */
  isLocalName(text: string): boolean {
    if (/\blambda\b/.test(text)) return true;
    const { declared } = this.revision;
    for (; this.functionsNamed < declared.length; this.functionsNamed++) {
      this.functionNames.add(declared[this.functionsNamed].qualifiedName);
    }
    // Where the name at each depth of brackets starts.
    const starts = [0];
    for (const { 0: mark, index } of text.matchAll(/[()[\] .]/g)) {
      if (mark === '(' || mark === '[') starts.push(index + 1);
      else if (mark === ')' || mark === ']') starts.pop();
      else if (mark === ' ') starts[starts.length - 1] = index + 1;
      else if (this.functionNames.has(text.slice(starts.at(-1), index))) return true;
    }
    return false;
  }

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
