// `npm test`: every unit test file, the manual's examples and the conformance suite, under tap.
//
// The files are started here and not by tap's own runner, which loads its instrumentation into
// every descendant process, and so into each of the thousands of compiler runs.
import { writeSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { execa } from 'execa';
import { globSync } from 'glob';
import tap, { type Test } from 'tap';
import { Parser, type Result } from 'tap-parser';
import { coveringConfigurations } from '../corpus/configurations.ts';
import { projectRoot } from '../project.ts';
import { describeTally } from '../report/report.ts';
import { defaultShare, matrixOptions } from './matrix.ts';

const { values, positionals } = parseArgs({
  options: { share: { type: 'string', default: defaultShare }, quick: { type: 'boolean' } },
  allowPositionals: true,
});
const totals = { passed: 0, failed: 0, skipped: 0, knownFailures: 0 };
const minutes = 60_000;

/** Runs a program that prints TAP, and repeats its failures and a count of the rest. */
async function relay(t: Test, args: readonly string[], timeout: number): Promise<void> {
  const { stdout, shortMessage } = await execa(process.execPath, args, {
    cwd: projectRoot,
    env: { TAP_TIMEOUT: String(timeout / 1000) },
    stdin: 'ignore',
    stderr: 'inherit',
    reject: false,
    timeout,
  });
  const counts = { passed: 0, failed: 0, skipped: 0, knownFailures: 0 };
  const parser = new Parser();
  parser.on('assert', ({ ok, skip, todo }: Result) => {
    if (skip) counts.skipped++;
    else if (todo) counts.knownFailures++;
    else counts[ok ? 'passed' : 'failed']++;
  });
  parser.on('result', ({ ok, skip, todo, fullname, diag }: Result) => {
    if (!ok && !skip && !todo) t.fail(fullname, { at: null, stack: '', ...diag, diagnostic: true });
  });
  parser.on('comment', (comment: string) => {
    if (comment.startsWith('# Ran ')) t.comment(comment.slice(2).trim());
  });
  parser.end(`${stdout}\n`);
  // A program that dies early, or tests nothing, has no failing test to show for it.
  if (counts.failed === 0 && (shortMessage || !parser.ok || counts.passed === 0)) {
    counts.failed++;
    t.fail(shortMessage ?? 'the output is not that of passing tests', { at: null, stack: '' });
  }
  if (counts.failed === 0) t.pass(describeTally(counts));
  for (const key of ['passed', 'failed', 'skipped', 'knownFailures'] as const)
    totals[key] += counts[key];
}

interface Part {
  readonly name: string;
  readonly args: readonly string[];
  /** Whether it keeps all cores busy by itself. */
  readonly alone: boolean;
}

function harnessPart(name: string, ...args: string[]): Part {
  return { name, args: ['dist/neat-conformance.js', ...args, '--format=tap'], alone: true };
}

function allParts(): Part[] {
  const files = globSync('{compiler,harness,bench,editors,site}/**/*.test.ts', {
    cwd: projectRoot,
    ignore: '**/node_modules/**',
  });
  return [
    ...files.sort().map((name) => ({ name, args: ['--import', 'tsx', name], alone: false })),
    harnessPart('manual', 'manual'),
    harnessPart('generated', 'generate', '--count=2'),
    harnessPart('conformance', ...matrixOptions(values.share)),
  ];
}

// The corpus tests the front end in any configuration, and generated programs are the densest test
// of what comes after it.
function quickParts(): Part[] {
  return [
    harnessPart('generated', 'generate', '--count=3', `--config=${coveringConfigurations}`),
    harnessPart('conformance', '--config=llvm-linux'),
  ];
}

const parts = (values.quick ? quickParts() : allParts()).filter(
  ({ name }) => positionals.length === 0 || positionals.some((start) => name.startsWith(start)),
);

tap.setTimeout(0);
tap.jobs = availableParallelism();
for (const { name, args, alone } of parts) {
  const timeout = (alone ? 24 * 60 : 15) * minutes;
  // tap runs buffered tests side by side, and the others on their own.
  const options = { buffered: !alone, timeout: timeout + minutes, diagnostic: false };
  tap.test(name, options, (t) => relay(t, args, timeout));
}
if (parts.length === 0) tap.fail(`no test starts with ${positionals.join(' or ')}`);
process.on('exit', () => writeSync(1, `${describeTally(totals)}\n`));
