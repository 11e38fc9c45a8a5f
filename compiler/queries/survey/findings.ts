// What the checks of a survey have found, gathered by place.

import type { Entity } from '../../check/core/entities.ts';
import type { ClassSymbol } from '../../check/declarations/classes.ts';
import type { Fn } from '../../check/typed/declarations.ts';
import type { Type } from '../../check/typed/types.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type { Reference } from '../results.ts';
import { type Declared, placeKey } from './declared.ts';

/** How well a name is understood, best first. */
export enum Certainty {
  sure,
  /** No overload was chosen, or it stands in a lambda that was only tried. */
  open,
  /** It may be a member of a type that is not known. */
  doubtful,
  /** It was not found. */
  lost,
}

/** The checker's meeting with a name. In a template there is one for each instance. */
export interface Sighting {
  readonly name: string;
  readonly span: Span;
  role: Reference['role'];
  /** Empty for what is built in. */
  targets: readonly Declared[];
  /** Of a value. */
  type?: Type | undefined;
  entity?: Entity | undefined;
  certainty: Certainty;
  /** The function that it stands in. */
  readonly fn?: Fn | undefined;
}

/** A name in the text, with all that it means in the best of its sightings. */
export interface Occurrence {
  readonly name: string;
  readonly span: Span;
  readonly certainty: Certainty;
  role: Reference['role'];
  readonly targets: Declared[];
  readonly types: Type[];
  /** What the checker has made of it, the first time. */
  readonly entity?: Entity | undefined;
}

/** Two declarations that must have one name: an override and its base, or `this.x` and `x`. */
export type Link = readonly [follower: Declared, leader: Declared];

/** A variable or function whose type is not written. */
export interface Inference {
  readonly span: Span;
  readonly fn: Fn;
  readonly isResult: boolean;
  type(): Type | undefined;
}

/** The call of a constructor, which the text names only by its type or by `super`. */
export interface Construction {
  readonly word: Span;
  readonly called: Declared;
}

/** A lambda is tried with the types of each overload, and most tries are thrown away. */
export function isOnlyTried(inner: Fn | undefined): boolean {
  for (let fn = inner; fn; fn = fn.parent)
    if (fn.lambda && !fn.lambda.instances.includes(fn)) return true;
  return false;
}

export class Findings {
  /** By `placeKey`. */
  readonly occurrences = new Map<string, Occurrence>();
  readonly links: Link[] = [];
  readonly inferences: Inference[] = [];
  readonly constructions: Construction[] = [];
  readonly classes: ClassSymbol[] = [];
  readonly errors: Diagnostic[] = [];

  at(span: Span): Occurrence | undefined {
    return this.occurrences.get(placeKey(span));
  }

  add({ name, span, role, targets, type, entity, certainty: own, fn }: Sighting): void {
    const certainty = own === Certainty.sure && isOnlyTried(fn) ? Certainty.open : own;
    let occurrence = this.at(span);
    if (occurrence && occurrence.certainty < certainty) return;
    if (!occurrence || occurrence.certainty > certainty) {
      occurrence = { name, span, role, certainty, targets: [], types: [], entity };
      this.occurrences.set(placeKey(span), occurrence);
    }
    if (role !== 'read') occurrence.role = role;
    occurrence.targets.push(...targets);
    if (type && !occurrence.types.includes(type)) occurrence.types.push(type);
  }
}
