// How a function uses each of its variables.

import type { Span } from '../../source/file.ts';
import { FunctionSymbol } from '../declarations/functions.ts';
import type { Fn, Local } from '../typed/declarations.ts';
import type { Expr } from '../typed/tree.ts';
import { outermost } from '../types/places.ts';
import { findWithin } from '../types/properties.ts';
import type { Fill } from './summary.ts';

/** An assignment to a variable or to a field of it, or a call in place whose result is dropped. */
export interface Change {
  readonly span: Span;
  readonly method: Fn | undefined;
  /** It gives the whole variable a new value. */
  readonly replaces: boolean;
  /** A read from this offset on can see the change. */
  readonly seenFrom: number;
}

export class Usage {
  readonly local: Local;
  /** How many loops are around its declaration. */
  readonly loopDepth: number;
  /** The offset at which its scope ends. */
  readonly scopeEnd: number;
  /** Its first value. It has none if it is a parameter or an arm binds it. */
  initial: Expr | undefined = undefined;
  /** The offset of the read that stands last; infinite once its address is taken. */
  lastRead = -1;
  changeCount = 0;
  lastChange: Change | undefined = undefined;
  /** Whether it has ever been given another value than its first. */
  isReplaced = false;
  /** Whether it or a field of it has been assigned. */
  isAssigned = false;
  /** The offset at which the last store of an entry in it, or in a map among its fields, ends. */
  lastFill = -1;
  /** Those stores, and the calls that may make some, if it is a parameter. */
  fills: Omit<Fill, 'holder'>[] | undefined = undefined;

  constructor(local: Local, loopDepth: number, scopeEnd: number) {
    this.local = local;
    this.loopDepth = loopDepth;
    this.scopeEnd = scopeEnd;
  }

  /** The first store creates a map's table, so a copy made before that shares nothing with it. */
  mayLackTable(): boolean {
    const { local, initial, changeCount, lastFill, isReplaced } = this;
    if (changeCount > 0 || isReplaced || (lastFill >= 0 && local.mutable)) return false;
    if (initial?.kind !== 'zero' && initial?.kind !== 'aggregate') return false;
    return findWithin(local.type, ({ kind }) => kind === 'map', false) !== undefined;
  }
}

/** Whether `value` copies what is stored somewhere, and makes nothing new. */
export function isStoredValue(value: Expr): boolean {
  const root = outermost(value);
  switch (root.kind) {
    case 'local':
    case 'index':
    case 'objectField':
    case 'dereference':
    case 'mapIndex':
      return true;
    case 'mapOperation':
      return root.operation === 'get' || root.operation === 'require';
    default:
      return false;
  }
}

export function isParameter(local: Local): boolean {
  const { owner } = local;
  return owner instanceof FunctionSymbol && owner.params.some(({ variable }) => variable === local);
}

const declaredVariables = new WeakMap<Fn, Set<Local>>();

/** Whether a statement declares it, and not a loop or an arm. Its function is checked already. */
export function isDeclared(local: Local): boolean {
  const { owner } = local;
  if (!(owner instanceof FunctionSymbol)) return false;
  const declared = declaredVariables.get(owner) ?? new Set<Local>(owner.variables);
  declaredVariables.set(owner, declared);
  return declared.has(local);
}
