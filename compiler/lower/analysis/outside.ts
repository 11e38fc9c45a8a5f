// The code that the analyses cannot look into.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import type { Type } from '../../check/typed/types.ts';
import type { Effect } from './effects.ts';
import type { Facts } from './facts.ts';

/** Any function that a delegate or a function pointer leads to, or that a copy or its end runs. */
export const indirectCallees = ['delegates', 'pointers', 'hooks'] as const;

export type IndirectCallee = (typeof indirectCallees)[number];

/** Stands for whatever a virtual call of `method` runs. */
export interface Dispatcher {
  readonly method: Fn;
}

/** A number is one of the others, as `Outside` knows it. */
export type Callee = Fn | IndirectCallee | Dispatcher | number;

/** When only a patch is lowered, this answers for the rest of the program. */
export interface Outside {
  readonly facts: Facts;
  /** Those with objects whose tables must be filled anew. */
  readonly changedClasses: readonly ClassDecl[];
  defines(fn: Fn): boolean;
  /** Whether its tables have a slot for `method`. */
  dispatches(method: Fn): boolean;
  /** Whether it has a table for the class that is still right. */
  hasTableOf(decl: ClassDecl): boolean;
  /** The classes of its objects that are a `supertype`. */
  instancesOf(supertype: ClassDecl): readonly ClassDecl[];
  nodeOf(callee: Callee): number | undefined;
  callersOf(node: number): readonly number[];
  /** Those that have the effect themselves, and not by what they call. */
  causesOf(effect: Effect): readonly number[];
  effectOnSelf(method: Fn): number;
  exposes(location: Effect): boolean;
  listsKeysOf(type: Type): boolean;
  isWeaklyReferenced(decl: ClassDecl): boolean;
  endIsObservable(decl: ClassDecl): boolean;
  /** See `Drops`. */
  dropRunsHooks(type: Type): boolean;
}
