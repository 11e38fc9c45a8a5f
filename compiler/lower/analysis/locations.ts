// The sets of places that the analysis of writes tells apart.

import type { ClassField, Local, StructType } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import type { Expr } from '../../check/typed/tree.ts';
import type { Type } from '../../check/typed/types.ts';
import { none } from '../../source/lists.ts';
import { type Effect, internEffect } from './effects.ts';
import { memoized } from './traits.ts';

/** Stands for every struct of one type, as written by other means than its own `this`. */
interface FromOutside {
  readonly outside: StructType;
}

/**
 * A set of places. A struct type stands for whatever `this` is in its methods, and a number for
 * the array elements and pointer targets of that size.
 */
export type Location = Local | ClassField | StructType | FromOutside | number;

/**
 * Stands among a value's sources if nothing tells which code overwrites it: a copy constructor or a
 * destructor can, or a store through another view of its frozen array.
 */
export const anyCode = 'anyCode';

export type Source = Location | typeof anyCode;

/** A stretch of the program's run, as the test of whether it may overwrite a location. */
export type Region = (source: Source) => boolean;

export const fromOutside = memoized((outside: StructType): FromOutside => ({ outside }));

export interface Path {
  /** Absent for a temporary. */
  readonly root: Local | ClassField | number | undefined;
  /** The type of all that lies at the root. */
  readonly type: Type;
  /** The structs that the place lies in. */
  readonly structs: readonly StructType[];
  /** The subjects of `with` that lead there. */
  readonly through: readonly Local[];
}

export function isLocal(root: Source | undefined): root is Local {
  return typeof root === 'object' && 'byReference' in root;
}

/** Several locations can have one effect. */
export function effectOn(location: Exclude<Location, Local>): Effect {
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

/** Where `place` lies. `referents` has the place that each subject of a `with` stands for. */
export function pathOf(place: Expr, referents: ReadonlyMap<Local, Expr>): Path {
  const structs: StructType[] = [];
  let through: readonly Local[] = none;
  for (let at = place; ; ) {
    const { type } = at;
    if (at.kind === 'field' || (at.kind === 'index' && at.base.type.kind === 'vector')) {
      at = at.base;
      if (at.type.kind === 'struct') structs.push(at.type);
    } else if (at.kind === 'mapIndex') {
      at = at.map;
    } else if (at.kind === 'retype') {
      at = at.operand;
    } else if (at.kind === 'local') {
      const referent = referents.get(at.local);
      if (!referent) return { root: at.local, type, structs, through };
      through = [...through, at.local];
      at = referent;
    } else if (at.kind === 'objectField') {
      return { root: at.field, type, structs, through };
    } else {
      const inMemory = at.kind === 'index' || at.kind === 'dereference';
      return { root: inMemory ? layoutOf(type).size : undefined, type, structs, through };
    }
  }
}
