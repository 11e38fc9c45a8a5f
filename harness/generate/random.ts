/** Something that can be made, and how often. Making it may turn out to be impossible. */
export type Option<T> = readonly [weight: number, make: () => T | undefined];

/** A seeded source of choices, the same on every machine. */
export class Random {
  private state: bigint;

  constructor(seed: number) {
    this.state = BigInt(seed) * 0x9e37_79b9_7f4a_7c15n;
  }

  below(limit: number): number {
    this.state = BigInt.asUintN(64, this.state * 6364136223846793005n + 1442695040888963407n);
    return Number(this.state >> 33n) % limit;
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** Makes something of one of the items, if there is one. */
  from<T, R>(items: readonly T[], make: (item: T) => R | undefined): R | undefined {
    return items.length > 0 ? make(this.pick(items)) : undefined;
  }

  several<T>(least: number, most: number, make: (index: number) => T): T[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index));
  }

  shuffled<T>(items: readonly T[]): T[] {
    const left = [...items];
    return items.flatMap(() => left.splice(this.below(left.length), 1));
  }

  /** Tries options at random, by weight, until one gives a result. */
  choose<T>(options: readonly Option<T>[]): T {
    const left = options.filter(([weight]) => weight > 0);
    while (left.length > 0) {
      let ticket = this.below(left.reduce((total, [weight]) => total + weight, 0));
      let index = 0;
      for (; ticket >= left[index][0]; index++) ticket -= left[index][0];
      const [[, make]] = left.splice(index, 1);
      const made = make();
      if (made !== undefined) return made;
    }
    throw new Error('no option applies');
  }
}
