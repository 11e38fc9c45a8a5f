// `make coverage`: which lines of the compiler's stages the conformance cases reach.
// docs/coverage.md has the method.

import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Command, InvalidArgumentError } from 'commander';
import { globSync } from 'glob';
import { projectRoot } from '../../../harness/project.ts';
import { type Coverage, coverageHeads, coverageRow } from '../../../harness/report/coverage.ts';
import type { Lines, Reach } from './lines.ts';
import { type Measurement, measure } from './measure.ts';

const stages = ['syntax', 'check', 'lower', 'ir', 'backend'];

interface Options {
  readonly jobs: number;
  readonly least: number;
  readonly list?: boolean;
  readonly json?: string;
}

function sourcesOf(stage: string): string[] {
  const options = { cwd: join(projectRoot, 'compiler', stage), ignore: '**/tests/**' };
  return globSync('**/*.ts', { ...options, absolute: true }).sort();
}

async function measureCorpus(patterns: readonly string[], jobs: number): Promise<Measurement> {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'neat-coverage-')));
  const program = join(projectRoot, 'compiler', 'tests', 'coverage', 'compile-cases.ts');
  // The harness finds the project from where its bundle lies.
  const harness = pathToFileURL(join(projectRoot, 'dist', 'neat-conformance.js'));
  try {
    return await measure({
      files: [program, ...stages.flatMap(sourcesOf)],
      runs: Array.from({ length: jobs }, (_, part) => [`${part}`, `${jobs}`, ...patterns]),
      scratch,
      // A macro that comes from the cache is not compiled, and so reaches nothing.
      environment: { NEAT_CACHE_DIR: process.env.NEAT_CACHE_DIR ?? join(scratch, 'cache') },
      define: { 'import.meta.url': JSON.stringify(harness) },
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function count(name: string, files: readonly string[], lines: Lines): Coverage {
  const all = files.flatMap((file) => [...(lines.get(file)?.values() ?? [])]);
  const those = (reach: Reach) => all.filter((one) => one === reach).length;
  return {
    name,
    lines: all.length,
    reached: all.length - those('missed'),
    wholly: those('wholly'),
  };
}

function printGaps(files: readonly string[], lines: Lines): void {
  for (const file of files) {
    for (const [index, text] of readFileSync(file, 'utf8').split('\n').entries()) {
      const reach = lines.get(file)?.get(index + 1);
      if (reach === undefined || reach === 'wholly') continue;
      console.log(`${relative(projectRoot, file)}:${index + 1}: ${reach}: ${text.trim()}`);
    }
  }
}

function printTable(coverage: readonly Coverage[]): void {
  for (const [name, ...cells] of [coverageHeads, ...coverage.map(coverageRow)]) {
    console.log(name.padEnd(8) + cells.map((cell) => cell.padStart(9)).join(''));
  }
}

async function main(patterns: string[], options: Options): Promise<void> {
  if (options.json) rmSync(options.json, { force: true });
  const { lines, failures } = await measureCorpus(patterns, options.jobs);
  const files = stages.flatMap(sourcesOf);
  const total = count('all', files, lines);
  const coverage = [...stages.map((stage) => count(stage, sourcesOf(stage), lines)), total];
  if (options.list) printGaps(files, lines);
  printTable(coverage);
  // Counts from a run that broke off would mislead.
  if (options.json && failures.length === 0) {
    mkdirSync(dirname(options.json), { recursive: true });
    writeFileSync(options.json, `${JSON.stringify({ coverage }, null, 1)}\n`);
  }
  const isEnough = 100 * total.reached >= options.least * total.lines;
  if (!isEnough) console.error(`The cases reach less than ${options.least}% of the lines.`);
  for (const failure of failures) console.error(failure);
  process.exitCode = isEnough && failures.length === 0 ? 0 : 1;
}

function numberLike(pattern: RegExp, what: string): (text: string) => number {
  return (text) => {
    if (!pattern.test(text)) throw new InvalidArgumentError(`It must be ${what}.`);
    return Number(text);
  };
}

await new Command('coverage')
  .description("measure which lines of the compiler's stages the conformance cases reach")
  .argument('[cases...]', 'folders, names or globs (default: all)')
  .option(
    '-j, --jobs <count>',
    'how many processes share the cases',
    numberLike(/^[1-9]\d*$/, 'a positive whole number'),
    Math.min(4, availableParallelism()),
  )
  .option('--least <percent>', 'fail below this share', numberLike(/^\d+(\.\d+)?$/, 'a number'), 0)
  .option('--list', 'print each line that was missed, or reached only partly')
  .option('--json <file>', 'write the counts, for the nightly report')
  .action(main)
  .parseAsync();
