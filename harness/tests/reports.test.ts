import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { Parser } from 'tap-parser';
import { projectRoot } from '../project.ts';
import { hello, Playground, program } from './playground.ts';

const nightly = ['nightly', '--no-bench', '--count=0', '-c', 'llvm-linux,c-linux', '--retries=0'];

t.test('a regression fails the nightly run until it is fixed or accepted', async (t) => {
  const ground = new Playground(t);
  const status = async (fault: string) => (await ground.with(fault, nightly)).exitCode;
  t.same(
    [await status('none'), await status('misprints-in-c'), await status('misprints-in-c')],
    [0, 1, 1],
  );
  t.match(ground.read('reports/README.md'), /## Regressions\n\n- hello in c-linux, wrong-output/);
  t.match(
    ground.read('reports/README.md'),
    /backends disagree\n\n- hello in llvm-linux, pass; in c-/,
  );

  await ground.harness(['merge', 'reports/latest.json', '--reports=reports', '--accept']);
  t.same([await status('misprints-in-c'), await status('none')], [0, 0]);
  t.match(ground.read('reports/README.md'), /## Fixes\n\n- hello in c-linux/);
  t.same(JSON.parse(ground.read('reports/baseline.json')).failures, []);
  const { runs } = JSON.parse(ground.read('reports/history.json'));
  t.same(
    runs.map((run: { passed: number }) => run.passed),
    [2, 1, 1, 1, 2],
  );
});

t.test("a program's output stays text in every report", async (t) => {
  const ground = new Playground(t, { ...hello, 'hello.out': '</pre>\x1b[2J\0"[a](b)|\n' });
  await ground.with('misprints', [...nightly, '--junit=junit.xml']);
  for (const file of ['reports/index.html', 'reports/README.md', 'junit.xml']) {
    const text = ground.read(file);
    t.match(text, 'Hallo', file);
    for (const raw of ['<script>Hallo', '\x1b', '\0', '</pre>\\'])
      t.notOk(text.includes(raw), file);
  }
  t.notMatch(ground.read('reports/README.md'), /\[a\]\(b\)/);
  t.notMatch(ground.read('reports/index.html'), /src=|href="[^#]|url\(/);
  t.match(ground.read('junit.xml'), '<testsuites name="neat-conformance" tests="2" failures="2"');
});

t.test('a share and the benchmarks are stated in the report', async (t) => {
  const ground = new Playground(t);
  ground.write(
    'bench.json',
    '{"measures": [{"name": "against C", "value": 0.9, "headline": true}]}',
  );
  const stored = join(projectRoot, 'harness/tests/reports-version-1/history-with-benchmarks.json');
  cpSync(stored, join(ground.root, 'reports/history.json'));
  const args = ['nightly', '--count=0', '-c', 'llvm-linux*', '--share=0'];
  t.equal((await ground.with('none', [...args, '--bench=bench.json'])).exitCode, 0);
  t.match(
    ground.read('reports/index.html'),
    'every case in llvm-linux, llvm-linux-O-asan; a fixed 0% of the cases in',
  );
  t.match(ground.read('reports/index.html'), '<figcaption>against C: 0.9');
  t.match(ground.read('reports/index.html'), '<figcaption>geometric mean: time / C++: 0.668');
  t.match(ground.read('reports/index.html'), 'use only its standard library');
  const [earlier] = JSON.parse(ground.read('reports/history.json')).runs;
  t.same(earlier, JSON.parse(readFileSync(stored, 'utf8')).runs[0], 'the stored run stays whole');
  t.equal((await ground.with('none', [...args, '--bench=absent.json'])).exitCode, 1);
  t.match(ground.read('reports/README.md'), '**Incomplete:** the benchmarks gave no results');
});

t.test('shards merge into the whole run, and only all of them do', async (t) => {
  const names = ['a', 'b', 'c', 'd', 'e', 'f'];
  const ground = new Playground(t, Object.fromEntries(names.map((n) => [`${n}.nt`, program('')])));
  for (const i of [1, 2]) await ground.with('none', [`--shard=${i}/2`, `--json=${i}.json`]);
  const whole = await ground.harness(['merge', '2.json', '1.json', '--format=json']);
  t.equal(whole.exitCode, 0);
  t.same(
    JSON.parse(whole.stdout).results.map((result: { case: string }) => result.case),
    names,
  );
  t.match(await ground.harness(['merge', '1.json']), {
    exitCode: 1,
    stdout: 'shard 2/2 is missing',
  });
  t.match(await ground.harness(['merge', '1.json', '1.json']), {
    exitCode: 2,
    stderr: 'two reports',
  });
  ground.write('other.json', '{"version": 99}');
  t.match(await ground.harness(['merge', 'other.json']), { exitCode: 2, stderr: 'version 1' });
});

t.test('the nightly run includes generated programs, each repeatable by its seed', async (t) => {
  const args = ['nightly', '--no-bench', '-c', 'llvm-linux', '--seed=7', '--count=1'];
  t.match((await new Playground(t).report('refuses', args)).results, [
    { case: 'hello' },
    { case: 'generated/seed7', command: 'generate --seed=7 --count=1 -c llvm-linux' },
  ]);
});

t.test('JUnit has the attributes of its schema, and an error for a missing shard', async (t) => {
  const ground = new Playground(t, {
    ...hello,
    'known.nt': program('exit(1);', 'known-failure: why'),
  });
  await ground.with('none', ['--json=whole.json', '--junit=whole.xml']);
  const whole = ground.read('whole.xml');
  t.match(whole, /<testsuites name="[\w-]+" tests="2" failures="0" errors="0" time="\d+\.\d{3}">/);
  t.match(whole, '<testsuite name="llvm-linux" tests="2" failures="0" errors="0" skipped="1">');
  t.match(whole, '<skipped type="known-failure" message="known failure: why"/>');

  const shard = { ...JSON.parse(ground.read('whole.json')), shard: { index: 1, count: 2 } };
  ground.write('shard.json', JSON.stringify(shard));
  await ground.harness(['merge', 'shard.json', '--junit=part.xml']);
  t.match(ground.read('part.xml'), /<testsuites .*tests="3" failures="0" errors="1"/);
  t.match(ground.read('part.xml'), '<error type="incomplete" message="shard 2/2 is missing"/>');
});

t.test('a known failure is not counted as skipped', async (t) => {
  const ground = new Playground(t, {
    'known.nt': program('exit(1);', 'known-failure: why'),
    'skipped.nt': program('', 'skip: why'),
  });
  t.match((await ground.with('none')).stdout, /0 passed, 0 failed, 1 skipped, 1 known to fail$/);
});

t.test('a line separator in the output does not cut the TAP stream short', async (t) => {
  const ground = new Playground(t, {
    'a.nt': program(''),
    'a.out': 'x\u2028y\u2029z\r\n',
    ...hello,
  });
  const { stdout } = await ground.with('none', ['--format=tap', '-j1']);
  const parser = new Parser();
  parser.end(`${stdout}\n`);
  t.match(parser.results, { count: 2, pass: 1, plan: { end: 2 } });
  t.match(parser.failures, [{ diag: { detail: '-x\\u2028y\\u2029z\\x0d' } }]);
});

t.test('the report names the clang that the compiler picks', async (t) => {
  const ground = new Playground(t);
  const fake = (name: string, version: number) => {
    const script = `[ "$1" = --version ] && echo "clang ${version}" || echo ${version}.0.0`;
    ground.write(`bin/${name}`, `#!/bin/sh\n${script}\n`);
    chmodSync(ground.path(`bin/${name}`), 0o755);
  };
  const named = async (env = {}) => {
    const PATH = `${ground.path('bin')}:${process.env.PATH}`;
    return (await ground.report('none', [], { PATH, CC: '', NEAT_CLANG: '', ...env })).tools.clang;
  };
  fake('clang-30', 30);
  fake('other', 17);
  fake('clang', 16);
  t.equal(await named(), 'clang 16');
  t.equal(await named({ NEAT_CLANG: 'other' }), 'clang 17');
  fake('clang', 14);
  t.equal(await named(), 'clang 30', 'a plain clang that is too old');
});

t.test('another compiler gets a score for each chapter', async (t) => {
  const ground = new Playground(t, {
    'sums/a.nt': program(''),
    'sums/b.nt': hello['hello.nt'],
    'sums/b.out': hello['hello.out'],
    'sums/later.nt': program('', 'beyond: true'),
    'maps/c.nt': program(''),
  });
  const { stdout } = await ground.with('misprints-in-c', [...nightly, '--no-beyond']);
  t.match(stdout, /^maps +1\/1 +100%\nsums +1\/2 +50%\nall +2\/3 +66%$/m);
  t.match(ground.read('reports/README.md'), '| sums | 1/2 | 50% |');
  t.match(ground.read('reports/index.html'), '<td>sums</td><td>1/2</td><td>50%</td>');
});

t.test('reports of version 1 open whole', async (t) => {
  const ground = new Playground(t);
  const stored = join(projectRoot, 'harness', 'tests', 'reports-version-1');
  cpSync(stored, ground.path('reports'), { recursive: true });
  const read = (name: string) => JSON.parse(ground.read(`reports/${name}.json`));
  const [latest, history] = [read('latest'), read('history')];
  const { exitCode } = await ground.harness(['merge', 'reports/latest.json', '--reports=reports']);
  t.equal(exitCode, 0, 'the failure is in the baseline');
  t.same(read('latest'), latest);
  t.same(read('history').runs[0], history.runs[0]);
});
