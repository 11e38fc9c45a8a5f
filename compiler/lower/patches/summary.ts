// What a patch needs to know of the builds that it joins. It is plain data, and names things by text
// that means the same in a later run of the compiler.

import type { Effect } from '../analysis/effects.ts';
import type { Facts } from '../analysis/facts.ts';

/**
 * A function, or what stands for several: the first nodes are the `indirectCallees`, and each method
 * that is called virtually has one. Numbers are indexes of nodes, unless they are said to be others.
 */
export interface Node {
  /** Absent for code that another run of the compiler cannot name, such as a lambda. */
  readonly key?: string | undefined;
  /** Absent if it was reached, but never needed. */
  readonly symbol?: string | undefined;
  /** The declaration that its text is part of, unless the key says just that. */
  readonly site?: string | undefined;
  /** It stands in the body of a plain function, as the methods of a local class do. */
  readonly isInBody?: boolean | undefined;
  /** It has no code, and stands for its callees. */
  readonly isDispatcher?: boolean | undefined;
  /** Other declarations whose lines it has compiled in, as those of a default value. */
  readonly quoted?: readonly string[] | undefined;
  readonly callees?: readonly number[] | undefined;
  /** The indexes of the effects that it has itself. */
  readonly effects?: readonly number[] | undefined;
  readonly effectOnSelf?: number | undefined;
  /** What it was compiled for: a callee, the index of an effect, and 1 if that may have it. */
  readonly assumes?: readonly (readonly [number, number, number])[] | undefined;
  /** With a key: a function whose body declares it, should it be the instance of a template. */
  readonly maker?: number | undefined;
  /** Without a key: all the functions that name it, if they are known. */
  readonly users?: readonly number[] | undefined;
  /** The symbol at which C calls it. */
  readonly pointer?: string | undefined;
  /** Of a method that is called virtually. */
  readonly slot?: number | undefined;
}

/** A symbol, a number, or nothing in a slot that is free. */
export type TableEntry = string | number | null;

/** A class that has objects. */
export interface KnownClass extends Pick<Node, 'key' | 'site' | 'maker'> {
  readonly table: string;
  readonly entries: readonly TableEntry[];
  /** For the key of each class or interface that it is, what a test for that finds. */
  readonly supertypes: Readonly<Record<string, number>>;
}

/** The slot through which objects of `root` are tested for `target`. */
export interface KnownTest {
  readonly root: string;
  /** Absent for a class without a key. */
  readonly target: string | undefined;
  readonly slot: number;
}

export interface Summary {
  /** How many patches have joined the whole build. */
  readonly generation: number;
  readonly facts: Facts;
  readonly nodes: readonly Node[];
  readonly effects: readonly Effect[];
  readonly classes: readonly KnownClass[];
  readonly tests: readonly KnownTest[];
  /** The symbols of the `unittest` blocks that the program runs, in order. */
  readonly unittests: readonly string[];
  /** The symbols of the lists from which a debugger learns the classes. */
  readonly classLists: readonly string[];
  readonly exposed: readonly Effect[];
  readonly listedKeys: readonly string[];
  readonly weaklyReferenced: readonly string[];
  /** The classes and interfaces of which the end of an object can show. */
  readonly observable: readonly string[];
  /** The classes, interfaces and delegate types whose drop could run a destructor. */
  readonly droppedWithHooks: readonly string[];
}

/** The edit needs a build of the whole program. The message says why. */
export class Unpatchable extends Error {}

export function demand(holds: boolean, otherwise: string): asserts holds {
  if (!holds) throw new Unpatchable(otherwise);
}
