/** Measures the library against Node's, and on ten times the input. */
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { execaSync } from 'execa';
import { inputs } from './inputs.ts';

interface Workload {
  readonly input: keyof typeof inputs;
  readonly task: string;
  readonly pattern?: string;
}

const search = (task: string, pattern: string): Workload => ({ input: 'log', task, pattern });
const json: Workload[] = ['fromJson', 'toJson'].map((task) => ({ input: 'json', task }));
const logLine = search('find', String.raw`(?m)^(\S+) (\S+) (\w+) ([\d.]+) (.*)$`);

const compared: readonly Workload[] = [
  ...json,
  search('find', 'ERROR'),
  search('find', '(?i)timeout'),
  search('find', 'Berlin|London|Grace|backend'),
  search('find', String.raw`\d{4}-\d{2}-\d{2}`),
  search('find', String.raw`(?:\d{1,3}\.){3}\d{1,3}`),
  search('find', String.raw`[\w.+-]+@[\w-]+\.[\w.]+`),
  search('find', String.raw`https?://[^\s/]+/\S*`),
  search('find', String.raw`\b\w+ing\b`),
  search('find', String.raw`\w+`),
  search('find', String.raw`(\w+)=(\d+)ms`),
  logLine,
  search('test', String.raw`(WARN|ERROR).*took=\d{4}ms$`),
  search('replace', String.raw`\d+`),
  search('split', String.raw`\s+`),
];

const scaled: readonly Workload[] = [
  ...json,
  { input: 'csv', task: 'fromCsv' },
  { input: 'csv', task: 'toCsv' },
  { input: 'log', task: 'base64' },
  logLine,
  search('replace', String.raw`\d+`),
  { input: 'letters', task: 'find', pattern: '(?:a+)+b|a' },
];

const command = new Command('library')
  .description("Measures the library against Node's, and on ten times the input.")
  .argument('[filter]', 'only the rows that contain this')
  .option('--rounds <count>', 'runs of each task, of which the best counts', Number, 5)
  .parse();
const { rounds } = command.opts<{ rounds: number }>();
const [filter = ''] = command.args;
if (!Number.isInteger(rounds) || rounds < 1) command.error('error: --rounds takes a count from 1');

const here = fileURLToPath(new URL('.', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'neat-bench-'));
const neat = [join(scratch, 'workloads')];
const node = [process.execPath, join(here, 'workloads.js')];

/** The least time of `count` runs in one process. */
function measure([program, ...words]: string[], row: Workload, scale: number, count: number) {
  const { input, task, pattern } = row;
  const file = join(scratch, `${input}-${scale}`);
  if (!existsSync(file)) writeFileSync(file, inputs[input](scale));
  const args = [...words, String(count), task, file, ...(pattern ? [pattern] : [])];
  const times = execaSync(program, args).stdout.split('\n').map(Number);
  const result = times.pop();
  return { milliseconds: Math.min(...times) * 1000, result };
}

/**
 * The times for ten times the input and for the input. Each run has a process of its own, or else
 * `malloc` would spare only the small ones their page faults. Ten small runs last as long as a
 * large one, so that a busy machine disturbs both alike.
 */
function largeAndSmall(row: Workload): number[] {
  const once = (scale: number) => measure(neat, row, scale, 1).milliseconds;
  const mean = () => Array.from({ length: 10 }, () => once(2) / 10).reduce((a, b) => a + b);
  const pairs = Array.from({ length: rounds }, () => [once(20), mean()]);
  return [0, 1].map((side) => Math.min(...pairs.map((pair) => pair[side])));
}

const title = ({ task, pattern }: Workload) => (pattern ? `${task} ${pattern}` : task);

function table(
  head: string[],
  rows: readonly Workload[],
  times: (row: Workload) => number[],
): void {
  const line = (name: string, cells: string[]) =>
    console.log(name.padEnd(46) + cells.map((cell) => cell.padStart(12)).join(''));
  line('', [...head, 'ratio']);
  for (const row of rows.filter((one) => title(one).includes(filter))) {
    const [first, second] = times(row);
    line(title(row), [first.toFixed(1), second.toFixed(1), (first / second).toFixed(2)]);
  }
}

try {
  const compiler = join(here, '../../dist/neat.cjs');
  execaSync(process.execPath, [compiler, '-O', 'workloads.nt', '-o', neat[0]], { cwd: here });
  table(['Neat, ms', 'Node, ms'], compared, (row) => {
    const [ours, theirs] = [neat, node].map((program) => measure(program, row, 10, rounds));
    if (ours.result !== theirs.result) {
      throw new Error(`${title(row)} gives ${ours.result}, but ${theirs.result} in Node`);
    }
    return [ours.milliseconds, theirs.milliseconds];
  });
  table(['10 times, ms', 'once, ms'], scaled, largeAndSmall);
} finally {
  rmSync(scratch, { recursive: true });
}
