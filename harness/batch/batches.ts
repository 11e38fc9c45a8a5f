import { excuse } from '../corpus/configurations.ts';
import { checksCompilerOutput } from '../judge/judge.ts';
import type { Job } from '../judge/workshop.ts';
import { groupBy } from '../report/grouping.ts';
import { draw } from '../run/plan.ts';
import { batchKey, isPortable } from './kinds.ts';

/** The percentage of jobs that are built alone although they could join a batch. */
export const aloneShare = 1;

// Past these, the start of the tools is a small part of a build, and a failure costs more to split.
const mostCases = 80;
const mostCharacters = 250_000;

/** A folder's cases of one kind are too few for a build of their own below this. */
const fewCases = 20;

/**
 * Divides the jobs into those that are built together, in the order in which to start them. With
 * `acrossFolders`, the small groups of different folders are joined.
 */
export function formBatches(jobs: readonly Job[], acrossFolders = false): Job[][] {
  const cases = new Set(jobs.map((job) => job.testCase));
  const keys = new Map([...cases].map((testCase) => [testCase, batchKey(testCase)]));
  const groups = groupBy(jobs, (job) => {
    const key = keys.get(job.testCase);
    return key && !staysAlone(job) ? `${job.configuration.name} ${key}` : '';
  });
  const batches = [...groups].flatMap(([key, group]) =>
    key ? byFolder(group, acrossFolders).flatMap(divide) : group.map((job) => [job]),
  );
  const shared = batches.filter((batch) => batch.length > 1);
  const single = batches.filter((batch) => batch.length === 1);
  // A large batch at the end would leave the other workers idle. A job costs far more alone, so
  // those are spread among the batches, and the count of finished jobs tells the time left.
  shared.sort((a, b) => characters(b) - characters(a));
  const placed = [...withPositions(shared), ...withPositions(single)];
  return placed.sort((a, b) => a.position - b.position).map(({ batch }) => batch);
}

/** The position of a batch is the fraction of the jobs that come before it. */
function withPositions(batches: readonly Job[][]): { batch: Job[]; position: number }[] {
  const total = batches.flat().length;
  let before = 0;
  return batches.map((batch) => {
    const position = before / total;
    before += batch.length;
    return { batch, position };
  });
}

function byFolder(jobs: readonly Job[], acrossFolders: boolean): Job[][] {
  const groups = [...groupBy(jobs, (job) => job.testCase.folder).values()];
  const joins = (group: readonly Job[]) =>
    acrossFolders && group.length < fewCases && group.every((job) => isPortable(job.testCase));
  const joining = groups.filter(joins);
  return [...groups.filter((group) => !joining.includes(group)), joining.flat()];
}

function staysAlone(job: Job): boolean {
  return (
    checksCompilerOutput(job) ||
    excuse('known-failure', job.testCase, job.configuration) !== undefined ||
    draw('alone', job) * 100 < aloneShare
  );
}

export function characters(jobs: readonly Job[]): number {
  return jobs.reduce((sum, job) => sum + job.testCase.source.length, 0);
}

function divide(jobs: readonly Job[]): Job[][] {
  const needed = Math.max(jobs.length / mostCases, characters(jobs) / mostCharacters);
  const count = Math.min(Math.ceil(needed), jobs.length);
  const start = (part: number) => Math.floor((part * jobs.length) / count);
  return Array.from({ length: count }, (_, part) => jobs.slice(start(part), start(part + 1)));
}
