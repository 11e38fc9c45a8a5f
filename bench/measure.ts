/** Builds one benchmark in every way, and measures the executables in turns. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { type Contestant, programFolder } from './contestants.ts';

export interface Cost {
  /** User and system time together. */
  readonly seconds: number;
  readonly kilobytes: number;
}

/** The least cost of each contestant, by its name. */
export type Costs = Readonly<Record<string, Cost>>;

export function runOnce(
  command: readonly string[],
  scratch: string,
): Cost & { readonly output: string } {
  const record = join(scratch, 'time');
  const { stdout } = execaSync('time', ['-f', '%U %S %M', '-o', record, ...command], {
    cwd: scratch,
  });
  const [user, system, kilobytes] = readFileSync(record, 'utf8').split(' ').map(Number);
  return { seconds: user + system, kilobytes, output: stdout };
}

export function measure(
  program: string,
  contestants: readonly Contestant[],
  rounds: number,
  scratch: string,
): Costs {
  const entries = contestants.map((contestant) => {
    const executable = join(scratch, `${program}-${contestant.name}`);
    const [command, ...args] = contestant.build(program, executable);
    execaSync(command, args, { cwd: programFolder });
    return { name: contestant.name, executable, seconds: Infinity, kilobytes: Infinity };
  });
  let expected: string | undefined;
  // Taking turns spreads a busy moment of the machine over all contestants.
  for (let round = 0; round < rounds; round++) {
    for (const entry of entries) {
      const { seconds, kilobytes, output } = runOnce([entry.executable], scratch);
      expected ??= output;
      if (output !== expected) {
        const [first] = entries;
        throw new Error(`${first.name} prints\n${expected}\nbut ${entry.name} prints\n${output}`);
      }
      entry.seconds = Math.min(entry.seconds, seconds);
      entry.kilobytes = Math.min(entry.kilobytes, kilobytes);
    }
  }
  return Object.fromEntries(
    entries.map(({ name, seconds, kilobytes }) => [name, { seconds, kilobytes }]),
  );
}
