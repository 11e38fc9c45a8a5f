/** Measures the programs in `programs/` against their twins in C++, Rust and D. */

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { contestants, hasShares, programNames, serial } from './contestants.ts';
import { type Costs, measure } from './measure.ts';
import { comparisonsAmong, measures, tableFoot, tableHead, tableRow } from './ratios.ts';

const names = contestants.map(({ name }) => name);
const command = new Command('bench')
  .description('Measures Neat programs against their twins in C++, Rust and D.')
  .argument('[filters...]', 'only the programs whose name contains one of these')
  .option('--json <file>', 'also write the results as JSON')
  .option('--only <contestants>', 'those to compare, with commas between', names.join())
  .option('--rounds <count>', 'runs of each executable, of which the best counts', Number, 5)
  .parse();
const { json, only, rounds } = command.opts<{ json?: string; only: string; rounds: number }>();
const filters = command.args.length > 0 ? command.args : [''];
if (!Number.isInteger(rounds) || rounds < 1) command.error('error: --rounds takes a count from 1');

const programs = programNames.filter((program) => filters.some((part) => program.includes(part)));
for (const filter of filters) {
  if (programs.some((program) => program.includes(filter))) continue;
  command.error(`error: no program matches \`${filter}\`; there are ${programNames.join(', ')}`);
}

const wanted = only.split(',');
for (const name of wanted) {
  if (names.includes(name)) continue;
  command.error(`error: there is no contestant \`${name}\`; there are ${names.join(', ')}`);
}
const chosen = contestants.filter(({ name }) => wanted.includes(name));
const columns = comparisonsAmong(chosen);
if (columns.length === 0) command.error('error: --only needs a pair, such as release,C++');

const results = new Map<string, Costs>();
const scratch = mkdtempSync(join(tmpdir(), 'neat-bench-'));
console.log(tableHead(columns));
for (const program of programs) {
  try {
    const entered = chosen.filter((contestant) => contestant !== serial || hasShares(program));
    const costs = measure(program, entered, rounds, scratch);
    results.set(program, costs);
    console.log(tableRow(columns, program, costs));
  } catch (error) {
    console.error(`error: ${program}: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}
rmSync(scratch, { recursive: true });

// A mean that leaves out a failed program would pass for that of all.
if (results.size === programs.length) {
  console.log(tableFoot(columns, results));
  if (json) {
    const record = { measures: measures(results), rounds, costs: Object.fromEntries(results) };
    mkdirSync(dirname(json), { recursive: true });
    writeFileSync(json, `${JSON.stringify(record, null, 2)}\n`);
  }
}
