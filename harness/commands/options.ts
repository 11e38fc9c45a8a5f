import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { builtCompiler, compilerFromCommand } from '../judge/compiler.ts';
import type { Setup } from '../judge/workshop.ts';
import { ownCorpus } from '../project.ts';
import { type FormatName, formats } from '../report/formats.ts';
import type { Shard } from '../run/plan.ts';

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function numberParser(what: string, fits: (value: number) => boolean): (text: string) => number {
  return (text) => {
    if (text.trim() === '' || !fits(Number(text))) throw new InvalidArgumentError(`Give ${what}.`);
    return Number(text);
  };
}

export const parseCount = numberParser('a whole number', (n) => Number.isSafeInteger(n) && n >= 0);
const parseWorkers = numberParser('1 to 1024', (n) => Number.isInteger(n) && n >= 1 && n <= 1024);
const parseSeconds = numberParser('seconds, up to a day', (n) => n > 0 && n <= 86_400);
const parsePercent = numberParser('a percentage from 0 to 100', (n) => n >= 0 && n <= 100);

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InvalidArgumentError('Write i/n, with i from 1 to n.');
  return { index, count };
}

export interface SetupOptions {
  readonly corpus: string;
  readonly compiler?: string;
  readonly compilerFiles?: readonly string[];
  readonly messages?: boolean;
  readonly flag?: readonly string[];
  readonly timeout: number;
  readonly compileTimeout: number;
}

export const defaultLimits = { timeout: 30, compileTimeout: 120 };

/** The options of every command that builds cases. */
export function addSetupOptions(command: Command): Command {
  const { timeout, compileTimeout } = defaultLimits;
  const corpus = new Option('--corpus <folder>', 'where the cases are');
  return command
    .addOption(corpus.argParser((path) => resolve(path)).default(ownCorpus, 'this suite'))
    .option('--compiler <command>', 'the Neat compiler to judge (default: the one built here)')
    .option('--compiler-files <path>', 'what --compiler consists of; allows caching', collect)
    .option('--messages', 'with --compiler: judge its errors and warnings word for word too')
    .option('--flag <flag>', 'one more flag for the compiler (repeatable)', collect)
    .option('--timeout <seconds>', 'time limit for a program', parseSeconds, timeout)
    .option('--compile-timeout <seconds>', 'time limit for a build', parseSeconds, compileTimeout);
}

export function setupFrom(options: SetupOptions): Setup {
  const { compiler, compilerFiles } = options;
  return {
    compiler:
      compiler === undefined ? builtCompiler() : compilerFromCommand(compiler, compilerFiles),
    judgesMessages: compiler === undefined || options.messages === true,
    extraFlags: options.flag ?? [],
    compileSeconds: options.compileTimeout,
    runSeconds: options.timeout,
  };
}

/** The words that give the same setup to another run. */
export function setupWords({
  compiler,
  messages,
  flag = [],
  timeout,
  compileTimeout,
}: SetupOptions): string[] {
  return [
    ...(compiler ? ['--compiler', compiler] : []),
    ...(messages ? ['--messages'] : []),
    ...flag.map((word) => `--flag=${word}`),
    ...(timeout === defaultLimits.timeout ? [] : [`--timeout=${timeout}`]),
    ...(compileTimeout === defaultLimits.compileTimeout
      ? []
      : [`--compile-timeout=${compileTimeout}`]),
  ];
}

export interface RunOptions extends SetupOptions {
  readonly config?: readonly string[];
  readonly share: number;
  readonly whole?: readonly string[];
  readonly shard?: Shard;
  readonly jobs: number;
  readonly retries?: number;
  readonly beyond: boolean;
  readonly cache: boolean;
  readonly batch?: boolean;
  readonly failFast?: boolean;
  readonly format: FormatName;
  readonly json?: string;
  readonly junit?: string;
}

export function addOutputOptions(command: Command): Command {
  const format = new Option('--format <name>', 'what to print');
  const terse = new Option('-t, --terse', 'one line for each failure, and no retries');
  return command
    .addOption(format.choices(Object.keys(formats)).default('text'))
    .addOption(terse.implies({ format: 'terse' }))
    .option('--json <file>', 'also write the report as JSON')
    .option('--junit <file>', 'also write the report as JUnit XML');
}

/** The options of every command that judges many cases. */
export function addRunOptions(command: Command): Command {
  return addOutputOptions(addSetupOptions(command))
    .option('-c, --config <names>', 'configurations: names, globs or `all` (repeatable)', collect)
    .option('--share <percent>', 'take a fixed share of the cases', parsePercent, 100)
    .option('--whole <names>', 'configurations that --share leaves whole', collect)
    .option('--shard <i/n>', 'take the i-th of n parts of the run', parseShard)
    .option('-j, --jobs <count>', 'cases at a time', parseWorkers, availableParallelism())
    .option('--retries <count>', 'further tries that expose a flaky case (default: 1)', parseCount)
    .option('--batch', 'build many cases into one executable (the default, but for --compiler)')
    .option('--no-batch', 'build every case alone')
    .option('--no-beyond', 'skip the cases that go beyond Neat 0.7')
    .option('--no-cache', 'run also what passed unchanged before (always so when CI is set)')
    .option('--fail-fast', 'stop at the first failure');
}
