import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { globSync } from 'glob';
import { type Case, isBeyond, mustBeRefused } from '../corpus/case.ts';
import { brokenConventions, namesItsCause } from '../corpus/conventions.ts';
import { findCases } from '../corpus/find.ts';
import { type Page, readManual, unknownSections, untestedSections } from '../corpus/manual.ts';
import { ownCorpus, ownManual } from '../project.ts';

interface LintOptions {
  readonly corpus: string;
  readonly manual: string;
  readonly strict?: boolean;
}

export function addLintCommand(program: Command): void {
  program
    .command('lint')
    .description('check headers, and list the sections of the manual that have no case')
    .argument('[cases...]', 'paths, folders, names or globs (default: all)')
    .option('--corpus <folder>', 'where the cases are', (path) => resolve(path), ownCorpus)
    .option('--manual <folder>', 'where the manual is', ownManual)
    .option('--strict', 'hold another corpus to the conventions of this one')
    .action(lint);
}

function lint(patterns: string[], options: LintOptions): void {
  const cases = findCases(options.corpus, patterns);
  const manual = readManual(options.manual);
  const whole = patterns.length === 0;
  const strict = options.strict ?? options.corpus === ownCorpus;
  const problems = [
    ...cases.flatMap((one) =>
      problemsOf(one, manual, strict).map((problem) => `${one.id}: ${problem}`),
    ),
    ...(whole ? orphans(options.corpus) : []),
  ];
  for (const problem of problems) console.log(problem);
  for (const section of whole ? untestedSections(manual, cases) : []) {
    console.log(`note: no case tests ${section}`);
  }
  const count = (fits: (testCase: Case) => boolean) => cases.filter(fits).length;
  console.log(
    `${cases.length} cases: ${count(mustBeRefused)} to be refused, of which ` +
      `${count(namesItsCause)} name the cause; ${count(isBeyond)} beyond Neat 0.7, ` +
      `${count((one) => !one.header.section)} without a section; ${problems.length} problems`,
  );
  process.exitCode = problems.length > 0 ? 1 : 0;
}

function problemsOf(testCase: Case, manual: readonly Page[], strict: boolean): string[] {
  if (testCase.defect) return [testCase.defect];
  return [
    ...unknownSections(manual, testCase).map((section) => `the manual has no section ${section}`),
    ...(strict ? brokenConventions(testCase) : []),
  ];
}

function orphans(corpus: string): string[] {
  return globSync('**/*.{out,err}', { cwd: corpus, ignore: '**/support/**' })
    .filter((file) => !existsSync(join(corpus, file.replace(/\.\w+$/, '.nt'))))
    .map((file) => `${file}: no case has this name`);
}
