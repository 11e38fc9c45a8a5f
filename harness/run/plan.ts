import { createHash } from 'node:crypto';
import { type Case, mustBeRefused } from '../corpus/case.ts';
import { appliesTo, type Configuration, excuse } from '../corpus/configurations.ts';
import { checksCompilerOutput } from '../judge/judge.ts';
import type { Job } from '../judge/workshop.ts';

export interface Shard {
  /** Counted from 1. */
  readonly index: number;
  readonly count: number;
}

/** Which pairs of case and configuration a run takes. */
export interface Selection {
  readonly configurations: readonly Configuration[];
  /** The percentage of cases that run in the configurations other than the `whole` ones. */
  readonly share: number;
  readonly whole: readonly Configuration[];
  readonly shard?: Shard;
}

export function jobKey(caseId: string, configuration: string): string {
  return `${caseId} ${configuration}`;
}

export function planJobs(cases: readonly Case[], selection: Selection): Job[] {
  const jobs = cases.flatMap((testCase) =>
    configurationsFor(testCase, selection).map((configuration) => ({ testCase, configuration })),
  );
  const { shard } = selection;
  // Sharding by hash, not by position, keeps one shard from getting all of a slow configuration.
  return shard
    ? jobs.filter((job) => Math.floor(draw('shard', job) * shard.count) === shard.index - 1)
    : jobs;
}

function configurationsFor(testCase: Case, selection: Selection): Configuration[] {
  const fitting = selection.configurations.filter((c) => appliesTo(c, testCase));
  const inShare = (configuration: Configuration) =>
    selection.whole.includes(configuration) ||
    (selection.whole.length > 0 && checksCompilerOutput({ testCase, configuration })) ||
    draw('share', { testCase, configuration }) * 100 < shareOf(configuration, selection);
  // A refusal comes before code generation, so that one configuration shows it.
  const once = testCase.defect !== undefined || mustBeRefused(testCase);
  const tried = fitting.filter((configuration) => !excuse('skip', testCase, configuration));
  const chosen = once
    ? (tried.length > 0 ? tried : fitting).filter(inShare).slice(0, 1)
    : fitting.filter(inShare);
  // A case for Windows alone would otherwise hardly ever run.
  const hasWhole = fitting.some((configuration) => selection.whole.includes(configuration));
  return selection.whole.length > 0 && !hasWhole && chosen.length === 0
    ? fitting.slice(0, 1)
    : chosen;
}

// Few cases have threads, so a small share of them would be none.
function shareOf({ sanitizer, optimize }: Configuration, { share }: Selection): number {
  return sanitizer === 'thread' && !optimize ? 100 : share;
}

/** A number from 0 to below 1 that depends on nothing but the job's names. */
export function draw(purpose: string, { testCase, configuration }: Job): number {
  const key = `${purpose} ${jobKey(testCase.id, configuration.name)}`;
  return createHash('sha256').update(key).digest().readUInt32BE() / 2 ** 32;
}

/** The selection in words, for reports. */
export function describeSelection({ configurations, share, whole }: Selection): string {
  const full = configurations.filter((c) => share >= 100 || whole.includes(c));
  const rest = configurations.filter((c) => !full.includes(c));
  const names = (list: Configuration[]) => list.map((c) => c.name).join(', ');
  const threads = rest.some((c) => c.name === 'llvm-linux-tsan');
  return [
    full.length > 0 && `every case in ${names(full)}`,
    rest.length > 0 && `a fixed ${share}% of the cases in ${names(rest)}`,
    threads && 'every case with threads in llvm-linux-tsan',
  ]
    .filter(Boolean)
    .join('; ');
}
