import { configurations } from '../corpus/configurations.ts';
import { HarnessError } from '../project.ts';
import { groupBy } from './grouping.ts';
import { keyOf, type Report, type Result } from './report.ts';

/** Joins the reports of one run's shards. A missing shard makes the result incomplete. */
export function mergeReports(reports: readonly Report[]): Report {
  const [first] = reports;
  for (const field of ['commit', 'compiler'] as const) {
    const other = reports.find((report) => report[field] !== first[field]);
    if (other) {
      throw new HarnessError(`the reports differ in ${field}: ${first[field]} and ${other[field]}`);
    }
  }
  if (reports.some((report) => report.shard?.count !== first.shard?.count)) {
    throw new HarnessError('the reports come from runs with different numbers of shards');
  }
  const otherwise = first.shard && reports.find((report) => report.scope !== first.scope);
  if (otherwise) {
    throw new HarnessError(`one shard ran ${first.scope}, but another ${otherwise.scope}`);
  }
  const results = reports.flatMap((report) => report.results).sort(inPlanOrder);
  const repeated = [...groupBy(results, keyOf)].find(([, group]) => group.length > 1);
  if (repeated) throw new HarnessError(`two reports have a result for ${repeated[0]}`);

  const count = first.shard?.count ?? 0;
  const missing = Array.from({ length: count }, (_, index) => index + 1)
    .filter((index) => !reports.some((report) => report.shard?.index === index))
    .map((index) => `shard ${index}/${count} is missing`);
  return {
    ...first,
    started: reports.map((report) => report.started).sort()[0],
    seconds: reports.reduce((sum, report) => sum + report.seconds, 0),
    tools: Object.assign({}, ...reports.map((report) => report.tools)),
    scope: [...new Set(reports.map((report) => report.scope))].join('; '),
    shard: undefined,
    shortfalls: [...reports.flatMap((report) => report.shortfalls), ...missing],
    results,
  };
}

export function configurationRank(name: string): number {
  return configurations.findIndex((configuration) => configuration.name === name);
}

function inPlanOrder(a: Result, b: Result): number {
  if (a.case !== b.case) return a.case < b.case ? -1 : 1;
  return configurationRank(a.configuration) - configurationRank(b.configuration);
}
