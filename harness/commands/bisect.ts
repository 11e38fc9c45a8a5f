import type { Command } from 'commander';
import { judgeAttempt } from '../judge/judge.ts';
import { isFailure } from '../judge/verdict.ts';
import { splitWords } from '../judge/words.ts';
import { type Job, Workshop } from '../judge/workshop.ts';
import { HarnessError } from '../project.ts';
import { type CommitRange, findCommit, untestable } from '../shrink/commit-search.ts';
import { findPass } from '../shrink/pass-search.ts';
import { collect, setupFrom, setupWords } from './options.ts';
import { addSingleCase, type SingleCaseOptions, singleJob } from './single-case.ts';

interface StepOptions extends SingleCaseOptions {
  readonly build?: readonly string[];
}

export function addBisectCommand(program: Command): void {
  const bisect = program.command('bisect').description('find what broke a case');
  addSingleCase(bisect.command('pass'), 'llvm-linux-O')
    .description("find the optimization pass, the compiler's own or LLVM's")
    .action(bisectPasses);
  addBuildOption(addSingleCase(bisect.command('commit')))
    .description('find the commit, with `git bisect run` in a clone')
    .requiredOption('--good <revision>', 'a commit at which the case passes')
    .option('--bad <revision>', 'a commit at which it fails', 'HEAD')
    .option('--repository <folder>', "the root of the compiler's checkout", '.')
    .action(bisectCommits);
  addBuildOption(addSingleCase(bisect.command('step')))
    .description('build the current folder and judge a case, with the statuses of `git bisect run`')
    .action(judgeCheckout);
}

function addBuildOption(command: Command): Command {
  const help = 'builds the compiler (repeatable; default: npm run build)';
  return command.option('--build <command>', help, collect);
}

function validJob(pattern: string, options: SingleCaseOptions): Job {
  const job = singleJob(pattern, options);
  if (job.testCase.defect) throw new HarnessError(`${pattern}: ${job.testCase.defect}`);
  return job;
}

async function bisectPasses(pattern: string, options: SingleCaseOptions): Promise<void> {
  const job = validJob(pattern, options);
  console.log(await Workshop.open((workshop) => findPass(workshop, setupFrom(options), job)));
}

async function bisectCommits(pattern: string, options: StepOptions & CommitRange): Promise<void> {
  const { testCase, configuration } = validJob(pattern, options);
  const step = [
    process.execPath,
    ...process.execArgv,
    process.argv[1],
    'bisect',
    'step',
    testCase.path,
    '--corpus',
    options.corpus,
    '--config',
    configuration.name,
    ...setupWords(options),
    ...(options.build ?? []).map((command) => `--build=${command}`),
  ];
  console.log(await Workshop.open((workshop) => findCommit(workshop, options, step)));
}

async function judgeCheckout(pattern: string, options: StepOptions): Promise<void> {
  const job = validJob(pattern, options);
  process.exitCode = await Workshop.open(async (workshop) => {
    for (const line of options.build ?? ['npm run build']) {
      const build = { command: splitWords(line), cwd: process.cwd(), seconds: 3600 };
      const { status, stderr } = await workshop.supervisor.run(build);
      if (status === 0) continue;
      console.log(`\`${line}\` failed\n${stderr.subarray(-2000)}`);
      return workshop.interrupted ? 130 : untestable;
    }
    const setup = setupFrom({ compiler: 'dist/neat.cjs', messages: !options.compiler, ...options });
    const judgement = await workshop.attempt(setup, job, judgeAttempt);
    console.log(judgement.verdict, judgement.summary ?? '');
    return workshop.interrupted ? 130 : Number(isFailure(judgement));
  });
}
