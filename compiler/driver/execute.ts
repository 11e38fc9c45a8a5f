// Running a program that has just been built.

import os from 'node:os';
import path from 'node:path';
import { refuse } from '../system/failure.ts';
import { printError } from '../system/files.ts';
import { type Command, findProgram, type Outcome, Runner } from '../system/processes.ts';
import type { Target } from './arguments/settings.ts';
import type { Session } from './session.ts';

export function commandFor(executable: string, args: readonly string[], target: Target): Command {
  const program = executable.includes(path.sep) ? executable : `./${executable}`;
  if (target.system === 'linux') return { program, args };
  const wine =
    findProgram('wine') ??
    findProgram('wine64') ??
    refuse('Wine is needed to run a Windows program', 'install it: `sudo apt install wine wine64`');
  const env = { WINEDEBUG: process.env.WINEDEBUG ?? '-all' };
  fixedAddresses ??= findFixedAddresses();
  const [first, ...rest] = [...fixedAddresses, wine, program, ...args];
  return { program: first, args: rest, env };
}

let fixedAddresses: readonly string[] | undefined;

/**
 * The words that turn address randomization off, where the system allows it. With it, the heap of
 * Wine's loader now and then covers an address that Windows needs, and Wine exits with 1.
 */
function findFixedAddresses(): string[] {
  const program = findProgram('setarch');
  if (program === undefined) return [];
  const args = ['x86_64', '-R'];
  const runner = new Runner({ verbose: false, jobs: 1 });
  const { status } = runner.runBlocking({ program, args: [...args, 'true'] });
  return status === 0 ? [program, ...args] : [];
}

/** As a shell gives it. */
export function statusOf({ status, signal }: Outcome): number {
  return status ?? 128 + (signal === null ? 0 : os.constants.signals[signal]);
}

export function describeExit({ status, signal }: Outcome): string {
  if (signal === null) return `Exit value ${status}`;
  return `Killed by ${os.constants.signals[signal]}: ${signal}`;
}

/** Runs it with the words after `--`, and gives the status to exit with. */
export async function execute(session: Session, executable: string, target: Target) {
  const command = commandFor(executable, session.args.extra, target);
  const outcome = await session.runner.runInForeground(command);
  session.timings.finished('run');
  if (outcome.status !== 0) printError(`${describeExit(outcome)}\n`);
  // Ctrl-C must also end `-loop`.
  if (outcome.signal === 'SIGINT') {
    session.dispose();
    process.kill(process.pid, 'SIGINT');
  }
  return statusOf(outcome);
}
