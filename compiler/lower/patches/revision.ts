// How the sources differ from those of the last build, as the driver tells it.

import type { ClassDecl, Fn } from '../../check/typed/declarations.ts';
import type { Keys } from './keys.ts';

/**
 * - `stale`: its functions must be compiled again, and are to their callers what they were.
 * - `gone`: it is removed, or is another to its callers, which are all stale or gone.
 */
export type Fate = 'stale' | 'gone';

export interface Revision {
  readonly keys: Keys;
  /** By the ids of the sites, without those that are as they were. */
  readonly fates: ReadonlyMap<string, Fate>;
  /** The sites that start at another line or column. */
  readonly moved: ReadonlySet<string>;
  readonly added: ReadonlySet<string>;
  /** Those that have other methods than before, inherited ones included. */
  readonly changedClasses: readonly ClassDecl[];
  /** The blocks to run, in order: a function, or the key of one that is as it was. */
  readonly unittests: readonly (Fn | string)[];
  /** Has the checker declare what stands there, and gives that with the instances so far. */
  functionsAt(site: string): readonly Fn[];
  classesAt(site: string): readonly ClassDecl[];
  /** Told of each site that is compiled again. Throws if they have become too many. */
  spend(site: string): void;
}
