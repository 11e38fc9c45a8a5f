import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import type { Case } from '../corpus/case.ts';
import { findCases } from '../corpus/find.ts';
import { writePrograms } from '../generate/programs.ts';
import { Workshop } from '../judge/workshop.ts';
import { HarnessError } from '../project.ts';
import { describeSelection, planJobs } from '../run/plan.ts';
import { addRunOptions, parseCount, type RunOptions } from './options.ts';
import { finishRun, judgeAll, selectionFrom } from './run.ts';

export interface Seeds {
  readonly seed: number;
  readonly count: number;
}

export function addSeedOptions(command: Command, count: number): Command {
  return command
    .option('--seed <number>', 'the seed of the first generated program', parseCount, 1)
    .option('--count <number>', 'how many programs to generate', parseCount, count);
}

export function addGenerateCommand(program: Command): void {
  addSeedOptions(addRunOptions(program.command('generate')), 20)
    .description('judge random programs whose output the generator has worked out')
    .option('--out <folder>', 'write the programs there as cases, instead of judging them')
    .action(generate);
}

async function generate(options: RunOptions & Seeds & { out?: string }): Promise<void> {
  if (options.count === 0) throw new HarnessError('--count must be at least 1');
  if (options.out) {
    mkdirSync(options.out, { recursive: true });
    return writePrograms(options.out, options.seed, options.count);
  }
  const selection = selectionFrom(options, 'all');
  const scope = `${describeSelection(selection)} (${describeSeeds(options)})`;
  const report = await Workshop.open((workshop) => {
    const jobs = planJobs(generatedCases(workshop, options), selection);
    return judgeAll(workshop, jobs, scope, { ...options, cache: false }, generatingWords);
  });
  finishRun(report, options);
}

export function generatedCases({ scratch }: Workshop, { seed, count }: Seeds): Case[] {
  if (count === 0) return [];
  const corpus = join(scratch, 'corpus');
  mkdirSync(join(corpus, 'generated'), { recursive: true });
  writePrograms(join(corpus, 'generated'), seed, count);
  return findCases(corpus).sort((a, b) => a.name.length - b.name.length);
}

export function describeSeeds({ seed, count }: Seeds): string {
  return count > 0 ? `${count} generated programs from seed ${seed}` : 'no generated programs';
}

/** The words that make and judge generated cases again. */
export function generatingWords(cases: readonly Case[]): string[] {
  const seeds = cases.map(({ name }) => Number(name.replace(/\D/g, '')));
  const [first, last] = [Math.min(...seeds), Math.max(...seeds)];
  return ['generate', `--seed=${first}`, `--count=${last - first + 1}`];
}
