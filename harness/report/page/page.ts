import { areaOf } from '../../corpus/case.ts';
import { isFailure } from '../../judge/verdict.ts';
import { duration } from '../../run/progress.ts';
import { type Analysis, describeCell, describeTime } from '../analysis.ts';
import { coverageHeads, coverageRow, coverageTitle } from '../coverage.ts';
import { type Content, type Markup, markup, trusted } from '../markup.ts';
import { describeTally, type Measure, type Result, type Tally, tally } from '../report.ts';
import { scoreHeads, scoreRow, scoresOf } from '../scores.ts';
import { script, style } from './assets.ts';
import { plot } from './plot.ts';

const listLimit = 30;
const entryLimit = 3000;

/** The whole report as one page that loads nothing else. */
export function toHtml(analysis: Analysis): string {
  const { report, regressions, fixes, disagreements } = analysis;
  const sections = report.untestedSections;
  const pairs = disagreements.map(
    ([llvm, c]) => markup`${caseLink(llvm)}: ${tag(llvm)} in ${llvm.configuration}, but
${tag(c)} in ${c.configuration}`,
  );
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Neat conformance: ${describeTally(tally(report.results))}</title>
<style>${trusted(style)}</style>
<h1>Neat conformance report</h1>
${overview(analysis)}
${textTable('Score by chapter', scoreHeads, scoresOf(report).map(scoreRow))}
<h2>Passes by area and configuration</h2>
${matrix(analysis)}
${list('Regressions', regressions.map(mention))}
${list('Fixes', fixes.map(mention))}
${list('The backends disagree', pairs)}
${entries(analysis)}
<h2>Over time</h2>
<div class="plots">${plots(analysis)}</div>
${earlierPeers(analysis)}
${report.measures && benchmarks(report.measures)}
${textTable(coverageTitle, coverageHeads, report.coverage?.map(coverageRow) ?? [])}
${sections && list('Sections of the manual without cases', sections, sections.length)}
${list('Tools', Object.values(report.tools))}
<script>${trusted(script)}</script>
</html>
`.text;
}

function overview({ report, baseline, regressions }: Analysis): Markup {
  const counts = tally(report.results);
  const alarming = regressions.length > 0 || report.shortfalls.length > 0;
  const mood = alarming ? 'bad' : counts.failed > 0 ? 'part' : 'good';
  const against = baseline.started
    ? `The baseline is from ${describeTime(baseline.started)}.`
    : 'No earlier baseline exists, so any failure is a regression.';
  return markup`<p class="banner ${mood}">${describeTally(counts)};
${regressions.length} ${regressions.length === 1 ? 'regression' : 'regressions'}</p>
${report.shortfalls.map((shortfall) => markup`<p class="banner bad">Incomplete: ${shortfall}.</p>`)}
<p>Compiler <code>${report.compiler}</code> at commit <code>${report.commit ?? 'unknown'}</code>,
${describeTime(report.started)}, in ${duration(report.seconds)}. ${against}</p>
<p class="dim">Ran ${report.scope}. A case that must be refused runs in one configuration.</p>`;
}

function filterLink(filter: string, content: Content): Markup {
  return markup`<a href="#filter=${encodeURIComponent(filter)}">${content}</a>`;
}

function caseLink(result: Result): Markup {
  return filterLink(`case:${result.case}`, result.case);
}

function tag(result: Result): Markup {
  const mood = isFailure(result) ? 'bad' : result.verdict === 'pass' ? 'good' : 'part';
  return markup`<span class="tag ${mood}">${result.verdict}</span>`;
}

function mention(result: Result): Markup {
  const name = isFailure(result) ? caseLink(result) : result.case;
  return markup`${name} in ${result.configuration} ${tag(result)}`;
}

function list(title: string, items: readonly Content[], limit = listLimit): Markup {
  if (items.length === 0) return markup`<h2>${title}</h2><p class="dim">None.</p>`;
  const bullets = (some: readonly Content[]) =>
    markup`<ul>${some.map((item) => markup`<li>${item}</li>\n`)}</ul>`;
  const rest = items.slice(limit);
  return markup`<h2>${title} (${items.length})</h2>${bullets(items.slice(0, limit))}
${rest.length > 0 && markup`<details><summary>${rest.length} more</summary>${bullets(rest)}</details>`}`;
}

function textTable(title: string, heads: readonly string[], rows: readonly string[][]): Content {
  if (rows.length === 0) return undefined;
  const body = rows.map((row) => markup`<tr>${row.map((text) => markup`<td>${text}</td>`)}</tr>\n`);
  return markup`<h2>${title}</h2><table class="words">
<thead><tr>${heads.map((head) => markup`<th>${head}</th>`)}</tr></thead>
<tbody>${body}</tbody></table>`;
}

function matrix({ columns, rows }: Analysis): Markup {
  const body = rows.map(({ area, cells }) => {
    const row = cells.map((counts, index) => cell(counts, `area:${area} in:${columns[index]}`));
    return markup`<tr><th>${area}</th>${row}</tr>\n`;
  });
  return markup`<div class="scroll"><table>
<thead><tr><th>Area</th>${columns.map((name) => markup`<th>${name}</th>`)}</tr></thead>
<tbody>${body}</tbody></table></div>`;
}

function cell(counts: Tally, filter: string): Markup {
  const text = describeCell(counts);
  if (counts.failed + counts.skipped + counts.knownFailures === 0)
    return markup`<td class="${text && 'good'}">${text}</td>`;
  return markup`<td class="${counts.failed > 0 ? 'bad' : 'part'}" title="${describeTally(counts)}"
>${filterLink(filter, text)}</td>`;
}

function entries({ report, regressions }: Analysis): Markup {
  const regressed = new Set(regressions);
  const rank = (result: Result) => (regressed.has(result) ? 0 : isFailure(result) ? 1 : 2);
  const all = report.results.filter((r) => r.verdict !== 'pass').sort((a, b) => rank(a) - rank(b));
  const omitted = all.length - entryLimit;
  return markup`<h2>Failures, known failures and skips</h2>
<p><input id="filter" type="search" aria-label="Filter"
placeholder="Filter by text, or area:classes in:c-linux is:regression">
<span id="shown" class="dim"></span></p>
${all.slice(0, entryLimit).map((result) => entry(result, regressed.has(result)))}
${omitted > 0 && markup`<p>${omitted} more are in latest.json.</p>`}`;
}

function entry(result: Result, regressed: boolean): Markup {
  const { configuration, verdict, summary, detail, command } = result;
  const tags = `case:${result.case} area:${areaOf(result.case)} in:${configuration} is:${verdict}`;
  return markup`<details data-tags="${tags}${regressed && ' is:regression'}">
<summary>${tag(result)} <b>${result.case}</b> in ${configuration}
<span class="dim">${summary}</span></summary>
${detail && markup`<pre>${coloured(detail)}</pre>`}${command && markup`<pre>${command}</pre>`}
</details>
`;
}

function coloured(detail: string): Content {
  if (!detail.startsWith('--- ')) return detail;
  return detail.split(/(?<=\n)/).map((line) => {
    if (!/^[-+]/.test(line)) return line;
    return markup`<span class="${line.startsWith('-') ? 'bad' : 'good'}">${line}</span>`;
  });
}

function plots({ history }: Analysis): Content {
  const headlines = new Set(history.flatMap((run) => Object.keys(run.headlines)));
  return [
    plot('Passes', history, (run) => run.passed),
    plot('Failures', history, (run) => run.failed),
    plot('Seconds to build and run the median case', history, (run) => run.caseSeconds),
    [...headlines].map((name) => plot(name, history, (run) => run.headlines[name])),
  ];
}

/** Two series against C++ lie side by side, and would otherwise read as a step backward. */
function earlierPeers({ history }: Analysis): Content {
  if (!history.some((run) => 'geometric mean: time / C++' in run.headlines)) return undefined;
  return markup`<p>The plots titled “geometric mean” are of 13 programs with one thread, whose twins
in C++ use only its standard library. “Tuned C++” has mimalloc and Abseil's maps, so those ratios
are higher for the same compiler.</p>`;
}

function benchmarks(measures: readonly Measure[]): Markup {
  const rows = measures.map(({ name, value, target }) => {
    const mood = target !== undefined && (value <= target ? 'good' : 'bad');
    return markup`<tr><td>${name}</td><td class="${mood}">${value.toFixed(2)}</td>
<td>${target !== undefined && `at most ${target}`}</td></tr>\n`;
  });
  return markup`<h2>Benchmarks</h2><table class="words">
<thead><tr><th>Measure</th><th>Value</th><th>Target</th></tr></thead><tbody>${rows}</tbody></table>`;
}
