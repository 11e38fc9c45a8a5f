// Judging cases that share a build. Only a pass is taken from a batch: any other verdict
// comes from building the case alone.
import { mustBeRefused } from '../corpus/case.ts';
import {
  buildExecutable,
  buildFailure,
  judgeErrors,
  judgeProgram,
  transcript,
} from '../judge/judge.ts';
import { hasErrorIn } from '../judge/messages.ts';
import { failure, isFailure, type Judgement } from '../judge/verdict.ts';
import type { Attempt, Job, Setup, Workshop } from '../judge/workshop.ts';
import { characters } from './batches.ts';
import { dispatcher, dispatcherName, importer, packagesOf, selector } from './dispatcher.ts';

export interface Judged {
  readonly job: Job;
  readonly judgement: Judgement;
  readonly seconds: number;
  /** The jobs in the executable that the verdict is about, if there were several. */
  readonly batch?: readonly Job[];
}

export interface BatchContext {
  readonly workshop: Workshop;
  readonly setup: Setup;
  readonly judgeAlone: (job: Job) => Promise<Judgement>;
  readonly stopped: () => boolean;
  readonly report: (judged: Judged) => void;
}

/** For each so many characters in it, a batch gets the time limit of one more build. */
const charactersPerLimit = 25_000;

export async function judgeBatch(context: BatchContext, batch: readonly Job[]): Promise<void> {
  if (batch.length === 0 || context.stopped()) return;
  if (batch.length === 1) return context.report(await judgeAlone(context, batch[0]));
  const limits = 1 + characters(batch) / charactersPerLimit;
  const compileSeconds = context.setup.compileSeconds * limits;
  const setup = { ...context.setup, compileSeconds };
  const judge = mustBeRefused(batch[0].testCase) ? judgeRefusals : judgePrograms;
  const unbuilt = await context.workshop.attempt(setup, batch[0], (attempt) =>
    judge(context, batch, attempt),
  );
  if (unbuilt) await split(context, batch, unbuilt);
}

/** Reports each case, or else gives the failure of the build. */
async function judgePrograms(context: BatchContext, batch: readonly Job[], attempt: Attempt) {
  const start = performance.now();
  const cases = batch.map((job) => job.testCase);
  attempt.replaceRoot(dispatcherName, dispatcher(cases), [...packagesOf(cases)].slice(1));
  const failed = await buildExecutable(attempt);
  if (failed) return failed;
  const buildSeconds = secondsSince(start) / batch.length;
  for (const [index, job] of batch.entries()) {
    if (context.stopped()) break;
    const run = async () => judgeProgram(job, await attempt.run(job, [selector(index)]));
    const judged = await judgeMember(context, job, batch, run);
    context.report({ ...judged, seconds: judged.seconds + buildSeconds });
  }
  return undefined;
}

/** Reports each case, or else gives the compiler's crash. */
async function judgeRefusals(context: BatchContext, batch: readonly Job[], attempt: Attempt) {
  const start = performance.now();
  attempt.replaceRoot(dispatcherName, importer(batch.map((job) => job.testCase)));
  const outcome = await attempt.build();
  const failed = buildFailure(outcome);
  if (failed && failed.verdict !== 'refused') return failed;
  const output = failed ? transcript(outcome) : '';
  const reached = batch.filter((job) => hasErrorIn(job.testCase, output));
  const seconds = secondsSince(start) / reached.length;
  for (const job of reached) {
    const judgement = judgeErrors(attempt.setup, job.testCase, output);
    if (isFailure(judgement)) await judgeBatch(context, [job]);
    else context.report({ job, judgement, seconds, batch });
  }
  // A compiler may stop before it has seen every module, so it is no fault if errors are missing.
  const rest = batch.filter((job) => !reached.includes(job));
  for (const part of reached.length > 0 ? [rest] : rest.map((job) => [job])) {
    await judgeBatch(context, part);
  }
  return undefined;
}

function secondsSince(start: number): number {
  return (performance.now() - start) / 1000;
}

async function judgeAlone(context: BatchContext, job: Job): Promise<Judged> {
  const start = performance.now();
  const judgement = await context.judgeAlone(job);
  return { job, judgement, seconds: secondsSince(start) };
}

async function judgeMember(
  context: BatchContext,
  job: Job,
  batch: readonly Job[],
  run: () => Promise<Judgement>,
): Promise<Judged> {
  const start = performance.now();
  const first = await run();
  if (!isFailure(first)) return { job, judgement: first, seconds: secondsSince(start), batch };
  const alone = await judgeAlone(context, job);
  if (isFailure(alone.judgement)) return alone;
  const cause = `${first.verdict}: ${first.summary}`;
  const judgement = isFailure(await run())
    ? failure('batch-only', `passes alone, but not in a batch: ${cause}`, first.detail)
    : failure('flaky', `passed after ${cause}`, first.detail);
  return { job, judgement, seconds: secondsSince(start), batch };
}

/** Judges the parts of a batch that does not build. If all of them pass, the first case fails. */
async function split(context: BatchContext, batch: readonly Job[], cause: Judgement) {
  // Passes are held back until a failure explains the batch.
  const held: Judged[] = [];
  let explained = false;
  const report = (judged: Judged) => {
    held.push(judged);
    explained ||= isFailure(judged.judgement);
    if (explained) held.splice(0).forEach(context.report);
  };
  for (const part of partsOf(batch, cause)) await judgeBatch({ ...context, report }, part);
  if (held.length === batch.length) {
    const what = `${batch.length} cases pass apart, but do not build together`;
    const summary = `${what}: ${cause.verdict}: ${cause.summary}`;
    held[0] = { ...held[0], judgement: failure('batch-only', summary, cause.detail), batch };
  }
  held.forEach(context.report);
}

/** The cases that the compiler's message names, each alone, and the rest; or else two halves. */
function partsOf(batch: readonly Job[], { detail = '' }: Judgement): Job[][] {
  const errors = detail.split(/^(?=error\b|warning\b)/m).filter((text) => !/^warning/.test(text));
  const named = new Set(errors.join('').match(/\w+(?=\.nt:\d)/g));
  const suspects = batch.filter((job) => named.has(job.testCase.name));
  const middle = batch.length >> 1;
  return suspects.length > 0
    ? [...suspects.map((job) => [job]), batch.filter((job) => !suspects.includes(job))]
    : [batch.slice(0, middle), batch.slice(middle)];
}
