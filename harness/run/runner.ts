import { isBeyond } from '../corpus/case.ts';
import { excuse } from '../corpus/configurations.ts';
import { judgeAttempt } from '../judge/judge.ts';
import { failure, isFailure, type Judgement } from '../judge/verdict.ts';
import type { Job, Setup, Workshop } from '../judge/workshop.ts';
import { projectRoot } from '../project.ts';
import type { Result } from '../report/report.ts';
import type { PassCache } from './cache.ts';

export interface RunSettings {
  readonly setup: Setup;
  readonly workers: number;
  /** How often a failure is tried again, to tell a flaky case from a broken one. */
  readonly retries: number;
  readonly bless: boolean;
  readonly failFast: boolean;
  readonly skipBeyond: boolean;
  readonly cache?: PassCache;
  readonly repeatCommand: (job: Job) => string;
}

/** Judges the jobs in parallel. After an interruption, the results are those finished before it. */
export async function runJobs(
  workshop: Workshop,
  jobs: readonly Job[],
  settings: RunSettings,
  onResult: (result: Result) => void,
): Promise<Result[]> {
  const results: (Result | undefined)[] = jobs.map(() => undefined);
  // Only a case's first configuration blesses it, and the others wait to be held to that output.
  const blesses = (index: number) =>
    settings.bless && jobs[index - 1]?.testCase !== jobs[index].testCase;
  const indices = [...jobs.keys()];
  let gaveUp = false;
  for (const phase of [indices.filter(blesses), indices.filter((index) => !blesses(index))]) {
    const queue = phase.values();
    const work = async () => {
      for (const index of queue) {
        if (gaveUp || workshop.interrupted) return;
        const result = await runJob(workshop, jobs[index], { ...settings, bless: blesses(index) });
        if (workshop.interrupted) return;
        results[index] = result;
        gaveUp ||= settings.failFast && isFailure(result);
        onResult(result);
      }
    };
    await Promise.all(Array.from({ length: settings.workers }, work));
  }
  return results.filter((result) => result !== undefined);
}

async function runJob(workshop: Workshop, job: Job, settings: RunSettings): Promise<Result> {
  const { testCase, configuration } = job;
  const names = { case: testCase.id, configuration: configuration.name };
  const skipped =
    excuse('skip', testCase, configuration) ??
    (settings.skipBeyond && isBeyond(testCase) ? 'goes beyond Neat 0.7' : undefined);
  if (skipped) return { ...names, verdict: 'skip', summary: skipped, seconds: 0 };
  const key = settings.cache?.key(job);
  if (key && settings.cache?.has(key))
    return { ...names, verdict: 'pass', cached: true, seconds: 0 };

  const start = performance.now();
  const judgement = await judgeJob(workshop, job, settings);
  const seconds = Math.round(performance.now() - start) / 1000;
  if (key && judgement.verdict === 'pass' && !settings.bless) settings.cache?.add(key);
  const command = isFailure(judgement) ? settings.repeatCommand(job) : undefined;
  // Reports are compared across machines, so that they name nothing by its place on this one.
  const [summary, detail] = [judgement.summary, judgement.detail].map((text) =>
    text?.replaceAll(`${projectRoot}/`, '').replaceAll(workshop.scratch, 'SCRATCH'),
  );
  return { ...names, verdict: judgement.verdict, summary, detail, seconds, command };
}

async function judgeJob(workshop: Workshop, job: Job, settings: RunSettings): Promise<Judgement> {
  if (job.testCase.defect) return failure('bad-case', job.testCase.defect);
  const known = excuse('known-failure', job.testCase, job.configuration);
  const judge = () =>
    workshop.attempt(settings.setup, job, (attempt) =>
      judgeAttempt(attempt, settings.bless && !known),
    );
  const first = await judge();
  if (known) {
    return isFailure(first)
      ? { verdict: 'known-failure', summary: known }
      : failure('unexpected-pass', `passes, but is marked as a known failure: ${known}`);
  }
  for (let retry = 0; retry < settings.retries && isFailure(first); retry++) {
    if (!isFailure(await judge())) {
      return failure('flaky', `passed after ${first.verdict}: ${first.summary}`, first.detail);
    }
  }
  return first;
}
