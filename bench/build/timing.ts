// What the benchmarks of build time share. They take the arguments `[ROUNDS] [PART...]`.
// The two sides of each ratio take turns, and each figure is the median of its rounds.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { findProgram } from '../../compiler/system/processes.ts';
import { singleFile } from './programs.ts';

export const neat = fileURLToPath(new URL('../../dist/neat.cjs', import.meta.url));
export const clang = findProgram('clang-19') ?? 'clang';
const [rounds = '5', ...wanted] = process.argv.slice(2);
export const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'neat-bench-'));
const env = { ...process.env, NEAT_CACHE_DIR: path.join(folder, '.cache'), NEAT_CLANG: clang };

export function run(command: string, args: readonly string[] = [], more = {}): string {
  return execFileSync(command, args, { cwd: folder, env: { ...env, ...more }, encoding: 'utf8' });
}

/** Of all the finished descendants of this process. Linux counts in hundredths of a second. */
export function childMilliseconds(): number {
  const fields = fs.readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ');
  return (Number(fields[13]) + Number(fields[14])) * 10;
}

export function processorTime(command: string, args: readonly string[], more = {}): number {
  const before = childMilliseconds();
  run(command, args, more);
  return childMilliseconds() - before;
}

export function write(files: Iterable<readonly [string, string]>): void {
  for (const [name, text] of files) fs.writeFileSync(path.join(folder, name), text);
}

/** Differs in each round, so that no cached object can serve. */
export let salt = 100;

export function medians(round: () => number[]): number[] {
  const results = Array.from({ length: Number(rounds) }, () => {
    salt++;
    return round();
  });
  const middle = results.length >> 1;
  return results[0].map((_, at) => results.map((row) => row[at]).sort((a, b) => a - b)[middle]);
}

export function report(measure: string, top: number, bottom: number, unit = 'ms'): void {
  console.log(`| ${measure} | ${top} ${unit} | ${bottom} ${unit} | ${(top / bottom).toFixed(2)} |`);
}

/** Runs the wanted parts, on a cache that holds the runtime. */
export function measureParts(parts: Record<string, () => void>): void {
  try {
    write([['app.nt', singleFile('neat', 0, salt)]]);
    run(neat, ['app.nt']);
    console.log(
      `${os.cpus()[0]?.model}, ${os.availableParallelism()} cores, Node ${process.version}\n`,
    );
    console.log('| Measure | This | That | Ratio |\n|---|---|---|---|');
    for (const [name, part] of Object.entries(parts)) {
      if (wanted.length === 0 || wanted.includes(name)) part();
    }
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}
