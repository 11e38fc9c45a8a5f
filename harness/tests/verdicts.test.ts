import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { verdicts } from '../judge/verdict.ts';
import { hello, Playground, program } from './playground.ts';

const refusal = { 'bad.nt': program('unknown; //~ ERROR unknown identifier') };
const failing = { 'stop.nt': program('eprint("why"); exit(3);', 'exit: 3\nstderr: why') };
const codegen = { 'code.nt': program('// CHECK-NOT: retain\n// CHECK: return', 'emit: ir') };
const warned = (body: string) => ({ 'warned.nt': program(body) });
const helloWith = (header: string) => ({
  ...hello,
  'hello.nt': program('print("Hello");', header),
});

const table: [fault: string, cases: Record<string, string>, verdict: string, args?: string[]][] = [
  ['none', hello, 'pass'],
  ['none', refusal, 'pass'],
  ['none', failing, 'pass'],
  ['none', codegen, 'pass'],
  ['original-style', refusal, 'pass'],
  ['misprints', hello, 'wrong-output'],
  ['mute', failing, 'wrong-output'],
  ['exits-badly', hello, 'wrong-exit'],
  ['program-dies', hello, 'wrong-exit'],
  ['refuses', hello, 'refused'],
  ['accepts', refusal, 'wrongly-accepted'],
  ['wrong-line', refusal, 'wrong-error'],
  ['wrong-message', refusal, 'wrong-error', ['--messages']],
  ['wrong-message', { ...refusal, 'bad.err': 'error: other words\n' }, 'pass'],
  ['none', { ...refusal, 'bad.err': 'error: other words\n' }, 'wrong-error', ['--messages']],
  ['none', { 'bad.nt': program('unknown;', 'error: no main') }, 'wrong-error', ['--messages']],
  ['none', warned('unused; //~ WARNING is unused'), 'pass', ['--messages']],
  ['none', warned('unused; //~ WARNING is lost'), 'wrong-warning', ['--messages']],
  ['none', warned('fine; //~ WARNING'), 'wrong-warning', ['--messages']],
  ['none', warned('unused; //~ WARNING\nunused;'), 'wrong-warning', ['--messages']],
  ['none', warned('fine; //~ WARNING'), 'pass'],
  ['bad-code', codegen, 'wrong-code'],
  ['dies', hello, 'compiler-crash'],
  ['throws', refusal, 'compiler-crash'],
  ['writes-nothing', hello, 'compiler-crash'],
  ['compiler-hangs', hello, 'time-out', ['--compile-timeout=0.3']],
  ['hangs', hello, 'time-out', ['--timeout=0.3']],
  ['floods', hello, 'flood'],
  ['leaves-child', hello, 'left-children'],
  ['leaves-daemon', hello, 'left-children'],
  ['compiler-leaves-child', hello, 'left-children'],
  ['leaks', hello, 'sanitizer'],
  ['misprints-once', hello, 'flaky', ['--retries=1']],
  ['misprints', helloWith('known-failure: why'), 'known-failure'],
  ['none', helloWith('known-failure: why'), 'unexpected-pass'],
  ['misprints', helloWith('known-failure: why\nknown-failure-in: c-*'), 'wrong-output'],
  ['dies', helloWith('skip: why'), 'skip'],
  ['dies', helloWith('beyond: true'), 'skip', ['--no-beyond']],
  ['none', helloWith('exti: 1'), 'bad-case'],
];

t.test('the table has a compiler for each verdict', async (t) => {
  // batches.test.ts has the one that takes several cases.
  t.same(new Set([...table.map((row) => row[2]), 'batch-only']), new Set(verdicts));
});

for (const [fault, cases, verdict, args = []] of table) {
  t.test(`${Object.keys(cases)[0]} with the fault "${fault}" is ${verdict}`, async (t) => {
    const ground = new Playground(t, cases);
    const { stdout, exitCode } = await ground.with(fault, [
      '--format=json',
      '--retries=0',
      ...args,
    ]);
    t.match(JSON.parse(stdout).results, [{ verdict }]);
    t.equal(exitCode, ['pass', 'skip', 'known-failure'].includes(verdict) ? 0 : 1);
    t.same(ground.survivors(), []);
    t.same(readdirSync(ground.path('tmp')), []);
  });
}

const refusalThenHello = { ...refusal, ...hello, 'later.nt': refusal['bad.nt'] };

t.test('the run goes on after a case that hangs', async (t) => {
  const ground = new Playground(t, refusalThenHello);
  t.same(await ground.verdicts('hangs', ['-j1', '--timeout=0.2']), ['pass', 'time-out', 'pass']);
});

t.test('Ctrl-C leaves a partial report, and no process or scratch folder', async (t) => {
  const ground = new Playground(t, refusalThenHello);
  const running = ground.with('hangs', ['-j1', '--timeout=300', '--json=report.json']);
  while (ground.notes('pids').length < 2) await sleep(50);
  running.kill('SIGINT');
  t.match(await running, { exitCode: 130, stdout: /1 passed, 0 failed$/ });
  t.match(JSON.parse(ground.read('report.json')), {
    shortfalls: ['the run was interrupted after 1 of 3 jobs'],
    results: [{ case: 'bad', verdict: 'pass' }],
  });
  t.same(ground.survivors(), []);
  t.same(readdirSync(ground.path('tmp')), []);
});
