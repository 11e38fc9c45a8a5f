import { relative } from 'node:path';
import type { Command } from 'commander';
import { execaSync } from 'execa';
import { aloneShare } from '../batch/batches.ts';
import type { Case } from '../corpus/case.ts';
import { pickConfigurations } from '../corpus/configurations.ts';
import { findCases } from '../corpus/find.ts';
import { toolVersions } from '../judge/toolchain.ts';
import { isFailure } from '../judge/verdict.ts';
import { quoteWords } from '../judge/words.ts';
import { type Job, Workshop } from '../judge/workshop.ts';
import { HarnessError, ownCorpus, projectRoot } from '../project.ts';
import { type Format, formats } from '../report/formats.ts';
import { toJunit } from '../report/junit.ts';
import {
  ownCompilerName,
  type Report,
  reportVersion,
  toJson,
  writeWhole,
} from '../report/report.ts';
import { lastFailures, PassCache, recordFailures } from '../run/cache.ts';
import { describeSelection, jobKey, planJobs, type Selection } from '../run/plan.ts';
import { Progress } from '../run/progress.ts';
import { runJobs } from '../run/runner.ts';
import { addRunOptions, type RunOptions, setupFrom, setupWords } from './options.ts';

interface Options extends RunOptions {
  readonly bless?: boolean;
  readonly failed?: boolean;
  readonly list?: boolean;
}

export function addRunCommand(program: Command): void {
  addRunOptions(program.command('run', { isDefault: true }))
    .description('build, run and judge cases (the default command)')
    .argument('[cases...]', 'paths, folders, names or globs (default: all)')
    .option('--failed', 'only what failed when it last ran')
    .option('--bless', 'rewrite expected output that differs')
    .option('--list', 'print the cases and configurations instead of running them')
    .action(run);
}

async function run(patterns: string[], options: Options): Promise<void> {
  const selection = selectionFrom(options, options.failed ? 'all' : 'llvm-linux');
  let jobs = planJobs(findCases(options.corpus, patterns), selection);
  if (options.failed) jobs = failedJobs(findCases(options.corpus, patterns), selection, options);
  else if (jobs.length === 0 && !options.shard) {
    throw new HarnessError('none of these cases runs in these configurations');
  }
  if (options.list) {
    for (const job of jobs) console.log(jobKey(job.testCase.id, job.configuration.name));
    return;
  }
  const scope = options.failed ? 'what failed before' : describeSelection(selection);
  const picked = patterns.length > 0 ? ` (of ${patterns.join(', ')})` : '';
  const report = await Workshop.open((shop) => judgeAll(shop, jobs, scope + picked, options));
  recordFailures(options.corpus, report.results);
  finishRun(report, options);
}

// Each configuration is planned alone, since a refusal may have failed in any of them.
function failedJobs(cases: readonly Case[], selection: Selection, { corpus }: Options): Job[] {
  const failures = lastFailures(corpus);
  return selection.configurations
    .flatMap((configuration) => planJobs(cases, { ...selection, configurations: [configuration] }))
    .filter((job) => failures.has(jobKey(job.testCase.id, job.configuration.name)))
    .sort((a, b) => a.testCase.id.localeCompare(b.testCase.id));
}

export function selectionFrom(options: RunOptions, defaultConfigurations: string): Selection {
  return {
    configurations: pickConfigurations(options.config ?? [defaultConfigurations]),
    share: options.share,
    whole: pickConfigurations(options.whole ?? []),
    shard: options.shard,
  };
}

export const interruption = 'the run was interrupted';

/** Runs the jobs while printing results and progress. `naming` says how to ask for cases again. */
export async function judgeAll(
  workshop: Workshop,
  jobs: readonly Job[],
  scope: string,
  options: Options,
  naming: (cases: readonly Case[]) => string[] = (cases) => caseWords(cases, options.corpus),
): Promise<Report> {
  const started = new Date();
  const setup = setupFrom(options);
  const tools = toolVersions([...new Set(jobs.map((job) => job.configuration))]);
  const caching = options.cache && !process.env.CI && setup.compiler.files.length > 0;
  const batches = options.batch ?? !setup.compiler.foreign;
  const format: Format = formats[options.format];
  const progress = new Progress(jobs.length);
  const settings = {
    setup,
    workers: options.jobs,
    retries: options.retries ?? (options.format === 'terse' ? 0 : 1),
    bless: options.bless ?? false,
    failFast: options.failFast ?? false,
    skipBeyond: !options.beyond,
    batches,
    cache: caching ? new PassCache(setup) : undefined,
    repeatCommand: (repeated: readonly Job[]) =>
      quoteWords([
        ...launcher(),
        ...naming(repeated.map((job) => job.testCase)),
        '-c',
        repeated[0].configuration.name,
        ...setupWords(options),
        ...(repeated.length > 1 ? ['--batch'] : []),
      ]),
  };

  process.stdout.write(format.opening ?? '');
  let count = 0;
  const results = await runJobs(workshop, jobs, settings, (result) => {
    progress.clear();
    process.stdout.write(format.result?.(result, ++count) ?? '');
    progress.advance(result);
  });
  progress.clear();

  const cause = workshop.interrupted ? interruption : 'the run stopped at a failure';
  const partial = results.length < jobs.length;
  return {
    version: reportVersion,
    started: started.toISOString(),
    seconds: (Date.now() - started.getTime()) / 1000,
    commit: currentCommit(),
    compiler: options.compiler ?? ownCompilerName,
    tools,
    scope: [
      options.beyond ? scope : `${scope}, without what goes beyond Neat 0.7`,
      batches
        ? `built in batches, but for a fixed ${aloneShare}% and those that must be alone`
        : 'each built alone',
    ].join('; '),
    shard: options.shard,
    shortfalls: partial ? [`${cause} after ${results.length} of ${jobs.length} jobs`] : [],
    results,
  };
}

export function caseWords(cases: readonly Case[], corpus: string): string[] {
  const names = cases.map(({ id, path }) => (id.startsWith('..') ? path : id));
  const outside = cases.every(({ id }) => id.startsWith('..'));
  return [...names, ...(outside || corpus === ownCorpus ? [] : ['--corpus', corpus])];
}

function launcher(): string[] {
  const inCheckout = relative(projectRoot, process.cwd()) === '';
  return inCheckout ? ['node', 'dist/neat-conformance.js'] : ['neat-conformance'];
}

function currentCommit(): string | undefined {
  const args = ['describe', '--always', '--dirty', '--exclude=*'];
  return execaSync('git', args, { cwd: projectRoot, reject: false }).stdout || undefined;
}

export function writeReportFiles(report: Report, files: Pick<RunOptions, 'json' | 'junit'>): void {
  if (files.json) writeWhole(files.json, toJson(report));
  if (files.junit) writeWhole(files.junit, toJunit(report));
}

export function exitStatusOf(report: Report, failed = report.results.some(isFailure)): number {
  if (report.shortfalls.some((shortfall) => shortfall.startsWith(interruption))) return 130;
  return failed || report.shortfalls.length > 0 ? 1 : 0;
}

export function finishRun(report: Report, options: RunOptions): void {
  writeReportFiles(report, options);
  process.stdout.write(formats[options.format].closing(report));
  process.exitCode = exitStatusOf(report);
}
