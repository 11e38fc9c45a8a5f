// Follows the checker through the lookup of one name, to the declaration at which it arrives.

import { attempt } from '../../check/core/context.ts';
import { type Entity, isExpr } from '../../check/core/entities.ts';
import type { Type } from '../../check/typed/types.ts';
import type { Declarations, Declared } from './declared.ts';
import { Certainty } from './findings.ts';

export interface Meaning {
  /** Absent if the lookup failed. */
  readonly entity: Entity | undefined;
  readonly targets: readonly Declared[];
  readonly certainty: Certainty;
}

/** A declaration that lookup has asked, with its answer. Lookup may still pass it over. */
interface Stop {
  readonly declared: Declared;
  entity?: Entity;
}

interface Lookup {
  readonly name: string;
  readonly stops: Stop[];
  isDoubtful: boolean;
}

export class Lookups {
  private readonly declarations: Declarations;
  /** One lookup can lead to others, as through an alias. This is the innermost. */
  private current: Lookup | undefined;

  constructor(declarations: Declarations) {
    this.declarations = declarations;
  }

  /** Runs `resolve`, and tells `take` what it came to, even if it fails. */
  follow<Result extends Entity | undefined>(
    name: string,
    resolve: () => Result,
    take: (meaning: Meaning) => void,
  ): Result {
    const outer = this.current;
    const lookup: Lookup = { name, stops: [], isDoubtful: false };
    this.current = lookup;
    let entity: Entity | undefined;
    try {
      const result = resolve();
      entity = result;
      return result;
    } finally {
      this.current = outer;
      take(this.meaningOf(lookup, entity));
    }
  }

  /** For a name that the program does not write. */
  probe(name: string, resolve: () => Entity | undefined): Meaning | undefined {
    let found: Meaning | undefined;
    const take = (meaning: Meaning) => {
      found = meaning;
    };
    return attempt(() => this.follow(name, resolve, take)) && found;
  }

  /** `resolve` gives what `declared` stands for. */
  through(declared: Declared, resolve: () => Entity): Entity {
    const lookup = this.current;
    if (lookup?.name !== declared.name) return resolve();
    const stop: Stop = { declared };
    lookup.stops.push(stop);
    stop.entity = resolve();
    return stop.entity;
  }

  doubt(name: string): void {
    if (this.current?.name === name) this.current.isDoubtful = true;
  }

  private meaningOf({ name, stops, isDoubtful }: Lookup, entity: Entity | undefined): Meaning {
    const answer = entity?.kind === 'uniformCall' ? entity.target : entity;
    const stop = stops.find((each) => each.entity === answer);
    const targets = stop ? [stop.declared] : entity ? this.declarations.behind(entity, name) : [];
    let certainty = targets.length > 1 ? Certainty.open : Certainty.sure;
    if (isDoubtful) certainty = Certainty.doubtful;
    else if (!entity && !stop) certainty = Certainty.lost;
    return { entity, targets, certainty };
  }
}

/** Nothing for a type or a function. A map's `length` gives way to one, so it may hide behind it. */
export function typeOfValue(entity: Entity | undefined): Type | undefined {
  if (entity?.kind === 'uniformCall') return entity.otherwise?.type;
  return entity && isExpr(entity) ? entity.type : undefined;
}
