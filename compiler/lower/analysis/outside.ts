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

export type Callee = Fn | IndirectCallee | Dispatcher;

/** When only a patch is lowered, this answers for the rest of the program. */
export interface Outside {
  readonly facts: Facts;
  defines(fn: Fn): boolean;
  /** Stands for all that a virtual call of `method` can run. */
  dispatcherOf(method: Fn): Callee;
  /** Those of the callees asked about so far that may have one of `Writes.effects`. */
  causesOf(effect: Effect): readonly Callee[];
  effectOnSelf(method: Fn): number;
  exposes(location: Effect): boolean;
  listsKeysOf(type: Type): boolean;
  endIsObservable(decl: ClassDecl): boolean;
  /** See `Drops`. */
  dropRunsHooks(type: Type): boolean;
}
