// The summary of a report, which fits on a screen unless much has failed. The page has the rest.

import { visible } from '../judge/difference.ts';
import { duration } from '../run/progress.ts';
import { type Analysis, describeCell, describeTime } from './analysis.ts';
import { coverageHeads, coverageRow, coverageTitle } from './coverage.ts';
import { groupBy } from './grouping.ts';
import { describeTally, type Result, tally } from './report.ts';
import { scoreHeads, scoreRow, scoresOf } from './scores.ts';

const listLimit = 10;

/** Text that neither Markdown nor HTML reads anything into. */
function plain(text = ''): string {
  return visible(text)
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_[\]<>|&~!@$]/g, '\\$&');
}

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heads, heads.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

function list(title: string, items: readonly string[]): string | undefined {
  if (items.length === 0) return undefined;
  const lines = items.slice(0, listLimit).map((item) => `- ${plain(item)}`);
  if (items.length > listLimit) lines.push(`- and ${items.length - listLimit} more`);
  return `## ${title}\n\n${lines.join('\n')}`;
}

function describe(result: Result): string {
  const cause = result.summary ? `: ${result.summary}` : '';
  return `${result.case} in ${result.configuration}, ${result.verdict}${cause}`;
}

/** A row for each configuration, beside its twin with `-O`. */
function passes({ report, columns }: Analysis): string {
  const cell = (names: readonly string[]) => {
    const counts = tally(
      report.results.filter(({ configuration }) => names.includes(configuration)),
    );
    return counts.failed > 0 ? `**${describeCell(counts)}**` : describeCell(counts);
  };
  const twins = groupBy(columns, (name) => name.replace('-O', ''));
  const rows = [...twins].map(([stem, names]) => [
    plain(stem),
    cell([stem]),
    cell(names.filter((name) => name !== stem)),
  ]);
  return table(['Passes in', 'Debug', 'With `-O`'], rows);
}

export function toMarkdown(analysis: Analysis): string {
  const { report, regressions, fixes, disagreements } = analysis;
  const headlines = (report.measures ?? [])
    .filter(({ headline }) => headline)
    .map(({ name, value }) => [plain(name), value.toFixed(2)]);
  const scores = scoresOf(report).map((score) => scoreRow(score).map(plain));
  // The last row is that of all stages.
  const coverage = report.coverage?.slice(-1).map((all) => coverageRow(all).map(plain));
  const parts = [
    '# Conformance report',
    `**${describeTally(tally(report.results))}** on ${describeTime(report.started)}, at commit ` +
      `${plain(report.commit ?? 'unknown')}, in ${duration(report.seconds)}. ` +
      '[The whole report](index.html) has each area, failure and benchmark, and ' +
      '[latest.json](latest.json) every result.',
    `Ran ${plain(report.scope)}.`,
    ...report.shortfalls.map((shortfall) => `**Incomplete:** ${plain(shortfall)}.`),
    passes(analysis),
    headlines.length > 0 && table(['Benchmarks', 'Ratio'], headlines),
    coverage && table([coverageTitle, ...coverageHeads.slice(1)], coverage),
    scores.length > 0 && `## Score by chapter\n\n${table(scoreHeads, scores)}`,
    list('Regressions', regressions.map(describe)),
    list('Fixes', fixes.map(describe)),
    list(
      'The backends disagree',
      disagreements.map(([llvm, c]) => `${describe(llvm)}; in ${c.configuration}, ${c.verdict}`),
    ),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
