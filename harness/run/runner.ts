import { formBatches } from '../batch/batches.ts';
import { type BatchContext, type Judged, judgeBatch } from '../batch/judge-batch.ts';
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
  /** Whether cases are built together where they allow it. */
  readonly batches: boolean;
  readonly cache?: PassCache;
  /** The command that judges these jobs again. They have one configuration. */
  readonly repeatCommand: (jobs: readonly Job[]) => string;
}

/** Judges the jobs in parallel. After an interruption, the results are those finished before it. */
export async function runJobs(
  workshop: Workshop,
  jobs: readonly Job[],
  settings: RunSettings,
  onResult: (result: Result) => void,
): Promise<Result[]> {
  const results = new Map<Job, Result>();
  let gaveUp = false;
  const stopped = () => gaveUp || workshop.interrupted;
  const finish = (job: Job, result: Result) => {
    if (workshop.interrupted) return;
    results.set(job, result);
    gaveUp ||= settings.failFast && isFailure(result);
    onResult(result);
  };

  // Only a case's first configuration blesses it, and the others wait to be held to that output.
  const blesses = (job: Job, index: number) =>
    settings.bless && jobs[index - 1]?.testCase !== job.testCase;
  for (const bless of [true, false]) {
    const open: Job[] = [];
    for (const job of jobs.filter((job, index) => blesses(job, index) === bless)) {
      const known = knownResult(job, settings);
      if (known) finish(job, known);
      else open.push(job);
    }
    const context: BatchContext = {
      workshop,
      setup: settings.setup,
      judgeAlone: (job) => judgeJob(workshop, job, { ...settings, bless }),
      stopped,
      report(judged) {
        if (judged.judgement.verdict === 'pass' && !bless) {
          settings.cache?.add(judged.job, judged.batch !== undefined);
        }
        finish(judged.job, resultOf(judged, workshop, settings));
      },
    };
    const batches =
      settings.batches && !bless
        ? formBatches(open, !settings.setup.compiler.foreign)
        : open.map((job) => [job]);
    const queue = batches.values();
    const work = async () => {
      for (const batch of queue) await judgeBatch(context, batch);
    };
    await Promise.all(Array.from({ length: settings.workers }, work));
  }
  return jobs.flatMap((job) => results.get(job) ?? []);
}

function namesOf({ testCase, configuration }: Job) {
  return { case: testCase.id, configuration: configuration.name };
}

/** The result of a job that is skipped, or that has passed before. */
function knownResult(job: Job, settings: RunSettings): Result | undefined {
  const { testCase, configuration } = job;
  const skipped =
    excuse('skip', testCase, configuration) ??
    (settings.skipBeyond && isBeyond(testCase) ? 'goes beyond Neat 0.7' : undefined);
  if (skipped) return { ...namesOf(job), verdict: 'skip', summary: skipped, seconds: 0 };
  const pass = { ...namesOf(job), verdict: 'pass', cached: true, seconds: 0 } as const;
  if (settings.cache?.has(job, false)) return pass;
  return settings.batches && settings.cache?.has(job, true)
    ? { ...pass, batched: true }
    : undefined;
}

function resultOf(judged: Judged, workshop: Workshop, settings: RunSettings): Result {
  const { job, judgement, batch } = judged;
  // Reports are compared across machines, so that they name nothing by its place on this one.
  const [summary, detail] = [judgement.summary, judgement.detail].map((text) =>
    text?.replaceAll(`${projectRoot}/`, '').replaceAll(workshop.scratch, 'SCRATCH'),
  );
  return {
    ...namesOf(job),
    verdict: judgement.verdict,
    summary,
    detail,
    seconds: Math.round(judged.seconds * 1000) / 1000,
    batched: batch && true,
    command: isFailure(judgement) ? settings.repeatCommand(batch ?? [job]) : undefined,
  };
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
