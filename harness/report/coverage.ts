// How much of the compiler the corpus reaches. `make coverage` measures it; a report only shows it.

import { readFileSync } from 'node:fs';

/** The lines of one stage of the compiler, or of all. */
export interface Coverage {
  readonly name: string;
  readonly lines: number;
  readonly reached: number;
  /** Those of the reached lines in which no part was left out. */
  readonly wholly: number;
}

export const coverageTitle = 'Lines of the compiler that the cases reach';

export const coverageHeads = ['Stage', 'Lines', 'Missed', 'Reached', 'Wholly'];

export function coverageRow({ name, lines, reached, wholly }: Coverage): string[] {
  // Rounded down, so that 96.99 is not shown as 97.0.
  const share = (part: number) => `${(Math.floor((1000 * part) / lines) / 10).toFixed(1)}%`;
  return [name, `${lines}`, `${lines - reached}`, share(reached), share(wholly)];
}

function isSound({ name, lines, reached, wholly }: Coverage): boolean {
  const areCounts = [lines, reached, wholly].every(Number.isSafeInteger);
  const nest = lines > 0 && lines >= reached && reached >= wholly && wholly >= 0;
  return typeof name === 'string' && areCounts && nest;
}

/** Nothing if the file is missing or malformed. */
export function readCoverage(file: string): Coverage[] | undefined {
  try {
    const coverage: Coverage[] = JSON.parse(readFileSync(file, 'utf8')).coverage;
    return coverage.length > 0 && coverage.every(isSound) ? coverage : undefined;
  } catch {
    return undefined;
  }
}
