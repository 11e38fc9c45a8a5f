import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { isFailure, type Judgement, type Verdict, verdicts } from '../judge/verdict.ts';
import { HarnessError } from '../project.ts';
import { jobKey, type Shard } from '../run/plan.ts';
import type { Coverage } from './coverage.ts';

export interface Result extends Judgement {
  readonly case: string;
  readonly configuration: string;
  readonly seconds: number;
  readonly cached?: boolean;
  /** Whether the verdict is about a build that held other cases too. */
  readonly batched?: boolean;
  /** The command that repeats a failure. */
  readonly command?: string;
}

/** A ratio from the benchmarks. */
export interface Measure {
  readonly name: string;
  readonly value: number;
  readonly target?: number;
  readonly headline?: boolean;
}

export const reportVersion = 1;

/** The `compiler` of a report that was made without `--compiler`. */
export const ownCompilerName = 'neat';

export interface Report {
  readonly version: typeof reportVersion;
  readonly started: string;
  readonly seconds: number;
  readonly commit?: string;
  readonly compiler: string;
  readonly tools: Readonly<Record<string, string>>;
  /** What was meant to run, in words. */
  readonly scope: string;
  readonly shard?: Shard;
  /** Why the results are not all that was meant to run. Empty for a complete run. */
  readonly shortfalls: readonly string[];
  readonly untestedSections?: readonly string[];
  readonly measures?: readonly Measure[];
  readonly coverage?: readonly Coverage[];
  readonly results: readonly Result[];
}

export interface Tally {
  readonly passed: number;
  readonly failed: number;
  readonly skipped: number;
  readonly knownFailures: number;
}

export function tally(results: readonly Result[]): Tally {
  const count = (verdict: Verdict) => results.filter((result) => result.verdict === verdict).length;
  return {
    passed: count('pass'),
    failed: results.filter(isFailure).length,
    skipped: count('skip'),
    knownFailures: count('known-failure'),
  };
}

export function describeTally({ passed, failed, skipped, knownFailures }: Tally): string {
  const parts = [`${passed} passed`, `${failed} failed`];
  if (skipped > 0) parts.push(`${skipped} skipped`);
  if (knownFailures > 0) parts.push(`${knownFailures} known to fail`);
  return parts.join(', ');
}

export function keyOf(result: Result): string {
  return jobKey(result.case, result.configuration);
}

/** JSON with one result a line, which keeps it small and its changes readable. */
export function toJson({ results, ...rest }: Report): string {
  const lines = results.map((result) => JSON.stringify(result)).join(',\n');
  return `${JSON.stringify(rest, null, 1).slice(0, -2)},\n "results": [\n${lines}\n]}\n`;
}

export function writeWhole(path: string, content: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.partial`, content);
  renameSync(`${path}.partial`, path);
}

/** Reads one of the harness's own files, all of which carry `version`. */
export function readVersioned<T extends { version: number }>(path: string): T {
  let content: T | null;
  try {
    content = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new HarnessError(
      `cannot read ${path}: ${error instanceof Error ? error.message : error}`,
    );
  }
  if (content?.version === reportVersion) return content;
  throw new HarnessError(`${path} is not in version ${reportVersion} of the report format`);
}

export function readReport(path: string): Report {
  const report = readVersioned<Report>(path);
  const wellFormed =
    Array.isArray(report.shortfalls) &&
    Array.isArray(report.results) &&
    report.results.every((r) => typeof r?.case === 'string' && verdicts.includes(r.verdict));
  if (!wellFormed) throw new HarnessError(`${path} is not the report of a run`);
  return report;
}
