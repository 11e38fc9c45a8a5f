import { join } from 'node:path';
import type { Command } from 'commander';
import { type FormatName, formats, formatWhole } from '../report/formats.ts';
import { mergeReports } from '../report/merge.ts';
import { publish, withCoverage, withMeasures } from '../report/publish.ts';
import { type Report, readReport } from '../report/report.ts';
import { addOutputOptions } from './options.ts';
import { exitStatusOf, writeReportFiles } from './run.ts';

interface Options {
  readonly format: FormatName;
  readonly json?: string;
  readonly junit?: string;
  readonly bench?: string;
  readonly coverage?: string;
  readonly reports?: string;
  readonly accept?: boolean;
}

export function addMergeCommand(program: Command): void {
  addOutputOptions(program.command('merge'))
    .description('join the JSON reports of shards, or convert a single report')
    .argument('<files...>', 'reports written by --json')
    .option('--bench <file>', 'add the results of `make bench`')
    .option('--coverage <file>', 'add the results of `make coverage`')
    .option('--reports <folder>', 'write the page and the summary, and judge by the baseline there')
    .option('--accept', 'with --reports: make these failures the baseline')
    .action(merge);
}

function merge(files: string[], options: Options): void {
  const merged = withCoverage(mergeReports(files.map(readReport)), options.coverage);
  const report = options.bench ? withMeasures(merged, options.bench) : merged;
  writeReportFiles(report, options);
  process.exitCode = options.reports
    ? publishAndJudge(report, options.reports, options.accept)
    : exitStatusOf(report);
  process.stdout.write(formatWhole(formats[options.format], report));
}

/** Writes the folder of reports and gives the exit status, for which only regressions count. */
export function publishAndJudge(report: Report, folder: string, accept?: boolean): number {
  const { regressions, fixes } = publish(report, folder, accept);
  const page = join(folder, 'index.html');
  console.error(`Wrote ${page}. Regressions: ${regressions.length}. Fixes: ${fixes.length}.`);
  return exitStatusOf(report, regressions.length > 0);
}
