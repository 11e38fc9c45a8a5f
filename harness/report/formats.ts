import { stringify } from 'yaml';
import { visible } from '../judge/difference.ts';
import { isFailure } from '../judge/verdict.ts';
import { duration } from '../run/progress.ts';
import { toJunit } from './junit.ts';
import { describeTally, type Report, type Result, tally, toJson } from './report.ts';
import { scoreRow, scoresOf } from './scores.ts';

/** What a run prints before it starts, after each result, and at its end. */
export interface Format {
  readonly opening?: string;
  readonly result?: (result: Result, number: number) => string;
  readonly closing: (report: Report) => string;
}

function indent(text: string, margin: string): string {
  return `${visible(text).trimEnd().replace(/^/gm, margin)}\n`;
}

function headline(result: Result): string {
  return visible(`${result.case} [${result.configuration}] ${result.verdict}: ${result.summary}\n`);
}

function scoreLines(report: Report): string[] {
  const rows = scoresOf(report).map(scoreRow);
  const width = Math.max(...rows.map(([chapter]) => chapter.length));
  return rows.map(
    ([chapter, passed, score]) =>
      `${visible(chapter).padEnd(width)} ${passed.padStart(10)} ${score.padStart(5)}`,
  );
}

function closingText(report: Report): string {
  const cached = report.results.filter((result) => result.cached).length;
  const batched = report.results.filter((result) => result.batched).length;
  const notes = [
    ...(batched > 0 ? [`with ${batched} built in batches`] : []),
    ...(cached > 0 ? [`with ${cached} cached passes`] : []),
  ];
  return [
    ...scoreLines(report),
    ...report.shortfalls.map((shortfall) => `Incomplete: ${shortfall}.`),
    `Took ${duration(report.seconds)}${notes.map((note) => `, ${note}`).join('')}.`,
    `${describeTally(tally(report.results))}\n`,
  ].join('\n');
}

function terseResult(result: Result): string {
  const blessed = result.verdict === 'pass' && result.summary;
  return isFailure(result) || blessed ? headline(result) : '';
}

function fullResult(result: Result): string {
  if (!isFailure(result)) return terseResult(result);
  const detail = result.detail ? indent(result.detail, '    ') : '';
  return `FAIL ${headline(result)}${detail}    Repeat: ${result.command}\n\n`;
}

function plain(text = ''): string {
  return visible(text).replace(/[\\#]/g, '\\$&').replace(/\s+/g, ' ');
}

function tapResult(result: Result, number: number): string {
  const { verdict, summary, detail, command } = result;
  const point = `${number} - ${plain(result.case)} [${result.configuration}]`;
  if (verdict === 'skip') return `ok ${point} # SKIP ${plain(summary)}\n`;
  if (verdict === 'known-failure') return `not ok ${point} # TODO ${plain(summary)}\n`;
  if (verdict === 'pass') return `ok ${point}\n`;
  const shown = (text?: string) => (text ? visible(text) : undefined);
  const yaml = stringify(
    { verdict, summary: shown(summary), detail: shown(detail), command: shown(command) },
    { lineWidth: 0 },
  );
  return `not ok ${point}\n${indent(`---\n${yaml}...`, '  ')}`;
}

function closingTap(report: Report): string {
  const bailOut = report.shortfalls.map((shortfall) => `Bail out! ${plain(shortfall)}\n`).join('');
  const comments = indent(`Ran ${report.scope}.\n${closingText(report)}`, '# ');
  return `${bailOut}1..${report.results.length}\n${comments}`;
}

export const formats = {
  text: { result: fullResult, closing: closingText },
  terse: { result: terseResult, closing: closingText },
  tap: { opening: 'TAP version 14\n', result: tapResult, closing: closingTap },
  json: { closing: toJson },
  junit: { closing: toJunit },
} satisfies Record<string, Format>;

export type FormatName = keyof typeof formats;

export function formatWhole(format: Format, report: Report): string {
  const results = report.results.map((result, index) => format.result?.(result, index + 1) ?? '');
  return `${format.opening ?? ''}${results.join('')}${format.closing(report)}`;
}
