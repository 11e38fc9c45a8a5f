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
import { plainLinux } from '../corpus/configurations.ts';
import { projectRoot } from '../project.ts';
import { describeTally } from '../report/report.ts';

const { values, positionals } = parseArgs({
  options: { share: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const totals = { passed: 0, failed: 0, skipped: 0 };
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
  const counts = { passed: 0, failed: 0, skipped: 0 };
  const parser = new Parser();
  parser.on('assert', ({ ok, skip, todo }: Result) => {
    counts[skip || todo ? 'skipped' : ok ? 'passed' : 'failed']++;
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
  for (const key of ['passed', 'failed', 'skipped'] as const) totals[key] += counts[key];
}

const conformance = ['dist/neat-conformance.js'];
const matrix = ['--config=all', `--whole=${plainLinux}`, `--share=${values.share}`];
const files = globSync('{compiler,harness,bench,editors}/**/*.test.ts', {
  cwd: projectRoot,
}).sort();
const parts = [
  ...files.map((name) => ({ name, args: ['--import', 'tsx', name], alone: false })),
  { name: 'manual', args: [...conformance, 'manual', '--format=tap'], alone: true },
  {
    name: 'generated',
    args: [...conformance, 'generate', '--count=2', '--format=tap'],
    alone: true,
  },
  { name: 'conformance', args: [...conformance, ...matrix, '--format=tap'], alone: true },
].filter(({ name }) => positionals.length === 0 || positionals.some((p) => name.startsWith(p)));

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
