import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  type Analysis,
  advance,
  analyse,
  type Baseline,
  emptyBaseline,
  type PastRun,
  remember,
} from './analysis.ts';
import { readCoverage } from './coverage.ts';
import { toMarkdown } from './markdown.ts';
import { toHtml } from './page/page.ts';
import {
  type Measure,
  type Report,
  readVersioned,
  reportVersion,
  toJson,
  writeWhole,
} from './report.ts';

interface History {
  readonly version: typeof reportVersion;
  readonly runs: readonly PastRun[];
}

const keptRuns = 365;

export function readRecords(folder: string): { baseline: Baseline; history: History } {
  const read = <T extends { version: number }>(name: string, otherwise: T) =>
    existsSync(join(folder, name)) ? readVersioned<T>(join(folder, name)) : otherwise;
  return {
    baseline: read('baseline.json', emptyBaseline),
    history: read<History>('history.json', { version: reportVersion, runs: [] }),
  };
}

/**
 * Writes a folder of reports. A complete run joins the history, and becomes the baseline if it has
 * no regression or if `accept` says so; a regression therefore stays one until it is dealt with.
 */
export function publish(report: Report, folder: string, accept = false): Analysis {
  const { baseline, history } = readRecords(folder);
  const complete = report.shortfalls.length === 0;
  const earlier = history.runs.filter((run) => run.started !== report.started);
  const runs = complete ? [...earlier, remember(report)].slice(-keptRuns) : history.runs;
  const analysis = analyse(report, accept ? advance(baseline, report) : baseline, runs);

  const write = (name: string, content: string) => writeWhole(join(folder, name), content);
  const pretty = (value: Baseline | History) => `${JSON.stringify(value, null, 1)}\n`;
  write('latest.json', toJson(report));
  write('README.md', toMarkdown(analysis));
  write('index.html', toHtml(analysis));
  if (complete) write('history.json', pretty({ version: reportVersion, runs }));
  if (accept || (complete && analysis.regressions.length === 0)) {
    write('baseline.json', pretty(advance(baseline, report)));
  }
  return analysis;
}

/** Adds the `measures` of a benchmark run. If they cannot be read, the report says so. */
export function withMeasures(report: Report, file: string): Report {
  try {
    const measures: Measure[] = JSON.parse(readFileSync(file, 'utf8')).measures;
    if (measures.every(({ name, value }) => typeof name === 'string' && Number.isFinite(value))) {
      return { ...report, measures };
    }
  } catch {
    // Missing and malformed files come to the same.
  }
  return { ...report, shortfalls: [...report.shortfalls, 'the benchmarks gave no results'] };
}

/** Adds the counts of `make coverage`, if a file is named. The report says if it is unreadable. */
export function withCoverage(report: Report, file: string | undefined): Report {
  if (file === undefined) return report;
  const coverage = readCoverage(file);
  if (coverage) return { ...report, coverage };
  return { ...report, shortfalls: [...report.shortfalls, 'the coverage was not measured'] };
}
