// Chooses one version of each package: depth first, the preferred version first.
//
// The answer is that of plain backtracking. It comes sooner because each failure is turned into a
// conflict that names only the packages to blame, each with all its versions that would fail alike.
// The search jumps back over other packages and never tries a known conflict again.

import type { Specification, Version } from './versions.ts';

export interface Need {
  readonly name: string;
  readonly source: string;
  readonly specification: Specification;
}

/** A string says why the version cannot be used at all. */
export type Release = readonly Need[] | string;

export interface Catalogue {
  /** A version to try first, which spares the call of `versions` if all goes well. */
  preferred(source: string): Version | undefined;
  /** Highest first, the preferred one included. */
  versions(source: string): readonly Version[];
  release(source: string, version: Version): Release;
}

export interface Choice {
  readonly source: string;
  readonly version: Version;
}

/** A requirement of the project (no `by`) or of a package. */
export interface Demand {
  readonly by: Choice | undefined;
  readonly need: Need;
}

export interface Conflict {
  /** No solution has every one of these packages at one of the listed versions. */
  readonly terms: ReadonlyMap<string, ReadonlySet<Version>>;
  /** It follows from these demands and those earlier conflicts. */
  readonly demands: readonly Demand[];
  readonly causes: readonly Conflict[];
}

export type Solution =
  { readonly chosen: ReadonlyMap<string, Version> } | { readonly conflict: Conflict };

/** Joins conflicts that rule out every version of `source` into one that does not mention it. */
function eliminate(source: string, causes: readonly Conflict[]): Conflict {
  const terms = new Map<string, ReadonlySet<Version>>();
  for (const [other, versions] of causes.flatMap((cause) => [...cause.terms])) {
    if (other === source) continue;
    const earlier = terms.get(other);
    terms.set(other, earlier ? new Set([...versions].filter((v) => earlier.has(v))) : versions);
  }
  return { terms, demands: [], causes };
}

/** Drops each cause whose versions of `source` the rest rule out too: it only narrows the lesson. */
function fewest(source: string, causes: readonly Conflict[]): Set<Conflict> {
  const versionsIn = ({ terms }: Conflict) => [...(terms.get(source) ?? [])];
  const kept = new Set(causes);
  for (const cause of causes.toSorted((a, b) => versionsIn(a).length - versionsIn(b).length)) {
    kept.delete(cause);
    const covered = new Set([...kept].flatMap(versionsIn));
    if (!versionsIn(cause).every((version) => covered.has(version))) kept.add(cause);
  }
  return kept;
}

class Search {
  readonly chosen = new Map<string, Version>();
  private readonly catalogue: Catalogue;
  /** Those of the project and of the chosen versions, oldest first. */
  private readonly demands: Demand[] = [];
  private readonly learned = new Map<string, Conflict[]>();

  constructor(catalogue: Catalogue) {
    this.catalogue = catalogue;
  }

  /** Adds the demands of a choice and then meets them, before those in `later`. */
  extend(by: Choice | undefined, needs: readonly Need[], later: readonly Demand[]) {
    const added = needs.map((need) => ({ by, need }));
    this.demands.push(...added);
    const open = [...added, ...later].filter(({ need }) => !this.chosen.has(need.source));
    const conflict = open[0] && this.meet(open[0], open);
    this.demands.length -= added.length;
    return conflict;
  }

  private meet(demand: Demand, open: readonly Demand[]): Conflict | undefined {
    const { source } = demand.need;
    const causes: Conflict[] = [];
    for (const version of this.candidates(source)) {
      if (causes.some(({ terms }) => terms.get(source)?.has(version))) continue;
      this.chosen.set(source, version);
      const conflict = this.try({ source, version }, open);
      if (conflict === undefined) return undefined;
      this.chosen.delete(source);
      if (!conflict.terms.has(source)) return conflict;
      causes.push(conflict);
    }
    const conflict = eliminate(source, [this.blame(demand, () => true), ...fewest(source, causes)]);
    for (const other of conflict.terms.keys()) {
      this.learned.set(other, [...(this.learned.get(other) ?? []), conflict]);
    }
    return conflict;
  }

  private *candidates(source: string): Generator<Version> {
    const preferred = this.catalogue.preferred(source);
    if (preferred !== undefined) yield preferred;
    yield* this.catalogue.versions(source).filter((version) => version !== preferred);
  }

  private try(choice: Choice, open: readonly Demand[]): Conflict | undefined {
    const { source, version } = choice;
    const unmet = this.demands.find(({ need }) => need.source === source && this.breaks(need));
    if (unmet !== undefined) return this.clash(unmet);
    const known = this.learned.get(source)?.find((conflict) => this.applies(conflict));
    if (known !== undefined) return known;
    const needs = this.catalogue.release(source, version);
    if (typeof needs === 'string') {
      return { terms: new Map([[source, new Set([version])]]), demands: [], causes: [] };
    }
    const need = needs.find((candidate) => this.breaks(candidate));
    return need ? this.clash({ by: choice, need }) : this.extend(choice, needs, open);
  }

  private breaks({ source, specification }: Need): boolean {
    const version = this.chosen.get(source);
    return version !== undefined && !specification.admits(version);
  }

  private applies({ terms }: Conflict): boolean {
    for (const [source, versions] of terms) {
      if (!versions.has(this.chosen.get(source) ?? '')) return false;
    }
    return true;
  }

  /** The conflict between a demand and the chosen version that it rules out. */
  private clash(demand: Demand): Conflict {
    const { source } = demand.need;
    const version = this.chosen.get(source) ?? '';
    const { terms, demands } = this.blame(demand, (need) => !need.specification.admits(version));
    const ruledOut = this.catalogue
      .versions(source)
      .filter((other) => demands.every(({ need }) => !need.specification.admits(other)))
      // A package can make demands of itself.
      .filter((other) => terms.get(source)?.has(other) ?? true);
    return { terms: new Map([...terms, [source, new Set(ruledOut)]]), demands, causes: [] };
  }

  /** All versions of the demand's maker that have an `alike` need of the same package. */
  private blame(demand: Demand, alike: (need: Need) => boolean): Conflict {
    if (demand.by === undefined) return { terms: new Map(), demands: [demand], causes: [] };
    const { source } = demand.by;
    const demands = this.catalogue.versions(source).flatMap((version) => {
      const needs = this.catalogue.release(source, version);
      if (typeof needs === 'string') return [];
      const need = needs.find((other) => other.source === demand.need.source && alike(other));
      return need ? [{ by: { source, version }, need }] : [];
    });
    const versions = new Set(demands.map(({ by }) => by.version));
    return { terms: new Map([[source, versions]]), demands, causes: [] };
  }
}

/** The chosen versions are in depth-first order. */
export function solve(needs: readonly Need[], catalogue: Catalogue): Solution {
  const search = new Search(catalogue);
  const conflict = search.extend(undefined, needs, []);
  return conflict === undefined ? { chosen: search.chosen } : { conflict };
}
