// What the class-heavy project consists of, whatever its language.

/** Each topic is a few types and functions, and ends in `long run<Name>(long seed)`. */
export const topics = ['staff', 'ledger', 'formulas', 'events'] as const;

export interface Feature {
  readonly topic: (typeof topics)[number];
  /** Ends the names of its declarations, and is unique in the project. */
  readonly n: number;
  /** One for each subclass, rule, level of precedence or kind of event: three to five. */
  readonly variants: readonly Variant[];
  /** Stands in a few constants, so that no cached object can serve a build with another. */
  readonly salt: number;
}

export interface Variant {
  readonly index: number;
  /** Capitalized, and unique in its feature. */
  readonly name: string;
  readonly word: string;
  /** Chooses among three ways to write it. */
  readonly style: number;
  /** From 2 to 9. */
  readonly factor: number;
}

export interface Part {
  readonly name: string;
  readonly features: readonly Feature[];
  /** The part that this one imports and runs first. */
  readonly uses: string | undefined;
}

export interface Plan {
  readonly parts: readonly Part[];
  /** The parts that no other uses, which `main` runs. */
  readonly roots: readonly string[];
}

const names = ['North', 'Local', 'Prime', 'Night', 'Spare', 'Daily', 'Joint', 'Outer', 'Rapid'];

/** A part has one feature of each topic, which come to about this many lines of Neat. */
const linesPerPart = 388;
const partsPerRoot = 4;

function planFeature(n: number, salt: number): Feature {
  let state = n + 1;
  const below = (limit: number) => {
    state = (state * 48271) % 2147483647;
    return (state >> 8) % limit;
  };
  const first = below(names.length);
  const variants = Array.from({ length: 3 + below(3) }, (_, index) => {
    const name = names[(first + index) % names.length];
    return { index, name, word: name.toLowerCase(), style: below(3), factor: 2 + below(8) };
  });
  return { topic: topics[n % topics.length], n, variants, salt };
}

export function planProject(lines: number, salt: number): Plan {
  const count = Math.max(1, Math.round(lines / linesPerPart));
  const parts = Array.from({ length: count }, (_, index) => ({
    name: `part${index}`,
    features: topics.map((_, at) => planFeature(index * topics.length + at, salt)),
    uses: index % partsPerRoot === 0 ? undefined : `part${index - 1}`,
  }));
  const used = new Set(parts.map((part) => part.uses));
  return { parts, roots: parts.map((part) => part.name).filter((name) => !used.has(name)) };
}

/** The text for each item, joined. */
export function each<T>(items: readonly T[], write: (item: T) => string, separator = ''): string {
  return items.map(write).join(separator);
}

/** One language's way to write the project. */
export interface Dialect {
  fileName(module: string): string;
  /** What every part imports. */
  readonly common: string;
  readonly topics: Readonly<Record<Feature['topic'], (feature: Feature) => string>>;
  part(part: Part, features: string): string;
  main(plan: Plan): string;
}
