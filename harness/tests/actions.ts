// Enough of GitHub Actions to run the steps of our workflows, on a playground's corpus.
import { chmodSync, cpSync, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { execa } from 'execa';
import { parse } from 'yaml';
import { quoteWords } from '../judge/words.ts';
import { projectRoot } from '../project.ts';
import { type Playground, toy } from './playground.ts';

export const workflowFolder = join(projectRoot, '.github', 'workflows');

export function readJobs(file: string) {
  return parse(readFileSync(join(workflowFolder, file), 'utf8')).jobs;
}

/** Artifacts lie in the playground's `artifacts/`, and the published page in `site/`. */
export class Actions {
  private checkouts = 0;

  constructor(private readonly ground: Playground) {}

  /** Gives whether the job succeeds. `values` has those of its `${{ }}` expressions. */
  async runJob(job, values: Record<string, unknown> = {}, env = {}): Promise<boolean> {
    const checkout = `checkout${this.checkouts++}`;
    const fill = (text: string) =>
      text.replace(/\$\{\{ (.*?) \}\}/g, (_, name) => {
        if (!(name in values)) throw new Error(`no value for ${name}`);
        return String(values[name]);
      });
    const succeeded = new Set<string>();
    let failed = false;
    for (const step of job.steps) {
      if (step.if ? !holds(step.if, succeeded) : failed) continue;
      const ok = step.run
        ? await this.shell(checkout, fill(step.run), env)
        : this.action(checkout, step.uses.replace(/@.*/, ''), fill(step.with?.path ?? ''));
      if (ok) succeeded.add(step.id);
      failed ||= !ok;
    }
    return !failed;
  }

  private async shell(checkout: string, script: string, env: object): Promise<boolean> {
    const { ground } = this;
    const own = {
      PATH: `${ground.path(`${checkout}/bin`)}:${process.env.PATH}`,
      GITHUB_STEP_SUMMARY: ground.path('summary'),
      GITHUB_REPOSITORY: 'owner/neat',
      TOY_NOTES: ground.root,
      XDG_CACHE_HOME: ground.path('cache'),
    };
    const options = { cwd: ground.path(checkout), env: { ...own, ...env }, reject: false };
    return !(await execa('bash', ['-e', '-c', script], options)).failed;
  }

  private action(checkout: string, name: string, path: string): boolean {
    const { ground } = this;
    const inCheckout = ground.path(`${checkout}/${path}`);
    const copy = (from: string, to: string) =>
      existsSync(from) && cpSync(from, to, { recursive: true });
    const actions = {
      'actions/checkout': () => this.checkOut(checkout),
      'actions/upload-artifact': () => copy(inCheckout, ground.path(`artifacts/${basename(path)}`)),
      'actions/download-artifact': () => copy(ground.path('artifacts'), inCheckout),
      'actions/upload-pages-artifact': () => copy(inCheckout, ground.path('page-artifact')),
      'actions/deploy-pages': () => copy(ground.path('page-artifact'), ground.path('site')),
      'actions/setup-node': () => {},
      'actions/cache/restore': () => {},
      'actions/cache/save': () => {},
    };
    actions[name]();
    return true;
  }

  // Installing and building are replaced: `make` only checks that its target exists.
  private checkOut(checkout: string): void {
    const { ground } = this;
    const script = (name: string, text: string) => {
      ground.write(`${checkout}/${name}`, `#!/bin/sh -e\n${text}\n`);
      chmodSync(ground.path(`${checkout}/${name}`), 0o755);
    };
    mkdirSync(ground.path(checkout));
    for (const name of ['reports', '.ci']) {
      cpSync(join(projectRoot, name), ground.path(`${checkout}/${name}`), { recursive: true });
    }
    script('.ci/install', '');
    script('bin/npm', 'test -z "$BUILD_FAILS"');
    const dryRun = `PATH=\${PATH#*:} make -n -C ${quoteWords([projectRoot])} "$@" > /dev/null`;
    const note = `echo "$@" >> ${quoteWords([ground.path('targets')])}`;
    const bench = `[ "$1" != bench ] || echo '{"measures": []}' > reports/bench.json`;
    const counts = JSON.stringify({
      coverage: [{ name: 'all', lines: 100, reached: 98, wholly: 95 }],
    });
    const coverage = `[ "$1" != coverage ] || echo '${counts}' > reports/coverage.json`;
    const site = `if [ "$1" = site-test ]; then
      test -z "$BUILD_FAILS$SITE_FAILS"
      mkdir -p site && cp -r reports site/dist && echo "$SITE_BASE" > site/dist/base
    fi`;
    script('bin/make', [dryRun, note, bench, coverage, site].join('\n'));

    const small = [
      `--corpus=${ground.path('corpus')}`,
      `--compiler=${toy('none')}`,
      '--config=llvm-linux',
      '--count=0',
    ];
    const harness = join(projectRoot, 'dist', 'neat-conformance.js');
    ground.write(
      `${checkout}/dist/neat-conformance.js`,
      `if (process.argv[2] === 'nightly') process.argv.push(...${JSON.stringify(small)});
      import(${JSON.stringify(harness)});`,
    );
  }
}

// No run is cancelled here, so only the outcomes of steps can make a condition false.
function holds(condition: string, succeeded: ReadonlySet<string>): boolean {
  const terms = condition.replace(/^\$\{\{ | \}\}$/g, '').split(' && ');
  return terms.every((term) => {
    if (term === 'always()' || term === '!cancelled()') return true;
    const id = /^steps\.(\w+)\.outcome == 'success'$/.exec(term)?.[1];
    if (!id) throw new Error(`cannot evaluate ${term}`);
    return succeeded.has(id);
  });
}
