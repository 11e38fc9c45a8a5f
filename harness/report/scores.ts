import { areaOf } from '../corpus/case.ts';
import { groupBy } from './grouping.ts';
import { ownCompilerName, type Report, type Result } from './report.ts';

export interface Score {
  readonly chapter: string;
  /** The cases that passed in each configuration that they ran in. */
  readonly passed: number;
  /** The cases that ran at all. */
  readonly cases: number;
}

/** For another compiler, the score of each chapter and then that of all. For ours, nothing. */
export function scoresOf({ compiler, results }: Report): Score[] {
  const ran = results.filter((result) => result.verdict !== 'skip');
  if (compiler === ownCompilerName || ran.length === 0) return [];
  const chapters = [...groupBy(ran, (result) => areaOf(result.case))];
  return [...chapters.map(([chapter, its]) => score(chapter, its)), score('all', ran)];
}

function score(chapter: string, results: readonly Result[]): Score {
  const cases = [...groupBy(results, (result) => result.case).values()];
  // A known failure is a fault of our compiler, which another need not have.
  const passes = ({ verdict }: Result) => verdict === 'pass' || verdict === 'unexpected-pass';
  return { chapter, passed: cases.filter((its) => its.every(passes)).length, cases: cases.length };
}

export const scoreHeads = ['Chapter', 'Cases passed', 'Score'];

/** The percentage is rounded down, so that 100% means every case. */
export function scoreRow({ chapter, passed, cases }: Score): string[] {
  return [chapter, `${passed}/${cases}`, `${Math.floor((100 * passed) / cases)}%`];
}
