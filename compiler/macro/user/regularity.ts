// Whether the macros of a run have done only what a rebuild can follow: make code for one place from
// its text and from the names that they look up there.

import type { SourceFile } from '../../source/file.ts';
import type { Api } from '../api/index.ts';

/** More than the length of any text. */
const allOfIt = Number.MAX_SAFE_INTEGER;

export class Regularity {
  /** For each file, how much of it macros are made of. */
  readonly texts = new Map<SourceFile, number>();
  private isRegular = true;

  areRepeatable(): boolean {
    return this.isRegular;
  }

  noteText(file: SourceFile, end = allOfIt): void {
    this.texts.set(file, Math.max(end, this.texts.get(file) ?? 0));
  }

  demand(holds: boolean): void {
    this.isRegular &&= holds;
  }

  /** Any use of the functions of `api` that `isIrregular` picks is irregular. */
  guard(api: Api, isIrregular = (_name: string) => true): Api {
    const guarded = Object.entries(api).map(([name, answer]) => {
      const noting: Api[string] = (...args) => {
        this.isRegular = false;
        return answer(...args);
      };
      return [name, isIrregular(name) ? noting : answer];
    });
    return Object.fromEntries(guarded);
  }
}
