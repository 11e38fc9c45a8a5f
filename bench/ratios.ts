/** Turns costs into the ratios that have targets, and into a table. */
import { type Contestant, checked, cpp, d, gcc, release } from './contestants.ts';
import type { Cost, Costs } from './measure.ts';

interface Comparison {
  readonly title: string;
  readonly ours: Contestant;
  readonly theirs: Contestant;
  readonly of: keyof Cost;
  readonly meanTarget: number;
  readonly eachTarget?: number;
}

const comparisons: readonly Comparison[] = [
  {
    title: 'time / C++',
    ours: release,
    theirs: cpp,
    of: 'seconds',
    meanTarget: 1,
    eachTarget: 1.5,
  },
  { title: 'time / D', ours: release, theirs: d, of: 'seconds', meanTarget: 0.9 },
  { title: 'checked / C++', ours: checked, theirs: cpp, of: 'seconds', meanTarget: 1.2 },
  { title: 'GCC / C++', ours: gcc, theirs: cpp, of: 'seconds', meanTarget: 1.2 },
  { title: 'memory / C++', ours: release, theirs: cpp, of: 'kilobytes', meanTarget: 1.5 },
  { title: 'memory / D', ours: release, theirs: d, of: 'kilobytes', meanTarget: 1.5 },
];

export type Results = ReadonlyMap<string, Costs>;

export interface Measure {
  readonly name: string;
  readonly value: number;
  readonly target?: number;
  readonly headline: boolean;
}

function ratio({ ours, theirs, of }: Comparison, costs: Costs): number {
  return costs[ours.name][of] / costs[theirs.name][of];
}

function geometricMean(comparison: Comparison, results: Results): number {
  const logarithms = [...results.values()].map((costs) => Math.log(ratio(comparison, costs)));
  return Math.exp(logarithms.reduce((a, b) => a + b) / logarithms.length);
}

export function measures(results: Results): Measure[] {
  return comparisons.flatMap((comparison) => [
    {
      name: `geometric mean: ${comparison.title}`,
      value: geometricMean(comparison, results),
      target: comparison.meanTarget,
      headline: true,
    },
    ...[...results].map(([program, costs]) => ({
      name: `${program}: ${comparison.title}`,
      value: ratio(comparison, costs),
      target: comparison.eachTarget,
      headline: false,
    })),
  ]);
}

function row(label: string, cell: (comparison: Comparison) => string): string {
  const cells = comparisons.map((each) => cell(each).padStart(each.title.length));
  return `| ${[label.padEnd(14), ...cells].join(' | ')} |`;
}

export const tableHead = [
  row('Program', ({ title }) => title),
  row('-'.repeat(14), ({ title }) => `${'-'.repeat(title.length - 1)}:`),
].join('\n');

export function tableRow(program: string, costs: Costs): string {
  return row(program, (comparison) => ratio(comparison, costs).toFixed(2));
}

export function tableFoot(results: Results): string {
  return [
    row('geometric mean', (comparison) => geometricMean(comparison, results).toFixed(2)),
    row('target', ({ meanTarget }) => meanTarget.toFixed(2)),
  ].join('\n');
}
