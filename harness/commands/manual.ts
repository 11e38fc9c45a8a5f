import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import type { Case } from '../corpus/case.ts';
import { parsePage, readManual } from '../corpus/manual.ts';
import { writeExamples } from '../corpus/manual-examples.ts';
import { Workshop } from '../judge/workshop.ts';
import { HarnessError, ownManual } from '../project.ts';
import { planJobs } from '../run/plan.ts';
import { addRunOptions, type RunOptions } from './options.ts';
import { finishRun, judgeAll, selectionFrom } from './run.ts';

export function addManualCommand(program: Command): void {
  addRunOptions(program.command('manual'))
    .description("compile and run the manual's examples")
    .argument('[pages...]', 'pages or single examples, as in language/classes.md:40')
    .option('--manual <folder>', 'where the manual is', ownManual)
    .action(runExamples);
}

async function runExamples(names: string[], options: RunOptions & { manual: string }) {
  const pages = readManual(options.manual);
  const readme = join(options.manual, '..', 'README.md');
  if (options.manual === ownManual && existsSync(readme)) {
    pages.push(parsePage('../README', readFileSync(readme, 'utf8')));
  }
  const wanted = names.map((name) => name.replace(/^docs\//, ''));
  const report = await Workshop.open((workshop) => {
    const examples = pages
      .flatMap((page) => writeExamples(page, join(workshop.scratch, 'manual', 'docs')))
      .filter(({ id }) => names.length === 0 || wanted.some((name) => picks(name, id)));
    if (examples.length === 0) throw new HarnessError('there is no such example in the manual');
    const jobs = planJobs(examples, selectionFrom(options, 'llvm-linux'));
    // An example may import the ones before it, which the cache knows nothing of.
    const uncached = { ...options, cache: false };
    const naming = (cases: readonly Case[]) => ['manual', ...cases.map(({ id }) => id)];
    return judgeAll(workshop, jobs, "the manual's examples", uncached, naming);
  });
  finishRun(report, options);
}

function picks(name: string, id: string): boolean {
  return name.includes(':') ? id === name : id.startsWith(name);
}
