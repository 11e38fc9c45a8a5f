#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { addBisectCommand } from './commands/bisect.ts';
import { addGenerateCommand } from './commands/generate.ts';
import { addLintCommand } from './commands/lint.ts';
import { addManualCommand } from './commands/manual.ts';
import { addMergeCommand } from './commands/merge.ts';
import { addNightlyCommand } from './commands/nightly.ts';
import { addReduceCommand } from './commands/reduce.ts';
import { addRunCommand } from './commands/run.ts';
import { HarnessError } from './project.ts';

const program = new Command('neat-conformance')
  .description('Judges a Neat compiler against the conformance suite.')
  .exitOverride();
addRunCommand(program);
addLintCommand(program);
addManualCommand(program);
addGenerateCommand(program);
addNightlyCommand(program);
addMergeCommand(program);
addReduceCommand(program);
addBisectCommand(program);

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', () => process.exit(141));

// Status 1 says that cases failed, so that a run which could not be made needs another.
program.parseAsync().catch((error: unknown) => {
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
  if (error instanceof CommanderError) return;
  const expected = error instanceof HarnessError || (error instanceof Error && 'syscall' in error);
  console.error(expected ? `error: ${error.message}` : error);
});
