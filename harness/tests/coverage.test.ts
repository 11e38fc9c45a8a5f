import t from 'tap';
import { Playground } from './playground.ts';

t.setTimeout(600_000);

const nightly = ['nightly', '--no-bench', '--count=0', '-c', 'llvm-linux'];
const stage = { name: '<check>', lines: 10_000, reached: 9_699, wholly: 9_000 };

t.test('the nightly report shows the coverage, and keeps it through a merge', async (t) => {
  const ground = new Playground(t);
  ground.write('counts.json', JSON.stringify({ coverage: [stage] }));
  const { exitCode } = await ground.with('none', [...nightly, '--coverage=counts.json']);
  t.equal(exitCode, 0);
  await ground.harness(['merge', 'reports/latest.json', '--reports=again']);
  for (const folder of ['reports', 'again']) {
    t.match(ground.read(`${folder}/README.md`), '| \\<check\\> | 10000 | 301 | 96.9% | 90.0% |');
    t.match(ground.read(`${folder}/index.html`), '<td>301</td><td>96.9%</td>');
    t.notMatch(ground.read(`${folder}/index.html`), '<check>');
  }
});

t.test('counts that are missing or impossible make the report incomplete', async (t) => {
  const ground = new Playground(t);
  await ground.with('none', nightly);
  t.notMatch(ground.read('reports/README.md'), 'Lines of the compiler');
  ground.write('impossible.json', JSON.stringify({ coverage: [{ ...stage, lines: 10 }] }));
  for (const file of ['impossible.json', 'absent.json']) {
    const args = ['merge', 'reports/latest.json', '--reports=again', `--coverage=${file}`];
    t.not((await ground.harness(args)).exitCode, 0, file);
    t.match(ground.read('again/README.md'), '**Incomplete:** the coverage was not measured');
  }
});
