import { join } from 'node:path';
import type { Command } from 'commander';
import { coveringConfigurations } from '../corpus/configurations.ts';
import { findCases } from '../corpus/find.ts';
import { readManual, untestedSections } from '../corpus/manual.ts';
import { Workshop } from '../judge/workshop.ts';
import { ownCorpus, ownManual, projectRoot } from '../project.ts';
import { formats } from '../report/formats.ts';
import { readRecords, withCoverage, withMeasures } from '../report/publish.ts';
import type { Report } from '../report/report.ts';
import { recordFailures } from '../run/cache.ts';
import { describeSelection, planJobs } from '../run/plan.ts';
import {
  addSeedOptions,
  describeSeeds,
  generatedCases,
  generatingWords,
  type Seeds,
} from './generate.ts';
import { publishAndJudge } from './merge.ts';
import { addRunOptions, type RunOptions } from './options.ts';
import {
  caseWords,
  finishRun,
  interruption,
  judgeAll,
  selectionFrom,
  writeReportFiles,
} from './run.ts';

interface Options extends RunOptions, Seeds {
  readonly reports: string;
  /** A file of results, false for none, or absent to run the benchmarks now. */
  readonly bench?: string | false;
  readonly coverage?: string;
  readonly resume?: boolean;
}

export function addNightlyCommand(program: Command): void {
  addSeedOptions(addRunOptions(program.command('nightly')), 100)
    .description('run all configurations, generated programs and the benchmarks; write the reports')
    .option('--reports <folder>', 'where the reports and the baseline are', 'reports')
    .option('--bench <file>', 'take the results of an earlier `make bench`')
    .option('--no-bench', 'leave out the benchmarks')
    .option('--coverage <file>', 'add the results of `make coverage`')
    .option('--resume', 'keep the passes of an earlier `--resume` with the same compiler and tools')
    .action(nightly);
}

async function nightly(given: Options): Promise<void> {
  const cache = given.cache && given.resume === true;
  const options = { whole: [coveringConfigurations], batch: false, ...given, cache };
  // A damaged baseline should stop the run now, and not after hours.
  readRecords(options.reports);
  const report = await Workshop.open(async (workshop) => {
    const judged = withCoverage(await judgeEverything(workshop, options), options.coverage);
    return options.shard || workshop.interrupted
      ? judged
      : addBenchmarks(workshop, judged, options);
  });
  recordFailures(options.corpus, report.results);
  if (options.shard) return finishRun(report, options);
  writeReportFiles(report, options);
  process.exitCode = publishAndJudge(report, options.reports);
  process.stdout.write(formats[options.format].closing(report));
}

async function judgeEverything(workshop: Workshop, options: Options): Promise<Report> {
  const selection = selectionFrom(options, 'all');
  const cases = findCases(options.corpus);
  const generated = generatedCases(workshop, options);
  const scope = `${describeSelection(selection)}; among the cases, ${describeSeeds(options)}`;
  const jobs = planJobs([...cases, ...generated], selection);
  const report = await judgeAll(workshop, jobs, scope, options, (repeated) =>
    generated.includes(repeated[0])
      ? generatingWords(repeated)
      : caseWords(repeated, options.corpus),
  );
  if (options.corpus !== ownCorpus) return report;
  return { ...report, untestedSections: untestedSections(readManual(ownManual), cases) };
}

async function addBenchmarks(workshop: Workshop, report: Report, { bench }: Options) {
  if (bench === false) return { ...report, scope: `${report.scope}; no benchmarks` };
  if (bench) return withMeasures(report, bench);
  const file = join(workshop.scratch, 'bench.json');
  console.error('Running the benchmarks.');
  const { stdout, stderr } = await workshop.supervisor.run({
    command: [process.execPath, '--import', 'tsx', 'bench/main.ts', '--json', file],
    cwd: projectRoot,
    seconds: 3600,
    env: { TMPDIR: workshop.scratch },
  });
  process.stderr.write(Buffer.concat([stdout, stderr]));
  if (!workshop.interrupted) return withMeasures(report, file);
  return { ...report, shortfalls: [`${interruption} during the benchmarks`] };
}
