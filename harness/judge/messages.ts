import { resolve } from 'node:path';
import type { Case, Mark } from '../corpus/case.ts';
import { failure, type Judgement, passed } from './verdict.ts';

interface Message {
  readonly file: string;
  readonly line: number;
  /** The whole message with its notes and hints. */
  readonly text: string;
}

const locatedHeading = /^(?:error|warning)\b.*\n(?:(?!\w).*\n)*?\s*--> (.+?):(\d+)(?::\d+)?$/m;
const originalHeading = /^(\S.*?\.nt):(\d+):/;

/** Reads `error: …` followed by `--> file:line:column`, and Neat 0.7's `file:line:`. */
export function parseErrors(output: string): Message[] {
  return parseMessages(output).filter((message) => !isWarning(message));
}

function isWarning({ text }: Message): boolean {
  return /^warning\b/.test(text);
}

function parseMessages(output: string): Message[] {
  return output.split(/^(?=error\b|warning\b|\S+\.nt:\d+:)/m).flatMap((block) => {
    const place = locatedHeading.exec(block) ?? originalHeading.exec(block);
    return place ? [{ file: place[1], line: Number(place[2]), text: withoutExcerpts(block) }] : [];
  });
}

// A message quotes the source, where it would find the expected text in the mark itself.
function withoutExcerpts(message: string): string {
  return message.replace(/^.*\/\/~.*$|^\s*\d+ \|.*$/gm, '');
}

/** The first message in one line, with its place. */
export function firstError(output: string): string {
  const lines = output.split('\n').map((line) => line.trim());
  const index = lines.findIndex((line) => /error/i.test(line) && !line.includes('//~'));
  if (index < 0) return lines.filter(Boolean).slice(0, 3).join(' ') || 'no message';
  const place = /^--> (.*)/.exec(lines[index + 1] ?? '');
  return place ? `${lines[index]} (${place[1]})` : lines[index];
}

/**
 * Checks the messages of a refusal against the case's marks. With one mark, further errors are
 * allowed, since a compiler may stop at the first; several marks are the complete list.
 */
export function judgeRefusal(testCase: Case, output: string): Judgement {
  const { marks, header } = testCase;
  const errors = inFileOf(testCase, parseErrors(output));
  const absent = header.error?.find((text) => !withoutExcerpts(output).includes(text));
  const problem =
    unmetMark('error', marks, errors) ??
    (marks.length > 1 ? strayMessage('an error', marks, errors) : undefined) ??
    (absent && `the message lacks "${absent}"`);
  return problem ? failure('wrong-error', `${problem}; ${firstError(output)}`, output) : passed;
}

/**
 * Another compiler has words of its own, and may stop at its first error or go on to others: it is
 * enough that one error is at a marked line.
 */
export function judgeRefusedLines(testCase: Case, output: string): Judgement {
  const lines = testCase.marks.map((mark) => mark.line);
  const errors = inFileOf(testCase, parseErrors(output));
  if (lines.length === 0 || errors.some((error) => lines.includes(error.line))) return passed;
  const summary = `no error at line ${lines.join(' or ')}; ${firstError(output)}`;
  return failure('wrong-error', summary, output);
}

/** If a case has `//~ WARNING` marks, they are the complete list of its warnings. */
export function warningFailure(testCase: Case, output: string): Judgement | undefined {
  const marks = testCase.warnings;
  if (marks.length === 0) return undefined;
  const warnings = inFileOf(testCase, parseMessages(output).filter(isWarning));
  const problem =
    unmetMark('warning', marks, warnings) ?? strayMessage('a warning', marks, warnings);
  return problem ? failure('wrong-warning', problem, output) : undefined;
}

export function hasErrorIn(testCase: Case, output: string): boolean {
  return inFileOf(testCase, parseErrors(output)).length > 0;
}

function inFileOf({ folder, path }: Case, messages: readonly Message[]): Message[] {
  return messages.filter((message) => resolve(folder, message.file) === path);
}

function unmetMark(noun: string, marks: readonly Mark[], messages: readonly Message[]) {
  for (const { line, text } of marks) {
    const here = messages.filter((message) => message.line === line);
    if (here.length === 0) return `no ${noun} at line ${line}`;
    if (!here.some((message) => message.text.includes(text))) {
      return `the ${noun} at line ${line} lacks "${text}"`;
    }
  }
  return undefined;
}

function strayMessage(what: string, marks: readonly Mark[], messages: readonly Message[]) {
  const stray = messages.find((message) => !marks.some((mark) => mark.line === message.line));
  return stray && `line ${stray.line} has ${what} but no mark`;
}
