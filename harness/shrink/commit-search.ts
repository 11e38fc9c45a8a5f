import { existsSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Workshop } from '../judge/workshop.ts';
import { HarnessError } from '../project.ts';

export interface CommitRange {
  readonly repository: string;
  readonly good: string;
  readonly bad: string;
}

/** The status by which a step tells `git bisect run` that a commit cannot be tested. */
export const untestable = 125;

/** Runs `git bisect` with the command `step` in a clone, so that the user's checkout stays put. */
export async function findCommit(
  workshop: Workshop,
  range: CommitRange,
  step: readonly string[],
): Promise<string> {
  const repository = resolve(range.repository);
  const clone = join(workshop.scratch, 'clone');
  const run = async (command: readonly string[], cwd: string) => {
    const env = { LC_ALL: 'C.UTF-8', TMPDIR: workshop.scratch };
    const outcome = await workshop.supervisor.run({ command, cwd, env, seconds: 86_400 });
    if (workshop.interrupted) throw new HarnessError('interrupted');
    return outcome;
  };
  const git = async (cwd: string, ...args: string[]) => {
    const { status, stdout, stderr } = await run(['git', ...args], cwd);
    if (status !== 0) throw new HarnessError(`git ${args[0]} failed:\n${stdout}${stderr}`.trim());
    return `${stdout}`.trim();
  };
  const commitOf = (name: string) =>
    git(repository, 'rev-parse', '--verify', '--end-of-options', `${name}^{commit}`);

  const [good, bad] = [await commitOf(range.good), await commitOf(range.bad)];
  await git(repository, 'clone', '--quiet', '--shared', '--no-checkout', '--', repository, clone);
  // Node finds packages one folder up too, where an `npm ci` in the clone cannot harm them.
  const packages = join(repository, 'node_modules');
  if (existsSync(packages)) symlinkSync(packages, join(workshop.scratch, 'node_modules'));

  // git believes both ends, and would blame an innocent commit if one were wrong.
  const ends = [
    { commit: good, status: 0, complaint: `the case does not pass at ${range.good}` },
    { commit: bad, status: 1, complaint: `the case does not fail at ${range.bad}` },
  ];
  for (const { commit, status, complaint } of ends) {
    await git(clone, 'checkout', '--quiet', '--force', '--detach', commit);
    const outcome = await run(step, clone);
    if (outcome.status !== status) {
      throw new HarnessError(`${complaint}: ${outcome.stdout}${outcome.stderr}`.trim());
    }
  }
  await git(clone, 'bisect', 'start', bad, good);
  await git(clone, 'bisect', 'run', ...step);
  const culprit = await git(clone, 'log', '-1', '--format=%h %s', 'refs/bisect/bad');
  return `The case first fails at commit ${culprit}`;
}
