// What this project asks of its own cases, beyond being well formed.

import { type Case, mustBeRefused } from './case.ts';

const refusalPrefix = 'refuse_';

/** Without words, any error on the marked line passes, even one for a slip in the case itself. */
export function namesItsCause(testCase: Case): boolean {
  return mustBeRefused(testCase) && testCase.marks.every((mark) => mark.text !== '');
}

export function brokenConventions(testCase: Case): string[] {
  const problems = testCase.marks
    .filter((mark) => mark.text === '')
    .map((mark) => `line ${mark.line}: the mark does not name the cause`);
  const isNamedAsRefusal = testCase.name.startsWith(refusalPrefix);
  if (mustBeRefused(testCase) && !isNamedAsRefusal) {
    problems.push(`it must be refused, so its name starts with \`${refusalPrefix}\``);
  }
  if (!mustBeRefused(testCase) && isNamedAsRefusal) {
    problems.push(`its name starts with \`${refusalPrefix}\`, but it expects no refusal`);
  }
  if (!testCase.header.section) problems.push('`section` is missing');
  return problems;
}
