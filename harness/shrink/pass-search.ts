import { judgeAttempt } from '../judge/judge.ts';
import { firstError } from '../judge/messages.ts';
import { isFailure } from '../judge/verdict.ts';
import type { Job, Setup, Workshop } from '../judge/workshop.ts';
import { HarnessError } from '../project.ts';

/** The least number from 1 to `count` that fails, given that 0 does not and `count` does. */
async function firstFailing(
  count: number,
  fails: (n: number) => Promise<boolean>,
): Promise<number> {
  let [good, bad] = [0, count];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (await fails(middle)) bad = middle;
    else good = middle;
  }
  return bad;
}

/** Names the optimization pass that breaks a case: one of the compiler's, or else one of LLVM's. */
export async function findPass(workshop: Workshop, setup: Setup, job: Job): Promise<string> {
  const failsWith = async (flags: readonly string[]) => {
    const changed = { ...setup, extraFlags: [...setup.extraFlags, ...flags] };
    const judgement = await workshop.attempt(changed, job, judgeAttempt);
    if (workshop.interrupted) throw new HarnessError('interrupted');
    return isFailure(judgement);
  };
  if (!(await failsWith([])))
    throw new HarnessError(`the case passes in ${job.configuration.name}`);

  const listed = await workshop.supervisor.run({
    command: [...setup.compiler.command, '--list-passes'],
    cwd: workshop.scratch,
    seconds: setup.compileSeconds,
  });
  if (listed.status !== 0) {
    const message = firstError(`${listed.stderr}${listed.stdout}`);
    throw new HarnessError(`the compiler does not answer --list-passes: ${message}`);
  }
  const passes = [...new Set(`${listed.stdout}`.match(/^\S+/gm))];
  const keeping = (count: number) => passes.slice(count).map((pass) => `--disable-pass=${pass}`);
  if (!(await failsWith(keeping(0)))) {
    const count = await firstFailing(passes.length, (n) => failsWith(keeping(n)));
    return `The case first fails with the pass ${passes[count - 1]}.`;
  }

  const limit = (count: number) => [...keeping(0), `--llvm-args=-opt-bisect-limit=${count}`];
  if (job.configuration.backend !== 'llvm' || (await failsWith(limit(0)))) {
    throw new HarnessError('the case fails with every optional pass turned off');
  }
  const traced = await workshop.attempt(setup, job, (attempt) => attempt.build(limit(2 ** 30)));
  const steps = [...`${traced.stderr}`.matchAll(/^BISECT: running pass \((\d+)\) (.*)/gm)];
  const last = steps.reduce((most, step) => Math.max(most, Number(step[1])), 0);
  if (last === 0) throw new HarnessError("LLVM's passes break the case, but it does not list them");
  const count = await firstFailing(last, (n) => failsWith(limit(n)));
  const name = steps.find((step) => Number(step[1]) === count)?.[2];
  return `The case first fails with LLVM's step ${count}: ${name}.`;
}
