/**
 * Each program uses only some of the constructs, so that those meet each other often. One with
 * `tokens` or `callbacks` also has to avoid whatever could show a choice of the compiler.
 */
import type { Random } from './random.ts';

/** How many programs in a hundred have each feature. */
const shares = {
  tokens: 35,
  callbacks: 20,
  numbers: 30,
  opaque: 30,
  sums: 35,
  maps: 25,
  unions: 15,
  classes: 55,
  interfaces: 20,
  large: 6,
  constructors: 30,
  failures: 25,
  recursion: 20,
  ranges: 8,
  with: 35,
  freeze: 25,
  stacks: 20,
  delegates: 40,
  closures: 35,
  escapes: 20,
  interference: 80,
  // Values are seldom shared, so that one release too many frees them.
  unshared: 60,
  ordering: 20,
  patterns: 20,
  valueCases: 20,
  shorthands: 30,
  entries: 15,
  // A single thread changes how all counts of a program are compiled.
  threads: 4,
};

export type Feature = keyof typeof shares;

export type Features = Readonly<Record<Feature, boolean>>;

export function chooseFeatures(random: Random): Features {
  const drawn = Object.entries(shares).map(([name, share]) => [name, random.chance(share)]);
  const chosen: Features = Object.fromEntries(drawn);
  return {
    ...chosen,
    classes: chosen.classes || chosen.interfaces || chosen.large,
    maps: chosen.maps || chosen.entries,
    closures: chosen.closures || chosen.threads,
  };
}

export function listFeatures(features: Features): string[] {
  return Object.entries(features).flatMap(([name, present]) => (present ? [name] : []));
}
