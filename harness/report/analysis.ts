import { areaOf } from '../corpus/case.ts';
import { isFailure } from '../judge/verdict.ts';
import { groupBy } from './grouping.ts';
import { configurationRank } from './merge.ts';
import { keyOf, type Report, type Result, reportVersion, type Tally, tally } from './report.ts';

/** The failures that are accepted for now. Any other failure is a regression. */
export interface Baseline {
  readonly version: typeof reportVersion;
  readonly started?: string;
  readonly commit?: string;
  readonly failures: readonly string[];
}

export const emptyBaseline: Baseline = { version: reportVersion, failures: [] };

/** What the plots keep of a run. */
export interface PastRun extends Omit<Tally, 'knownFailures'> {
  /** Where this is absent, `skipped` includes them. */
  readonly knownFailures?: number;
  readonly started: string;
  readonly commit?: string;
  /** The median time to build and run a case in `llvm-linux`. */
  readonly caseSeconds?: number;
  readonly headlines: Readonly<Record<string, number>>;
}

export interface Analysis {
  readonly report: Report;
  readonly baseline: Baseline;
  readonly history: readonly PastRun[];
  readonly regressions: readonly Result[];
  readonly fixes: readonly Result[];
  /** Pairs of results that differ in nothing but the backend, LLVM first. */
  readonly disagreements: readonly (readonly [Result, Result])[];
  readonly columns: readonly string[];
  readonly rows: readonly { readonly area: string; readonly cells: readonly Tally[] }[];
}

export function analyse(report: Report, baseline: Baseline, history: readonly PastRun[]): Analysis {
  const { results } = report;
  const accepted = new Set(baseline.failures);
  const columns = [...new Set(results.map((result) => result.configuration))].sort(
    (a, b) => configurationRank(a) - configurationRank(b),
  );
  const rows = [...groupBy(results, (result) => areaOf(result.case))].map(([area, inArea]) => ({
    area,
    cells: columns.map((name) => tally(inArea.filter((result) => result.configuration === name))),
  }));
  return {
    report,
    baseline,
    history,
    regressions: results.filter((result) => isFailure(result) && !accepted.has(keyOf(result))),
    fixes: results.filter((result) => result.verdict === 'pass' && accepted.has(keyOf(result))),
    disagreements: disagreements(results),
    columns,
    rows,
  };
}

function disagreements(results: readonly Result[]): [Result, Result][] {
  const byKey = new Map(results.map((result) => [keyOf(result), result]));
  // Generated code is checked under one backend only, so that is no difference between them.
  const comparable = ({ verdict }: Result) => verdict !== 'skip' && verdict !== 'wrong-code';
  return results.flatMap((llvm): [Result, Result][] => {
    const configuration = llvm.configuration.replace(/^llvm-/, 'c-');
    const c = byKey.get(keyOf({ ...llvm, configuration }));
    if (!c || !comparable(llvm) || !comparable(c)) return [];
    const printsOtherwise = llvm.verdict === 'wrong-output' && llvm.detail !== c.detail;
    return llvm.verdict !== c.verdict || printsOtherwise ? [[llvm, c]] : [];
  });
}

/** The baseline after this run. A job that did not run keeps its standing. */
export function advance(baseline: Baseline, { results, started, commit }: Report): Baseline {
  const ran = new Set(results.map(keyOf));
  const failures = [
    ...baseline.failures.filter((key) => !ran.has(key)),
    ...results.filter(isFailure).map(keyOf),
  ];
  return { version: reportVersion, started, commit, failures: failures.sort() };
}

export function remember({ started, commit, results, measures = [] }: Report): PastRun {
  const times = results
    .filter((result) => result.configuration === 'llvm-linux' && result.verdict === 'pass')
    .filter((result) => !result.cached && !result.batched)
    .map((result) => result.seconds)
    .sort((a, b) => a - b);
  const headlines = Object.fromEntries(
    measures.filter((measure) => measure.headline).map(({ name, value }) => [name, value]),
  );
  return { started, commit, ...tally(results), caseSeconds: times[times.length >> 1], headlines };
}

export function describeCell({ passed, failed, skipped, knownFailures }: Tally): string {
  const total = passed + failed + skipped + knownFailures;
  return total === 0 ? '' : `${passed}/${total}`;
}

export function describeTime(iso: string): string {
  return `${iso.slice(0, 16).replace('T', ' ')} UTC`;
}
