import { resolve } from 'node:path';
import type { Case } from '../corpus/case.ts';
import { failure, type Judgement, passed } from './verdict.ts';

interface ReportedError {
  readonly file: string;
  readonly line: number;
  /** The whole message with its notes and hints. */
  readonly text: string;
}

const locatedHeading = /^error\b.*\n(?:(?!\w).*\n)*?\s*--> (.+?):(\d+)(?::\d+)?$/m;
const originalHeading = /^(\S.*?\.nt):(\d+):/;

/** Reads `error: …` followed by `--> file:line:column`, and Neat 0.7's `file:line:`. */
export function parseErrors(output: string): ReportedError[] {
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
  const { marks, header, folder, path } = testCase;
  const wrong = (what: string) => failure('wrong-error', `${what}; ${firstError(output)}`, output);
  const errors = parseErrors(output).filter((error) => resolve(folder, error.file) === path);
  for (const { line, text } of marks) {
    const here = errors.filter((error) => error.line === line);
    if (here.length === 0) return wrong(`no error at line ${line}`);
    if (!here.some((error) => error.text.includes(text))) {
      return wrong(`the error at line ${line} lacks "${text}"`);
    }
  }
  const stray = errors.find((error) => !marks.some((mark) => mark.line === error.line));
  if (stray && marks.length > 1) return wrong(`line ${stray.line} has an error but no mark`);
  const absent = header.error?.find((text) => !withoutExcerpts(output).includes(text));
  return absent ? wrong(`the message lacks "${absent}"`) : passed;
}
