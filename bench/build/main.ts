// Measures build time: `node --import tsx bench/build/main.ts [ROUNDS] [PART...]`.
// The two sides of each ratio take turns, and each figure is the median of its rounds.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { findProgram } from '../../compiler/system/processes.ts';
import { project, singleFile } from './programs.ts';

const neat = fileURLToPath(new URL('../../dist/neat.cjs', import.meta.url));
const clang = findProgram('clang-19') ?? 'clang';
const [rounds = '5', ...wanted] = process.argv.slice(2);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'neat-bench-'));
const env = { ...process.env, NEAT_CACHE_DIR: path.join(folder, '.cache'), NEAT_CLANG: clang };

function run(command: string, args: readonly string[] = [], more = {}): string {
  return execFileSync(command, args, { cwd: folder, env: { ...env, ...more }, encoding: 'utf8' });
}

/** Of all the finished descendants of this process. Linux counts in hundredths of a second. */
function childMilliseconds(): number {
  const fields = fs.readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ');
  return (Number(fields[13]) + Number(fields[14])) * 10;
}

function processorTime(command: string, args: readonly string[]): number {
  const before = childMilliseconds();
  run(command, args);
  return childMilliseconds() - before;
}

function write(files: Iterable<readonly [string, string]>): void {
  for (const [name, text] of files) fs.writeFileSync(path.join(folder, name), text);
}

let salt = 100;

function medians(round: () => number[]): number[] {
  const results = Array.from({ length: Number(rounds) }, () => {
    salt++;
    return round();
  });
  const middle = results.length >> 1;
  return results[0].map((_, at) => results.map((row) => row[at]).sort((a, b) => a - b)[middle]);
}

function report(measure: string, top: number, bottom: number, unit = 'ms'): void {
  console.log(`| ${measure} | ${top} ${unit} | ${bottom} ${unit} | ${(top / bottom).toFixed(2)} |`);
}

function debugBuilds(): void {
  for (const lines of [0, 2000, 20_000]) {
    const [ours, theirs] = medians(() => {
      write([
        ['app.nt', singleFile('neat', lines, salt)],
        ['twin.c', singleFile('c', lines, salt)],
      ]);
      const times = [processorTime(neat, ['app.nt']), processorTime(clang, ['-O0', 'twin.c'])];
      if (run('./app') !== run('./a.out')) throw new Error('the twins print different results');
      return times;
    });
    report(`${lines ? `${lines} lines` : 'hello world'}, against clang -O0`, ours, theirs);
  }
}

function rebuild(): void {
  const [again, full] = medians(() => {
    const files = project(50, 20_000, salt);
    write(files);
    const whole = processorTime(neat, ['app.nt']);
    const edited = files
      .get('part25.nt')
      ?.replace('count += 1;', 'count += 1;\n        count %= 90;');
    write([['part25.nt', edited ?? '']]);
    return [processorTime(neat, ['app.nt']), whole];
  });
  report('rebuild after one edit, against the full build', again, full);
}

function check(): void {
  const hook = path.join(folder, 'peak.cjs');
  const peak = 'process.resourceUsage().maxRSS >> 10';
  write([
    [
      'peak.cjs',
      `process.on('exit', () => fs.writeSync(1, String(${peak})));\nconst fs = require('fs');`,
    ],
  ]);
  const measure = (lines: number) => {
    write(project(lines / 400, lines, salt));
    const [before, start] = [childMilliseconds(), Date.now()];
    const memory = run(neat, ['check', 'app.nt'], {
      NODE_OPTIONS: `--require=${JSON.stringify(hook)}`,
    });
    return [childMilliseconds() - before, Date.now() - start, Number(memory)];
  };
  const [time, , memory, largeTime, largeElapsed, largeMemory] = medians(() => [
    ...measure(20_000),
    ...measure(200_000),
  ]);
  report('check of 200000 lines, against 20000', largeTime, time);
  report('its peak memory', largeMemory, memory, 'MB');
  const rate = (milliseconds: number) => Math.round(200_000_000 / milliseconds);
  console.log(
    `\ncheck: ${rate(largeTime)} lines a second of processor time, ${rate(largeElapsed)} elapsed`,
  );
}

try {
  write([['app.nt', singleFile('neat', 0, salt)]]);
  run(neat, ['app.nt']);
  console.log(
    `${os.cpus()[0]?.model}, ${os.availableParallelism()} cores, Node ${process.version}\n`,
  );
  console.log('| Measure | This | That | Ratio |\n|---|---|---|---|');
  for (const [name, part] of Object.entries({ debug: debugBuilds, rebuild, check })) {
    if (wanted.length === 0 || wanted.includes(name)) part();
  }
} finally {
  fs.rmSync(folder, { recursive: true });
}
