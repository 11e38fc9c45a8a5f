/** Measures two builds of the compiler in turns, such as a change and the commit before it. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { project } from './build/programs.ts';
import { neatWith, ownCompiler, programNames } from './contestants.ts';
import { measure, runOnce } from './measure.ts';

const command = new Command('compare')
  .description('Measures this compiler against another build of it.')
  .argument('<before>', 'the dist/neat.cjs to compare with')
  .argument('[after]', 'the one to measure', ownCompiler)
  .option('--only <part>', '`check` or `programs`')
  .option('--rounds <count>', 'runs of each, of which the best counts', Number, 5)
  .parse();
const { only, rounds } = command.opts<{ only?: string; rounds: number }>();
if (!Number.isInteger(rounds) || rounds < 1) command.error('error: --rounds takes a count from 1');
if (only && only !== 'check' && only !== 'programs')
  command.error(`error: there is no part \`${only}\``);
const compilers = command.processedArgs.map((path: string) => resolve(path));
const scratch = mkdtempSync(join(tmpdir(), 'neat-bench-'));

function printRow(name: string, [before, after]: readonly number[]): number {
  const ratio = after / before;
  console.log(`| ${name} | ${before.toFixed(3)} s | ${after.toFixed(3)} s | ${ratio.toFixed(2)} |`);
  return ratio;
}

function compareChecking(): void {
  for (const [name, text] of project(250, 100_000, 100)) writeFileSync(join(scratch, name), text);
  const least = compilers.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    for (const [index, compiler] of compilers.entries()) {
      const { seconds } = runOnce([compiler, 'check', 'app.nt'], scratch);
      least[index] = Math.min(least[index], seconds);
    }
  }
  printRow('`neat check` of 100,000 lines', least);
}

function comparePrograms(): void {
  const contestants = compilers.map((compiler, index) =>
    neatWith(compiler, `compiler${index}`, '-O', '-release'),
  );
  let product = 1;
  for (const program of programNames) {
    const costs = measure(program, contestants, rounds, scratch);
    product *= printRow(
      program,
      contestants.map(({ name }) => costs[name].seconds),
    );
  }
  console.log(
    `| geometric mean of the programs | | | ${(product ** (1 / programNames.length)).toFixed(3)} |`,
  );
}

try {
  console.log('| Processor time | Before | After | Ratio |\n|---|---:|---:|---:|');
  if (only !== 'programs') compareChecking();
  if (only !== 'check') comparePrograms();
} finally {
  rmSync(scratch, { recursive: true });
}
