/** Turns costs into the ratios that have targets, and into a table. */
import type { Measure } from '../harness/report/report.ts';
import {
  type Contestant,
  checked,
  cpp,
  d,
  gcc,
  hasThreads,
  release,
  rust,
  serial,
} from './contestants.ts';
import type { Cost, Costs } from './measure.ts';

export interface Comparison {
  /** A report plots a summary under this name, so a new meaning needs a new title. */
  readonly title: string;
  readonly ours: Contestant;
  readonly theirs: Contestant;
  readonly of: keyof Cost;
  readonly meanTarget: number;
  /** With it, all the summaries are headlines. Without, the mean of all programs is. */
  readonly eachTarget?: number;
}

const time = { ours: release, of: 'seconds' } as const;
const memory = { ours: release, of: 'kilobytes', meanTarget: 1.5 } as const;

const comparisons: readonly Comparison[] = [
  { ...time, title: 'time / tuned C++', theirs: cpp, meanTarget: 1, eachTarget: 1.3 },
  { ...time, title: 'time / Rust', theirs: rust, meanTarget: 1, eachTarget: 1.3 },
  { ...time, title: 'time / D', theirs: d, meanTarget: 0.9 },
  { ...time, title: 'checked / tuned C++', ours: checked, theirs: cpp, meanTarget: 1.2 },
  { ...time, title: 'GCC / tuned C++', ours: gcc, theirs: cpp, meanTarget: 1.2 },
  { ...memory, title: 'memory / tuned C++', theirs: cpp },
  { ...memory, title: 'memory / D', theirs: d },
  { title: 'two threads / one', ours: release, theirs: serial, of: 'elapsed', meanTarget: 0.55 },
];

export function comparisonsAmong(contestants: readonly Contestant[]): Comparison[] {
  return comparisons.filter(
    ({ ours, theirs }) => contestants.includes(ours) && contestants.includes(theirs),
  );
}

export type Results = ReadonlyMap<string, Costs>;

interface Ratio {
  readonly program: string;
  readonly value: number;
}

function ratio({ ours, theirs, of }: Comparison, costs: Costs): number | undefined {
  if (!(ours.name in costs && theirs.name in costs)) return undefined;
  return costs[ours.name][of] / costs[theirs.name][of];
}

function ratios(comparison: Comparison, results: Results): Ratio[] {
  return [...results].flatMap(([program, costs]) => {
    const value = ratio(comparison, costs);
    return value === undefined ? [] : [{ program, value }];
  });
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

interface Summary {
  readonly title: string;
  readonly covers: (program: string) => boolean;
  readonly combine: (values: readonly number[]) => number;
  readonly target: 'meanTarget' | 'eachTarget';
}

const mean = { combine: geometricMean, target: 'meanTarget' } as const;
const meanOfAll: Summary = { ...mean, title: 'mean of all', covers: () => true };

const summaries: readonly Summary[] = [
  meanOfAll,
  { ...mean, title: 'mean, one thread', covers: (program) => !hasThreads(program) },
  { ...mean, title: 'mean, threads', covers: hasThreads },
  {
    title: 'worst',
    covers: () => true,
    combine: (values) => Math.max(...values),
    target: 'eachTarget',
  },
];

function summarize(summary: Summary, all: readonly Ratio[]): number | undefined {
  const values = all.filter(({ program }) => summary.covers(program)).map(({ value }) => value);
  return values.length > 0 ? summary.combine(values) : undefined;
}

export function measures(results: Results): Measure[] {
  return comparisons.flatMap((comparison) => {
    const { title, eachTarget } = comparison;
    const all = ratios(comparison, results);
    const headlines = (eachTarget ? summaries : [meanOfAll]).flatMap((summary) => {
      const value = summarize(summary, all);
      if (value === undefined) return [];
      const target = comparison[summary.target];
      return [{ name: `${summary.title}: ${title}`, value, target, headline: true }];
    });
    const details = all.map(({ program, value }) => ({
      name: `${program}: ${title}`,
      value,
      target: eachTarget,
      headline: false,
    }));
    return [...headlines, ...details];
  });
}

const labelWidth = Math.max(...summaries.map(({ title }) => title.length));

type Columns = readonly Comparison[];

function row(columns: Columns, label: string, cell: (column: Comparison) => string): string {
  const cells = columns.map((column) => cell(column).padStart(column.title.length));
  return `| ${[label.padEnd(labelWidth), ...cells].join(' | ')} |`;
}

function numberRow(
  columns: Columns,
  label: string,
  cell: (column: Comparison) => number | undefined,
): string {
  return row(columns, label, (column) => cell(column)?.toFixed(2) ?? '');
}

export function tableHead(columns: Columns): string {
  return [
    row(columns, 'Program', ({ title }) => title),
    row(columns, '-'.repeat(labelWidth), ({ title }) => `${'-'.repeat(title.length - 1)}:`),
  ].join('\n');
}

export function tableRow(columns: Columns, program: string, costs: Costs): string {
  return numberRow(columns, program, (column) => ratio(column, costs));
}

export function tableFoot(columns: Columns, results: Results): string {
  const summaryRows = summaries.map((summary) =>
    numberRow(columns, summary.title, (column) => summarize(summary, ratios(column, results))),
  );
  return [
    ...summaryRows,
    numberRow(columns, 'target of a mean', ({ meanTarget }) => meanTarget),
  ].join('\n');
}
