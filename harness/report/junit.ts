import { isFailure } from '../judge/verdict.ts';
import { groupBy } from './grouping.ts';
import { type Markup, markup } from './markup.ts';
import { type Report, type Result, tally } from './report.ts';

export function toJunit(report: Report): string {
  const suites = [...groupBy(report.results, (result) => result.configuration)].map(
    ([name, results]) => markup`  <testsuite name="${name}" ${counts(results)}>
${results.map(testCase)}  </testsuite>
`,
  );
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="neat-conformance" ${counts(report.results)} time="${report.seconds}">
${suites}</testsuites>
`.text;
}

function counts(results: readonly Result[]): Markup {
  const { failed, skipped } = tally(results);
  return markup`tests="${results.length}" failures="${failed}" skipped="${skipped}"`;
}

function testCase(result: Result): Markup {
  const { verdict, summary, detail, command, configuration, seconds } = result;
  const body = isFailure(result)
    ? markup`<failure type="${verdict}" message="${summary}">${detail}\nRepeat: ${command}</failure>`
    : verdict !== 'pass' && markup`<skipped message="${summary}"/>`;
  const names = markup`classname="${configuration}" name="${result.case}"`;
  return markup`    <testcase ${names} time="${seconds}">${body}</testcase>\n`;
}
