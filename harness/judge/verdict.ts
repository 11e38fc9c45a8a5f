const acceptable = ['pass', 'skip', 'known-failure'] as const;

const failing = [
  'wrong-output',
  'wrong-exit',
  'refused',
  'wrongly-accepted',
  'wrong-error',
  'wrong-code',
  'compiler-crash',
  'time-out',
  'flood',
  'left-children',
  'sanitizer',
  'flaky',
  'batch-only',
  'wrong-warning',
  'unexpected-pass',
  'bad-case',
] as const;

export const verdicts = [...acceptable, ...failing];
export type Verdict = (typeof verdicts)[number];

export interface Judgement {
  readonly verdict: Verdict;
  /** One line that says what went wrong, or the reason for a skip. */
  readonly summary?: string;
  /** A unified diff, or what the compiler or the program printed. */
  readonly detail?: string;
}

export const passed: Judgement = { verdict: 'pass' };

export function isFailure({ verdict }: Judgement): boolean {
  return !acceptable.some((fine) => fine === verdict);
}

const detailLimit = 6000;

export function failure(verdict: Verdict, summary: string, detail = ''): Judgement {
  const excess = detail.length - detailLimit;
  return {
    verdict,
    summary: summary.slice(0, 300),
    detail: excess > 0 ? `${detail.slice(0, detailLimit)}\n[${excess} more characters]` : detail,
  };
}
