// Starting other programs. Nothing here uses a shell. This is plain `child_process` because loading
// execa takes longer than compiling a small program.

import { type ChildProcess, type StdioOptions, spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describeSystemError, refuse } from './failure.ts';
import { isFile, printError, printOut } from './files.ts';

export interface Command {
  readonly program: string;
  readonly args: readonly string[];
  readonly input?: string | Uint8Array;
  readonly cwd?: string;
  /** Changes to our own environment; `undefined` removes a variable. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Which streams are the user's own, and so are not captured. */
  readonly shares?: 'all' | 'stderr';
}

export interface Outcome {
  /** Null if a signal ended the process. */
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly stdout: Buffer;
  readonly stderr: string;
}

/**
 * Work that needs other programs. It yields commands that are independent of each other and gets
 * their outcomes, so the same code serves a parallel build and a blocking one inside the parser.
 */
export type Steps<T> = Generator<readonly Command[], T, readonly Outcome[]>;

export function* step(command: Command): Steps<Outcome> {
  const [outcome] = yield [command];
  if (outcome === undefined) throw new Error('a command has no outcome');
  return outcome;
}

function isExecutable(file: string): boolean {
  if (!isFile(file)) return false;
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function findProgram(name: string): string | undefined {
  if (name.includes('/')) return isExecutable(name) ? path.resolve(name) : undefined;
  const folders = (process.env.PATH ?? '').split(path.delimiter).filter(Boolean);
  return folders.map((folder) => path.resolve(folder, name)).find(isExecutable);
}

/** For people to read and to paste into a shell. */
export function formatCommand({ program, args }: Command): string {
  const quote = (word: string) =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
  return [program, ...args].map(quote).join(' ');
}

/**
 * With huge pages for its heap, clang needs a third of the page faults and the linker half. LLVM
 * frees and allocates thousands of small blocks for each function, which a longer cache serves faster.
 * A C library without these settings ignores them, and the user's own come last, so they win.
 */
function toolEnvironment(): NodeJS.ProcessEnv {
  const tunables = [
    'glibc.malloc.hugetlb=1',
    'glibc.malloc.tcache_count=200',
    process.env.GLIBC_TUNABLES,
  ];
  return { ...process.env, GLIBC_TUNABLES: tunables.filter(Boolean).join(':') };
}

function spawnOptions({ cwd, env, input, shares }: Command) {
  const stdin = input === undefined ? 'ignore' : 'pipe';
  const stdio: StdioOptions =
    shares === 'all' ? 'inherit' : [stdin, 'pipe', shares === 'stderr' ? 'inherit' : 'pipe'];
  return { cwd, env: { ...(shares ? process.env : toolEnvironment()), ...env }, stdio };
}

function cannotStart(command: Command, error: unknown): never {
  return refuse(`cannot run \`${command.program}\`: ${describeSystemError(error)}`);
}

const stopSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface RunnerOptions {
  /** Print each command. */
  readonly verbose: boolean;
  readonly jobs: number;
  /** Called before a signal ends this process. */
  readonly cleanUp?: () => void;
}

export class Runner {
  private readonly options: RunnerOptions;
  private readonly children = new Set<ChildProcess>();

  constructor(options: RunnerOptions) {
    this.options = options;
  }

  runBlocking(command: Command): Outcome {
    this.echo(command);
    const options = { ...spawnOptions(command), input: command.input, maxBuffer: Infinity };
    const { error, status, signal, stdout, stderr } = spawnSync(
      command.program,
      command.args,
      options,
    );
    if (status === null && signal === null) cannotStart(command, error);
    return { status, signal, stdout: stdout ?? Buffer.alloc(0), stderr: String(stderr ?? '') };
  }

  performBlocking<T>(steps: Steps<T>): T {
    let next = steps.next();
    while (!next.done) next = steps.next(next.value.map((command) => this.runBlocking(command)));
    return next.value;
  }

  /** A signal meanwhile stops the children, cleans up and then ends this process. */
  async perform<T>(steps: Steps<T>): Promise<T> {
    const stopListening = () => {
      for (const signal of stopSignals) process.off(signal, interrupt);
    };
    const interrupt = (signal: NodeJS.Signals) => {
      stopListening();
      for (const child of this.children) child.kill(signal);
      this.options.cleanUp?.();
      printError('interrupted\n');
      process.kill(process.pid, signal);
    };
    for (const signal of stopSignals) process.on(signal, interrupt);
    try {
      let next = steps.next();
      while (!next.done) next = steps.next(await this.runAll(next.value));
      return next.value;
    } finally {
      stopListening();
    }
  }

  /** Hands the terminal to a program, which decides for itself what a signal means. */
  async runInForeground(command: Command): Promise<Outcome> {
    const relay = (signal: NodeJS.Signals) => {
      // Ctrl-C has gone to the whole process group already.
      if (signal !== 'SIGINT') for (const child of this.children) child.kill(signal);
    };
    for (const signal of stopSignals) process.on(signal, relay);
    try {
      return await this.run({ ...command, shares: 'all' });
    } finally {
      for (const signal of stopSignals) process.off(signal, relay);
    }
  }

  private async runAll(commands: readonly Command[]): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    const queue = commands.entries();
    const work = async () => {
      for (const [index, command] of queue) outcomes[index] = await this.run(command);
    };
    await Promise.all(Array.from({ length: Math.min(this.options.jobs, commands.length) }, work));
    return outcomes;
  }

  private run(command: Command): Promise<Outcome> {
    this.echo(command);
    const running = new Promise<Outcome>((resolve, reject) => {
      const child = spawn(command.program, command.args, spawnOptions(command));
      const stdout: Buffer[] = [];
      const stderr: Buffer[] = [];
      this.children.add(child);
      child.stdout?.on('data', (chunk) => stdout.push(chunk));
      child.stderr?.on('data', (chunk) => stderr.push(chunk));
      // A child that stops reading has failed, and its outcome says why.
      child.stdin?.on('error', () => {}).end(command.input);
      child.on('error', reject).on('close', (status, signal) => {
        this.children.delete(child);
        resolve({
          status,
          signal,
          stdout: Buffer.concat(stdout),
          stderr: Buffer.concat(stderr).toString(),
        });
      });
    });
    return running.catch((error) => cannotStart(command, error));
  }

  private echo(command: Command): void {
    if (this.options.verbose) printOut(`$ ${formatCommand(command)}\n`);
  }
}
