import { visible } from '../judge/difference.ts';
import { duration } from '../run/progress.ts';
import { type Analysis, describeCell, describeTime } from './analysis.ts';
import { coverageHeads, coverageRow, coverageTitle } from './coverage.ts';
import { describeTally, type Result, tally } from './report.ts';
import { scoreHeads, scoreRow, scoresOf } from './scores.ts';

const listLimit = 50;

/** Text that neither Markdown nor HTML reads anything into. */
function plain(text = ''): string {
  return visible(text)
    .replace(/\s+/g, ' ')
    .replace(/[\\`*_[\]<>|&~!@$]/g, '\\$&');
}

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  return [heads, heads.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

function list(title: string, items: readonly string[]): string {
  const lines = items.slice(0, listLimit).map((item) => `- ${plain(item)}`);
  if (items.length > listLimit) lines.push(`- and ${items.length - listLimit} more`);
  return `## ${title}\n\n${lines.join('\n') || 'None.'}`;
}

function describe(result: Result): string {
  const cause = result.summary ? `: ${result.summary}` : '';
  return `${result.case} in ${result.configuration}, ${result.verdict}${cause}`;
}

export function toMarkdown(analysis: Analysis): string {
  const { report, regressions, fixes, disagreements, columns, rows } = analysis;
  const matrix = rows.map(({ area, cells }) => [
    plain(area),
    ...cells.map((cell) => (cell.failed > 0 ? `**${describeCell(cell)}**` : describeCell(cell))),
  ]);
  const measures = report.measures?.map(({ name, value, target }) => [
    plain(name),
    value.toFixed(2),
    String(target ?? ''),
  ]);
  const scores = scoresOf(report).map((score) => scoreRow(score).map(plain));
  const coverage = report.coverage?.map((stage) => coverageRow(stage).map(plain));
  const parts = [
    '# Conformance report',
    `**${describeTally(tally(report.results))}** on ${describeTime(report.started)}, at commit ` +
      `${plain(report.commit ?? 'unknown')}, in ${duration(report.seconds)}. ` +
      '[index.html](index.html) has the diffs and plots, [latest.json](latest.json) every result.',
    `Ran ${plain(report.scope)}.`,
    ...report.shortfalls.map((shortfall) => `**Incomplete:** ${plain(shortfall)}.`),
    scores.length > 0 && `## Score by chapter\n\n${table(scoreHeads, scores)}`,
    list('Regressions', regressions.map(describe)),
    list('Fixes', fixes.map(describe)),
    list(
      'The backends disagree',
      disagreements.map(([llvm, c]) => `${describe(llvm)}; in ${c.configuration}, ${c.verdict}`),
    ),
    `## Passes by area and configuration\n\n${table(['Area', ...columns.map(plain)], matrix)}`,
    measures && `## Benchmarks\n\n${table(['Measure', 'Value', 'Target'], measures)}`,
    coverage && `## ${coverageTitle}\n\n${table(coverageHeads, coverage)}`,
    report.untestedSections && list('Sections without cases', report.untestedSections),
    list('Tools', Object.values(report.tools)),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
