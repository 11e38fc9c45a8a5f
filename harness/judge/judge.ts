import { existsSync, rmSync, writeFileSync } from 'node:fs';
import {
  type Case,
  checksCode,
  expectationPath,
  mustBeRefused,
  readExpectation,
} from '../corpus/case.ts';
import { isHomeOf } from '../corpus/configurations.ts';
import { projectRoot } from '../project.ts';
import { judgeCode } from './code-check.ts';
import { judgeBytes, visible } from './difference.ts';
import { firstError, judgeRefusal, judgeRefusedLines, warningFailure } from './messages.ts';
import { type Outcome, outputLimit } from './supervisor.ts';
import { failure, isFailure, type Judgement, passed } from './verdict.ts';
import { type Attempt, type Job, type Setup, sanitizerStatus } from './workshop.ts';

/** Builds, runs and compares once. With `bless`, differing output becomes the expected one. */
export async function judgeAttempt(attempt: Attempt, bless = false): Promise<Judgement> {
  const { testCase } = attempt.job;
  if (mustBeRefused(testCase)) return judgeRefusedCase(attempt, bless);
  if (checksCode(testCase) && isHomeOf(testCase, attempt.job.configuration)) {
    const { emit, 'print-after': pass } = testCase.header;
    const printed = await (emit
      ? attempt.compile([`--emit=${emit}`])
      : attempt.build([`--print-after=${pass}`]));
    const judgement = buildFailure(printed) ?? judgeCode(testCase.directives, `${printed.stdout}`);
    if (isFailure(judgement)) return judgement;
  }
  return (await buildExecutable(attempt)) ?? judgeProgram(attempt.job, await attempt.run(), bless);
}

/** What the program did, or the failure that kept it from running to its end. */
export async function buildAndRun(attempt: Attempt): Promise<Outcome | Judgement> {
  const failed = await buildExecutable(attempt);
  if (failed) return failed;
  const outcome = await attempt.run();
  return runFailure(outcome) ?? outcome;
}

/** Gives the failure, if there is one. */
export async function buildExecutable(attempt: Attempt): Promise<Judgement | undefined> {
  const outcome = await attempt.build();
  const failed = buildFailure(outcome);
  if (failed) return failed;
  if (!existsSync(attempt.executable)) {
    return failure('compiler-crash', 'the compiler reported success but wrote no executable');
  }
  return attempt.judgesWarnings
    ? warningFailure(attempt.job.testCase, transcript(outcome))
    : undefined;
}

export function judgeProgram(job: Job, outcome: Outcome, bless = false): Judgement {
  return runFailure(outcome) ?? judgeRun(job, outcome, bless);
}

function runFailure(outcome: Outcome): Judgement | undefined {
  return misconduct('the program', outcome) ?? sanitizerReport(outcome);
}

/** Whether what the compiler prints for this job is judged, so that it needs a build of its own. */
export function checksCompilerOutput({ testCase, configuration }: Job): boolean {
  return (
    (checksCode(testCase) || testCase.warnings.length > 0) && isHomeOf(testCase, configuration)
  );
}

export function transcript({ stdout, stderr }: Outcome): string {
  return visible(Buffer.concat([stderr, stdout]).subarray(0, 2 ** 20));
}

function ending({ status }: Outcome): string {
  return typeof status === 'number' ? `exit status ${status}` : status;
}

function misconduct(who: string, outcome: Outcome): Judgement | undefined {
  if (!outcome.misconduct) return undefined;
  const what = {
    'time-out': 'ran past its time limit',
    flood: `printed more than ${outputLimit / 2 ** 20} MiB`,
    'left-children': 'left processes running',
  }[outcome.misconduct];
  return failure(outcome.misconduct, `${who} ${what}`, transcript(outcome).slice(0, 1000));
}

function sanitizerReport(outcome: Outcome): Judgement | undefined {
  const summary = /^SUMMARY: (\w+Sanitizer.*)|^.*(\b[A-Z]\w+Sanitizer.*)(?![\s\S]*^SUMMARY)/m;
  const found = outcome.status === sanitizerStatus && summary.exec(visible(outcome.stderr));
  return found ? failure('sanitizer', found[1] ?? found[2], visible(outcome.stderr)) : undefined;
}

const crashSigns = /^(error: )?internal (compiler )?error|^\s+at .+:\d+:\d+\)?$/im;

/** A refusal is exit status 1 with a message. Any other failure is the compiler's own. */
export function buildFailure(outcome: Outcome): Judgement | undefined {
  const stopped = misconduct('the compiler', outcome);
  if (stopped || outcome.status === 0) return stopped;
  const output = transcript(outcome);
  return outcome.status === 1 && output.trim() && !crashSigns.test(output)
    ? failure('refused', firstError(output), output)
    : failure('compiler-crash', `${ending(outcome)}: ${firstError(output)}`, output);
}

/** Holds what the compiler printed against the marks of a case that it has refused. */
export function judgeErrors(setup: Setup, testCase: Case, output: string): Judgement {
  if (!setup.judgesMessages) return judgeRefusedLines(testCase, output);
  return warningFailure(testCase, output) ?? judgeRefusal(testCase, output);
}

async function judgeRefusedCase(attempt: Attempt, bless: boolean): Promise<Judgement> {
  const { testCase } = attempt.job;
  const outcome = await attempt.build();
  const failed = buildFailure(outcome);
  if (!failed) {
    const line = testCase.marks[0]?.line;
    return failure('wrongly-accepted', `${line ? `line ${line}` : 'the case'} must be refused`);
  }
  if (failed.verdict !== 'refused') return failed;
  const output = transcript(outcome);
  const judgement = judgeErrors(attempt.setup, testCase, output);
  const snapshot = attempt.setup.judgesMessages && readExpectation(testCase, '.err');
  if (isFailure(judgement) || !snapshot) return judgement;
  const portable = output.replaceAll(`${testCase.folder}/`, '').replaceAll(`${projectRoot}/`, '');
  const compared = judgeBytes('wrong-error', snapshot, Buffer.from(portable));
  if (!bless || !isFailure(compared)) return compared;
  writeFileSync(expectationPath(testCase, '.err'), portable);
  return blessed;
}

const blessed: Judgement = { verdict: 'pass', summary: 'the expected output was rewritten' };

function judgeRun({ testCase }: Job, outcome: Outcome, bless: boolean): Judgement {
  const { exit = 0, stderr: fragments = [] } = testCase.header;
  const expected = readExpectation(testCase, '.out') ?? Buffer.alloc(0);
  const compared = judgeBytes('wrong-output', expected, outcome.stdout);
  const stderr = visible(outcome.stderr);
  const detail = `${compared.detail ?? ''}${stderr && `Standard error:\n${stderr}`}`;

  if (exit === 'nonzero' ? outcome.status === 0 : outcome.status !== exit) {
    const cause = stderr && `: ${stderr.trim().split('\n')[0]}`;
    return failure('wrong-exit', `${ending(outcome)}, expected ${exit}${cause}`, detail);
  }
  const absent = fragments.find((fragment) => !outcome.stderr.includes(fragment));
  if (absent) return failure('wrong-output', `standard error lacks "${absent}"`, detail);
  if (!isFailure(compared)) return passed;
  if (!bless) return failure('wrong-output', compared.summary ?? '', detail);
  const path = expectationPath(testCase, '.out');
  if (outcome.stdout.length > 0) writeFileSync(path, outcome.stdout);
  else rmSync(path);
  return blessed;
}
