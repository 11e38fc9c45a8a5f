import t from 'tap';
import { Playground } from './playground.ts';

t.setTimeout(600_000);

const nightly = ['nightly', '--no-bench', '--count=0', '-c', 'llvm-linux,llvm-linux-O,c-linux'];

t.test('the summary has a row for each pair of configurations, and no empty list', async (t) => {
  const ground = new Playground(t);
  await ground.with('none', nightly);
  const summary = ground.read('reports/README.md');
  t.match(summary, '| llvm-linux | 1/1 | 1/1 |\n| c-linux | 1/1 |  |\n');
  t.notMatch(summary, /Regressions|Fixes|disagree/);
});

t.test('only a resumed run takes passes from the cache', async (t) => {
  const ground = new Playground(t);
  ground.write('compiler', 'one');
  const cached = async (...words) => {
    await ground.with('none', [...nightly, '--compiler-files=compiler', ...words]);
    return JSON.parse(ground.read('reports/latest.json')).results.filter((it) => it.cached).length;
  };
  t.same([await cached('--resume'), await cached('--resume'), await cached()], [0, 3, 0]);
  ground.write('compiler', 'two');
  t.equal(await cached('--resume'), 0, 'another compiler starts anew');
});

t.test('shards of different runs are not merged', async (t) => {
  const ground = new Playground(t);
  await ground.with('none', ['--shard=1/2', '--json=one.json']);
  await ground.with('none', ['--shard=2/2', '--json=two.json', 'hello']);
  const { exitCode, stderr } = await ground.harness(['merge', 'one.json', 'two.json']);
  t.equal(exitCode, 2);
  t.match(stderr, /one shard ran .*, but another .*of hello/);
});
