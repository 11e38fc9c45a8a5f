import { cpSync, existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { type Case, readExpectation } from '../corpus/case.ts';
import { pickConfigurations } from '../corpus/configurations.ts';
import { headerText } from '../corpus/header.ts';
import { compilerFromCommand } from '../judge/compiler.ts';
import { Workshop } from '../judge/workshop.ts';
import { HarnessError } from '../project.ts';
import {
  type Behaviour,
  differ,
  type Implementation,
  normalEnding,
  observe,
} from '../shrink/behaviour.ts';
import { Reducer } from '../shrink/reducer.ts';
import { setupFrom } from './options.ts';
import {
  addSingleCase,
  type SingleCaseOptions,
  singleConfiguration,
  singleJob,
} from './single-case.ts';

interface Options extends SingleCaseOptions {
  readonly against?: string;
  readonly reference?: string;
  readonly out: string;
}

interface Witness extends Implementation {
  readonly behaviour: Behaviour;
}

export function addReduceCommand(program: Command): void {
  addSingleCase(program.command('reduce'))
    .description('shrink a failing program while it fails the same way')
    .option('--against <name>', 'a configuration that gets it right (default: search for one)')
    .option('--reference <command>', 'a compiler that gets it right')
    .option('--out <folder>', 'where to write the small case', 'reduced')
    // Shrinking makes endless loops all the time, and each costs the whole limit.
    .setOptionValueWithSource('timeout', 3, 'default')
    .action((pattern: string, options: Options) =>
      Workshop.open((w) => reduce(w, pattern, options)),
    );
}

async function reduce(workshop: Workshop, pattern: string, options: Options): Promise<void> {
  const { testCase, configuration } = singleJob(pattern, options);
  if (existsSync(options.out) && realpathSync(options.out) === realpathSync(testCase.folder)) {
    throw new HarnessError('--out is the folder of the case, which would be overwritten');
  }
  const failing = { setup: setupFrom(options), configuration };
  const subject = { ...failing, behaviour: await observe(workshop, failing, testCase) };
  const reference = await findReference(workshop, subject, testCase, options);
  if (!reference && subject.behaviour.ending === normalEnding) {
    throw new HarnessError(
      'the program ends normally, and nothing that it was compared with does otherwise; ' +
        'name a compiler that gets it right with --reference',
    );
  }
  const contrast = reference
    ? `; the reference in ${reference.configuration.name} differs (${reference.behaviour.ending})`
    : '';
  console.error(`Keeping: ${subject.behaviour.ending}${contrast}`);

  const header = headerText(testCase.source);
  const candidate = copyCase(testCase, join(workshop.scratch, 'candidate'));
  const result = copyCase(testCase, options.out);
  const save = (source: string, expected?: Buffer) => {
    writeFileSync(result.path, source);
    writeFileSync(join(result.folder, `${result.name}.out`), expected ?? '');
  };
  save(testCase.source, reference?.behaviour.output);
  let tries = 0;
  const stillFails = async (body: string) => {
    if (workshop.interrupted) return false;
    tries++;
    writeFileSync(candidate.path, header + body);
    const seen = await observe(workshop, subject, candidate);
    if (seen.ending !== subject.behaviour.ending) return false;
    const right = reference && (await observe(workshop, reference, candidate));
    if (right && (right.ending !== reference.behaviour.ending || !differ(seen, right)))
      return false;
    if (workshop.interrupted) return false;
    save(header + body, right?.output);
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${lineCount(header + body)} lines\r`);
    return true;
  };
  const small =
    header + (await new Reducer(testCase.source.slice(header.length), stillFails).reduce());
  const sizes = `${lineCount(testCase.source)} lines to ${lineCount(small)}`;
  console.log(`Reduced ${sizes} in ${tries} tries: ${result.path}`);
  if (workshop.interrupted) process.exitCode = 130;
}

function lineCount(source: string): number {
  return source.split('\n').filter((line) => line.trim()).length;
}

/** Shrinking changes the right output, so only another implementation can say what it is now. */
async function findReference(
  workshop: Workshop,
  subject: Witness,
  testCase: Case,
  { against, reference }: Options,
): Promise<Witness | undefined> {
  const compiler = reference ? compilerFromCommand(reference) : subject.setup.compiler;
  const setup = { ...subject.setup, compiler };
  const named = against ? singleConfiguration(against) : reference && subject.configuration;
  const expected = readExpectation(testCase, '.out');
  for (const configuration of named ? [named] : pickConfigurations(['llvm-linux', 'c-linux'])) {
    const behaviour = await observe(workshop, { setup, configuration }, testCase);
    const credible = named || (behaviour.output && (expected?.equals(behaviour.output) ?? true));
    if (credible && differ(behaviour, subject.behaviour))
      return { setup, configuration, behaviour };
  }
  if (named) throw new HarnessError('the reference treats the program in the same way');
  return undefined;
}

function copyCase(testCase: Case, folder: string): Case {
  mkdirSync(folder, { recursive: true });
  for (const input of ['support', ...(testCase.header['c-files'] ?? [])]) {
    const path = join(testCase.folder, input);
    if (existsSync(path)) cpSync(path, join(folder, input), { recursive: true });
  }
  return { ...testCase, folder, path: join(folder, `${testCase.name}.nt`) };
}
