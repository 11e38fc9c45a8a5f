import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createLinter } from 'actionlint';
import t from 'tap';
import { Actions, readJobs, workflowFolder } from './actions.ts';
import { Playground, program } from './playground.ts';

t.setTimeout(600_000);

t.test('actionlint finds no fault in the workflows', async (t) => {
  const problems = async (text: string) =>
    (await createLinter())(text, 'workflow.yml')
      // This release of the linter is older than the runner.
      .filter(({ message }) => !message.startsWith('label "ubuntu-24.04" is unknown'))
      .map(({ line, message }) => `${line}: ${message}`);
  for (const file of readdirSync(workflowFolder)) {
    const text = readFileSync(join(workflowFolder, file), 'utf8');
    t.same(await problems(text), [], file);
    t.not((await problems(text.replace('runs-on', 'runs-in'))).length, 0, 'but it finds a typo');
  }
});

t.test('a push is linted and tested', async (t) => {
  const ground = new Playground(t);
  t.ok(await new Actions(ground).runJob(readJobs('push.yml').test));
  t.equal(ground.read('targets'), 'lint\ntest\n');
});

t.test("the nightly page is always tonight's", async (t) => {
  const cases = Object.fromEntries([...'abcdefghij'].map((name) => [`${name}.nt`, program('')]));
  const ground = new Playground(t, cases);
  const actions = new Actions(ground);
  const jobs = readJobs('nightly.yml');
  const shards = jobs.shard.strategy.matrix.shard;
  for (const shard of shards) {
    const values = {
      'github.run_number': 7,
      'matrix.shard': shard,
      'strategy.job-total': shards.length,
    };
    t.ok(await actions.runJob(jobs.shard, values), `shard ${shard}`);
  }
  t.ok(await actions.runJob(jobs.bench), 'bench');
  t.ok(await actions.runJob(jobs.coverage), 'coverage');

  const publish = async (env = {}) => {
    for (const name of ['site', 'page-artifact', 'summary']) {
      rmSync(ground.path(name), { recursive: true, force: true });
    }
    const ok = await actions.runJob(jobs.publish, {}, env);
    return { ok, page: ground.read('site/index.html'), summary: ground.read('summary') };
  };
  t.match(await publish(), { ok: true, page: 'good">10 passed, 0 failed', summary: '10 passed' });
  t.match(ground.read('summary'), '| all | 100 | 2 | 98.0% | 95.0% |');
  t.equal(ground.read('site/base'), 'neat\n', 'the site is built for its address');
  t.match(await publish({ SITE_FAILS: 'yes' }), { ok: false, page: '10 passed' }, 'a broken link');
  t.equal(ground.read('site/base'), '');

  const noReport = { ok: false, page: 'failed before', summary: 'failed before' };
  t.match(await publish({ BUILD_FAILS: 'yes' }), noReport, 'the build fails');

  rmSync(ground.path('artifacts/shard-3.json'));
  const missing = `shard 3/${shards.length} is missing`;
  t.match(await publish(), { ok: false, page: missing, summary: missing }, 'a shard is missing');
  t.notMatch(ground.read('site/index.html'), 'banner good');

  ground.write('artifacts/shard-3.json', '{"version": 1, "res');
  t.match(await publish(), noReport, '`merge` fails');
  t.equal(ground.read('site/latest.json'), '');
});
