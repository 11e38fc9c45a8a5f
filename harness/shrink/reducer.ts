import {
  deletions,
  type Edit,
  longestBlock,
  simplifications,
  tidied,
  unwrappings,
} from './edits.ts';

/** Shrinks a program by delta debugging over its brackets, while `stillFails` holds. */
export class Reducer {
  private readonly rejected = new Set<string>();

  constructor(
    private source: string,
    private readonly stillFails: (candidate: string) => Promise<boolean>,
  ) {}

  async reduce(): Promise<string> {
    // Simplifying has by far the most candidates, so it waits until nothing can be deleted.
    for (let before = ''; before !== this.source; ) {
      before = this.source;
      await this.deleteStatements();
      await this.attempt(tidied(this.source));
      if (this.source === before) await this.apply(unwrappings(this.source));
      if (this.source === before) await this.apply(simplifications(this.source));
    }
    return this.source;
  }

  // Large pieces come first: each one that goes saves trying all that is inside it.
  private async deleteStatements(): Promise<void> {
    for (let depth = 0; longestBlock(this.source, depth) >= 0; depth++) await this.deleteAt(depth);
  }

  private async deleteAt(depth: number): Promise<void> {
    for (let size = longestBlock(this.source, depth); size > 0; size >>= 1) {
      await this.apply(deletions(this.source, depth, size));
    }
  }

  // Going backwards keeps the offsets of the other edits valid, and removes uses before declarations.
  private async apply(edits: Edit[]): Promise<void> {
    let untouched = this.source.length;
    for (const { start, end, text } of edits.sort((a, b) => b.end - a.end || a.start - b.start)) {
      if (end > untouched) continue;
      if (await this.attempt(this.source.slice(0, start) + text + this.source.slice(end))) {
        untouched = start;
      }
    }
  }

  private async attempt(candidate: string): Promise<boolean> {
    const key = candidate.replace(/\s+/g, ' ');
    if (candidate.length >= this.source.length || this.rejected.has(key)) return false;
    const fails = await this.stillFails(candidate);
    if (fails) this.source = candidate;
    else this.rejected.add(key);
    return fails;
  }
}
