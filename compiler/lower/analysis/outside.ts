// The code that the analyses cannot look into.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import type { Type } from '../../check/typed/types.ts';
import type { Facts } from './facts.ts';

/** Any function that a delegate or a function pointer leads to, or that a copy or its end runs. */
export const indirectCallees = ['delegates', 'pointers', 'hooks'] as const;

export type Callee = Fn | (typeof indirectCallees)[number] | `virtual ${string}`;

/** When only a patch is lowered, this answers for the rest of the program. */
export interface Outside {
  readonly facts: Facts;
  defines(fn: Fn): boolean;
  /** Stands for all that a virtual call of `method` can run. */
  dispatcherOf(method: Fn): Callee;
  /** Those of the callees asked about so far that may have one of `Writes.effectNames`. */
  causesOf(effect: string): readonly Callee[];
  effectOnSelf(method: Fn): number;
  exposes(location: string): boolean;
  listsKeysOf(type: Type): boolean;
  endIsObservable(decl: ClassDecl): boolean;
}
