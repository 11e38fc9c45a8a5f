// What a patch needs to know of the build that it joins. It is plain data, and names things by text
// that means the same in a later run of the compiler.

import type { Fn } from '../../check/typed/declarations.ts';
import type { Effect } from '../analysis/effects.ts';
import type { Facts } from '../analysis/facts.ts';
import type { IndirectCallee } from '../analysis/outside.ts';

/** An offset in the text that a file had then. */
export interface Place {
  readonly path: string;
  readonly offset: number;
}

/** The indexes in `Summary.effects` of all that some code may do, directly or not, as a bit set. */
export type Effects = readonly number[];

/** A function that is nested in no other. */
export interface KnownFunction extends Place {
  readonly name: string;
  readonly symbol: string;
  readonly effects: Effects;
  readonly effectOnSelf: number;
}

/** A symbol, or a slot in method tables. */
export type Decision = string | number;

export interface Summary {
  readonly facts: Facts;
  readonly functions: readonly KnownFunction[];
  /** Code elsewhere has the line and column of these places compiled in. */
  readonly quoted: readonly Place[];
  /** The locations that any code overwrites. */
  readonly effects: readonly Effect[];
  /** Of all the functions that a delegate, a pointer or a copy can run. */
  readonly indirect: readonly (readonly [IndirectCallee, Effects])[];
  /** Of all that a virtual call can run, by the key of the method. */
  readonly virtual: readonly (readonly [string, Effects])[];
  readonly exposed: readonly Effect[];
  readonly listedKeys: readonly string[];
  /** The classes and interfaces of which the end of an object can show. */
  readonly observable: readonly string[];
  /** The classes, interfaces and delegate types whose drop could run a destructor. */
  readonly droppedWithHooks: readonly string[];
  readonly decisions: readonly (readonly [string, Decision])[];
}

export function functionKey(name: string, { path, offset }: Place): string {
  return `${name} ${offset} ${path}`;
}

export function placeOf({ span }: Pick<Fn, 'span'>): Place {
  return { path: span.file.path, offset: span.start };
}

export function keyInWhole(fn: Fn): string {
  return functionKey(fn.qualifiedName, placeOf(fn));
}

const bitsPerWord = 30;

export function hasEffect(effects: Effects, index: number): boolean {
  return ((effects[Math.floor(index / bitsPerWord)] ?? 0) & (1 << (index % bitsPerWord))) !== 0;
}

export function addEffect(effects: number[], index: number): void {
  const word = Math.floor(index / bitsPerWord);
  while (effects.length <= word) effects.push(0);
  effects[word] |= 1 << (index % bitsPerWord);
}
