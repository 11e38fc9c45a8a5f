// JUnit XML, by junit-10.xsd of Jenkins' xUnit plugin.
import { isFailure } from '../judge/verdict.ts';
import { groupBy } from './grouping.ts';
import { type Markup, markup } from './markup.ts';
import { type Report, type Result, tally } from './report.ts';

export function toJunit({ results, shortfalls, seconds }: Report): string {
  const suites = [...groupBy(results, (result) => result.configuration)].map(([name, its]) =>
    suite(name, its),
  );
  const tests = results.length + shortfalls.length;
  const counts = markup`tests="${tests}" failures="${tally(results).failed}" errors="${shortfalls.length}"`;
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="neat-conformance" ${counts} time="${seconds.toFixed(3)}">
${suites}${shortfalls.length > 0 && incompleteSuite(shortfalls)}</testsuites>
`.text;
}

function suite(name: string, results: readonly Result[]): Markup {
  const { failed, skipped, knownFailures } = tally(results);
  const counts = markup`failures="${failed}" errors="0" skipped="${skipped + knownFailures}"`;
  return markup`  <testsuite name="${name}" tests="${results.length}" ${counts}>
${results.map(testCase)}  </testsuite>
`;
}

// A reader of JUnit sees nothing but test cases, so what did not run must be one.
function incompleteSuite(shortfalls: readonly string[]): Markup {
  const cases = shortfalls.map((shortfall) => {
    const error = markup`<error type="incomplete" message="${shortfall}"/>`;
    return markup`    <testcase classname="run" name="${shortfall}">${error}</testcase>\n`;
  });
  return markup`  <testsuite name="run" tests="${cases.length}" failures="0" errors="${cases.length}">
${cases}  </testsuite>
`;
}

function testCase(result: Result): Markup {
  const names = markup`classname="${result.configuration}" name="${result.case}"`;
  return markup`    <testcase ${names} time="${result.seconds}">${outcome(result)}</testcase>\n`;
}

function outcome(result: Result): Markup | undefined {
  const { verdict, summary, detail, command } = result;
  if (verdict === 'pass') return undefined;
  if (isFailure(result)) {
    return markup`<failure type="${verdict}" message="${summary}">${detail}\nRepeat: ${command}</failure>`;
  }
  // The format has no element for a known failure, so its type and message must tell it apart.
  const prefix = verdict === 'known-failure' && 'known failure: ';
  return markup`<skipped type="${verdict}" message="${prefix}${summary}"/>`;
}
