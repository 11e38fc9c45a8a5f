// Runs each `unittest` block in a process of its own, so that a failure ends only that block.

import path from 'node:path';
import type { Program } from '../../check/typed/program.ts';
import { positionAt, type Span } from '../../source/file.ts';
import { refuse } from '../../system/failure.ts';
import { printOut } from '../../system/files.ts';
import type { Outcome, Steps } from '../../system/processes.ts';
import { settingsOf, type Target } from '../arguments/settings.ts';
import { commandFor, describeExit } from '../execute.ts';
import { testedPackages } from '../front-end.ts';
import { type Patched, patchExecutable } from '../rebuild/patch.ts';
import { type Order, recordKey } from '../rebuild/record.ts';
import { startWholeBuild } from '../rebuild/whole.ts';
import { exitStatus } from '../reporter.ts';
import type { Session } from '../session.ts';
import { fileInProject, wholeProject } from './subject.ts';

interface Block {
  /** What the test program knows it by. */
  readonly index: number;
  readonly place: string;
}

interface Test {
  readonly span: Span;
  readonly moduleName: string | undefined;
}

function testsOf({ unittests, modules }: Program): Test[] {
  const names = new Map(modules.map(({ file, name }) => [file, name]));
  return unittests.map(({ span }) => ({ span, moduleName: names.get(span.file) }));
}

function testsOfPatched({ record, order }: Patched): Test[] {
  return order.flatMap((id) => {
    const { path, text, module } = record.files[id];
    const file = { id, path, text };
    const spans = module?.tests.map(({ start, end }) => ({ file, start, end })) ?? [];
    return spans.map((span) => ({ span, moduleName: module?.name }));
  });
}

function matches(filter: string, { span, moduleName }: Test): boolean {
  const { file } = span;
  const [, name = filter, line] = /^(.*):(\d+)$/.exec(filter) ?? [];
  if (!file.path.includes(path.normalize(name)) && !moduleName?.includes(name)) return false;
  const [first, last] = [span.start, span.end].map((offset) => positionAt(file, offset).line);
  return line === undefined || (first <= Number(line) && Number(line) <= last);
}

function selectBlocks(tests: readonly Test[], filters: readonly string[]): Block[] {
  const blocks = tests.flatMap((test, index) => {
    const wanted = filters.length === 0 || filters.some((filter) => matches(filter, test));
    const { file, start } = test.span;
    return wanted ? [{ index, place: `${file.path}:${positionAt(file, start).line}` }] : [];
  });
  if (blocks.length === 0 && filters.length > 0) {
    refuse(`no unittest block matches \`${filters.join('` or `')}\``, 'see `neat unittest --help`');
  }
  return blocks;
}

function formatResult({ place }: Block, outcome: Outcome): string {
  if (outcome.status === 0) return `ok    ${place}\n`;
  const lines = [outcome.stdout.toString(), outcome.stderr].map((text) => text.trimEnd());
  if (outcome.status !== 1 || lines.join('') === '') lines.push(describeExit(outcome));
  return `FAIL  ${place}\n${lines.filter(Boolean).join('\n').replace(/^/gm, '      ')}\n`;
}

/** Blocks may share files or ports, so they run `width` at a time only on request. */
function* runBlocks(
  executable: string,
  target: Target,
  blocks: Block[],
  width: number,
): Steps<number> {
  let failed = 0;
  for (let at = 0; at < blocks.length; at += width) {
    const batch = blocks.slice(at, at + width);
    const outcomes = yield batch.map(({ index }) => commandFor(executable, [`${index}`], target));
    printOut(batch.map((block, index) => formatResult(block, outcomes[index])).join(''));
    failed += outcomes.filter(({ status }) => status !== 0).length;
  }
  return failed;
}

interface Prepared {
  readonly tests: readonly Test[];
  /** Gives the path of the executable. */
  build(): Promise<string>;
}

async function prepare(session: Session, order: Order): Promise<Prepared> {
  const { runner } = session;
  const key = recordKey(session, order);
  const patched = key && (await runner.perform(patchExecutable(session, order, key)));
  if (patched) return { tests: testsOfPatched(patched), build: async () => patched.executable };
  const { checked, steps } = startWholeBuild(session, order, key);
  return { tests: testsOf(checked.program), build: () => runner.perform(steps()) };
}

export async function unittest(session: Session, operands: readonly string[]): Promise<number> {
  const { args, runner } = session;
  const file = /^(.*\.nt)(:\d+)?$/.exec(operands[0] ?? '')?.[1];
  const filters = operands[0] === file ? operands.slice(1) : operands;
  const settings = settingsOf(args);
  const subject = file === undefined ? wholeProject(session) : fileInProject(session, [file]);
  const unittestPackages = testedPackages(
    subject,
    args.has('unittest') ? args.all('unittest') : [''],
  );
  const order = { subject, settings, entry: 'one-unittest', unittestPackages } as const;
  const { tests, build } = await prepare(session, order);
  const blocks = selectBlocks(tests, filters);
  let failed = 0;
  if (blocks.length > 0) {
    const executable = await build();
    const width = Math.max(1, Number(args.last('jobs') ?? 1));
    failed = await runner.perform(runBlocks(executable, settings.target, blocks, width));
    session.timings.finished('run');
  }
  printOut(`${blocks.length - failed} passed, ${failed} failed\n`);
  return failed === 0 ? exitStatus.success : exitStatus.failure;
}
