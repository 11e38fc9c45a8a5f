/** Builds one benchmark in every way, and measures the executables in turns. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execaSync } from 'execa';
import type { Contestant } from './contestants.ts';
import { buildOnce } from './executables.ts';

export interface Cost {
  /** User and system time together, of all threads. */
  readonly seconds: number;
  readonly elapsed: number;
  readonly kilobytes: number;
}

/** The least cost of each contestant, by its name. */
export type Costs = Readonly<Record<string, Cost>>;

/** A slow contestant sits out once it has had this many seconds for each round. */
const secondsPerRound = 0.5;

function stopwatch(): string {
  const folder = join(fileURLToPath(import.meta.url), '..');
  const source = 'stopwatch.c';
  return buildOnce(folder, [source], (executable) => ['gcc', '-O', source, '-o', executable]);
}

export function runOnce(
  command: readonly string[],
  scratch: string,
): Cost & { readonly output: string } {
  const record = join(scratch, 'time');
  const { stdout } = execaSync(stopwatch(), [record, ...command], { cwd: scratch });
  const [seconds, elapsed, kilobytes] = readFileSync(record, 'utf8').split(' ').map(Number);
  return { seconds, elapsed, kilobytes, output: stdout };
}

function leastOf(runs: readonly Cost[]): Cost {
  const least = (part: keyof Cost) => Math.min(...runs.map((run) => run[part]));
  return { seconds: least('seconds'), elapsed: least('elapsed'), kilobytes: least('kilobytes') };
}

export function measure(
  program: string,
  contestants: readonly Contestant[],
  rounds: number,
  scratch: string,
): Costs {
  const executables = new Map<Contestant['build'], string>();
  const entries = contestants.map(({ name, build, args = [] }) => {
    const executable = executables.get(build) ?? build(program, scratch);
    executables.set(build, executable);
    const runs: Cost[] = [];
    return { name, command: [executable, ...args], runs };
  });
  let expected: string | undefined;
  // Taking turns spreads a busy moment of the machine over all contestants.
  for (let round = 0; round < rounds; round++) {
    for (const { name, command, runs } of entries) {
      if (runs.reduce((sum, run) => sum + run.seconds, 0) > rounds * secondsPerRound) continue;
      const { output, ...cost } = runOnce(command, scratch);
      expected ??= output;
      if (output !== expected) {
        throw new Error(`${entries[0].name} prints\n${expected}\nbut ${name} prints\n${output}`);
      }
      runs.push(cost);
    }
  }
  return Object.fromEntries(entries.map(({ name, runs }) => [name, leastOf(runs)]));
}
