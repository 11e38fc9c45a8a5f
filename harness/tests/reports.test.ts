import t from 'tap';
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
  const args = ['nightly', '--count=0', '-c', 'llvm-linux*', '--share=0'];
  t.equal((await ground.with('none', [...args, '--bench=bench.json'])).exitCode, 0);
  t.match(
    ground.read('reports/index.html'),
    'every case in llvm-linux; a fixed 0% of the cases in',
  );
  t.match(ground.read('reports/index.html'), '<figcaption>against C: 0.9');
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
