/** Measures the programs in `programs/` against their twins in C++ and D. */

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Command } from 'commander';
import { contestants, programNames } from './contestants.ts';
import { type Costs, measure } from './measure.ts';
import { measures, tableFoot, tableHead, tableRow } from './ratios.ts';

const command = new Command('bench')
  .description('Measures Neat programs against their twins in C++ and D.')
  .argument('[filter]', 'only the programs whose name contains this')
  .option('--json <file>', 'also write the results as JSON')
  .option('--rounds <count>', 'runs of each executable, of which the best counts', Number, 5)
  .parse();
const { json, rounds } = command.opts<{ json?: string; rounds: number }>();
const [filter = ''] = command.args;
if (!Number.isInteger(rounds) || rounds < 1) command.error('error: --rounds takes a count from 1');

const programs = programNames.filter((program) => program.includes(filter));
if (programs.length === 0) {
  command.error(`error: no program matches \`${filter}\`; there are ${programNames.join(', ')}`);
}

const results = new Map<string, Costs>();
const scratch = mkdtempSync(join(tmpdir(), 'neat-bench-'));
console.log(tableHead);
for (const program of programs) {
  try {
    const costs = measure(program, contestants, rounds, scratch);
    results.set(program, costs);
    console.log(tableRow(program, costs));
  } catch (error) {
    console.error(`error: ${program}: ${error instanceof Error ? error.message : error}`);
    process.exitCode = 1;
  }
}
rmSync(scratch, { recursive: true });

// A mean that leaves out a failed program would pass for that of all.
if (results.size === programs.length) {
  console.log(tableFoot(results));
  if (json) {
    const record = { measures: measures(results), rounds, costs: Object.fromEntries(results) };
    mkdirSync(dirname(json), { recursive: true });
    writeFileSync(json, `${JSON.stringify(record, null, 2)}\n`);
  }
}
