// From the words of the command line to an exit status.

import path from 'node:path';
import { generation } from '../check/core/host.ts';
import { refuse } from '../system/failure.ts';
import { isFile, printError, printOut, readBytes } from '../system/files.ts';
import { type CommandName, commandHelp, generalHelp, isCommandName } from './arguments/help.ts';
import { type Arguments, parseArguments, wordsOfIni } from './arguments/parse.ts';
import { WarningLevels } from './arguments/warnings.ts';
import { optionalPasses } from './back-end.ts';
import { build, check, compileFile, run } from './commands/build.ts';
import { runWithDeepStack } from './deep-stack.ts';
import { compilerVersion, type Installation, installationOf } from './installation.ts';
import { exitStatus, isStackOverflow, Reporter } from './reporter.ts';
import { Session } from './session.ts';
import { Timings } from './timings.ts';

/** `operands` are the words after the command's name. It gives the exit status. */
type Command = (session: Session, operands: readonly string[]) => number | Promise<number>;

// The rarer commands are loaded only when they are asked for.
const commands: Record<CommandName, () => Promise<Command>> = {
  build: async () => build,
  run: async () => run,
  check: async () => check,
  debug: async () => (await import('./commands/debug.ts')).debug,
  init: async () => (await import('./commands/init.ts')).init,
  unittest: async () => (await import('./commands/unittest.ts')).unittest,
  add: async () => (await import('./commands/dependencies.ts')).add,
  remove: async () => (await import('./commands/dependencies.ts')).remove,
  update: async () => (await import('./commands/update.ts')).update,
  fmt: async () => (await import('./commands/fmt.ts')).fmt,
  doc: async () => (await import('./commands/doc.ts')).doc,
  lsp: async () => (await import('./commands/lsp.ts')).lsp,
  doctor: async () => (await import('./commands/doctor.ts')).doctor,
};

function readArguments(words: readonly string[], installation: Installation): Arguments {
  const ini = path.join(installation.folder, 'neat.ini');
  const defaults = isFile(ini) ? wordsOfIni(new TextDecoder().decode(readBytes(ini))) : [];
  const args = parseArguments([...defaults, ...words]);
  if (args.has('watch') && !args.has('loop')) refuse('`-watch` makes no sense without `-loop`');
  if (args.extra.length > 0 && !args.has('run') && !['run', 'debug'].includes(args.positional[0])) {
    refuse('there are words after `--`, but no `-run` to pass them to');
  }
  return args;
}

/** The answer to a flag that only asks something. */
function answerQuery(args: Arguments): string | undefined {
  const [first, second] = args.positional;
  if (args.has('help') || first === 'help') {
    const topic = first === 'help' ? second : first;
    return isCommandName(topic) ? commandHelp(topic) : generalHelp();
  }
  if (args.has('print-generation')) return `${generation}\n`;
  if (args.has('list-passes')) return optionalPasses.map((name) => `${name}\n`).join('');
  return undefined;
}

async function runOnce(session: Session): Promise<number> {
  const { args, reporter, timings } = session;
  const [first, ...rest] = args.positional;
  try {
    const command = isCommandName(first) ? await commands[first]() : undefined;
    timings.finished('start-up');
    return await (command ? command(session, rest) : compileFile(session, args.positional));
  } catch (error) {
    if (isStackOverflow(error)) throw error;
    return reporter.reportThrown(error);
  } finally {
    session.dispose();
    await Promise.all(session.endings);
  }
}

async function dispatch(words: readonly string[], installation: Installation): Promise<number> {
  if (words.length === 1 && (words[0] === '--version' || words[0] === '-version')) {
    printOut(`neat ${compilerVersion}\n`);
    return exitStatus.success;
  }
  const args = readArguments(words, installation);
  const answer = answerQuery(args);
  if (answer !== undefined) {
    printOut(answer);
    return exitStatus.success;
  }
  if (args.positional.length === 0) {
    printError(generalHelp());
    return exitStatus.failure;
  }

  const reporter = new Reporter(
    args.last('diagnostics') === 'json',
    new WarningLevels(args.all('W')),
  );
  for (const warning of args.warnings) reporter.warn('command-line', warning);
  if (isCommandName(args.positional[0]) || args.has('compiler-version')) {
    const { handOver } = await import('./hand-over.ts');
    const status = await handOver(
      new Session(args, installation, reporter, new Timings('now')),
      words,
    );
    if (status !== undefined) return status;
  }
  for (let timings = new Timings('launch'); ; timings = new Timings('now')) {
    const session = new Session(args, installation, reporter, timings);
    const status = await runOnce(session);
    if (args.has('time')) printError(`Time of each stage:\n${timings.format()}`);
    if (args.has('cpr')) printOut(`Critical Path Report:\n${timings.format()}`);
    if (!args.has('loop')) return status;
    const { awaitNextRound } = await import('./loop.ts');
    if (!awaitNextRound(session)) return status;
  }
}

export async function main(words: readonly string[], executable: string): Promise<number> {
  try {
    return await dispatch(words, installationOf(executable)).catch((error) => {
      if (isStackOverflow(error)) return runWithDeepStack(words, executable);
      throw error;
    });
  } catch (error) {
    // The flags may not have been understood, yet an editor that asks for JSON must get it.
    const reporter = new Reporter(/(^| )--?diagnostics[= ]json( |$)/.test(words.join(' ')));
    return reporter.reportThrown(error);
  }
}
