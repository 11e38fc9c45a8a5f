import { createHash } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'glob';
import { readExpectation } from '../corpus/case.ts';
import { ownCode } from '../corpus/code.ts';
import { toolVersions } from '../judge/toolchain.ts';
import { isFailure } from '../judge/verdict.ts';
import type { Job, Setup } from '../judge/workshop.ts';
import { cacheFolder } from '../project.ts';
import type { Result } from '../report/report.ts';
import { jobKey } from './plan.ts';

function digest(...parts: (string | Buffer)[]): string {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${part.length}:`).update(part);
  return hash.digest('hex').slice(0, 32);
}

function digestTree(path: string): string {
  if (!existsSync(path)) return '';
  if (statSync(path).isFile()) return digest(readFileSync(path));
  const files = globSync('**', { cwd: path, nodir: true }).sort();
  return digest(...files.flatMap((file) => [file, digestTree(join(path, file))]));
}

function remembering(compute: (key: string) => string): (key: string) => string {
  const known = new Map<string, string>();
  return (key) => {
    const value = known.get(key) ?? compute(key);
    known.set(key, value);
    return value;
  };
}

function readLines(path: string): string[] {
  return existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean) : [];
}

// The cache only saves time, so a full or read-only one must not fail the run.
function ifPossible(write: () => void): void {
  try {
    write();
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
  }
}

const keptCompilers = 20;

/** Remembers passes by the content of case, compiler and toolchain. A failure always runs again. */
export class PassCache {
  private readonly file: string;
  private readonly passes: Set<string>;
  private readonly digestTree = remembering(digestTree);
  private readonly toolchains = new Map<string, string>();
  private readonly contents = new Map<Job, string>();

  constructor(setup: Setup) {
    const environment = ['CC', 'NEAT_CLANG', 'NEAT_LLVM_ARGS'].map(
      (name) => process.env[name] ?? '',
    );
    const parts = [...setup.compiler.files, process.argv[1]].map(digestTree);
    this.file = cacheFolder('passes', digest(JSON.stringify(setup), ...environment, ...parts));
    this.passes = new Set(readLines(this.file));
    ifPossible(() => {
      const folder = cacheFolder('passes');
      mkdirSync(folder, { recursive: true });
      const files = readdirSync(folder).map((name) => join(folder, name));
      files.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
      for (const stale of files.slice(keptCompilers)) rmSync(stale);
    });
  }

  // A key is made once, before the job runs, so that an edit during the run gains no pass.
  private key(job: Job, batched: boolean): string {
    const content = this.contents.get(job) ?? this.digestJob(job);
    this.contents.set(job, content);
    return batched ? `${content} batched` : content;
  }

  private digestJob({ testCase, configuration }: Job): string {
    const tools =
      this.toolchains.get(configuration.name) ?? JSON.stringify(toolVersions([configuration]));
    this.toolchains.set(configuration.name, tools);
    const inputs = ['support', ...(testCase.header['c-files'] ?? [])];
    return digest(
      jobKey(testCase.id, configuration.name),
      tools,
      readFileSync(testCase.path),
      ownCode(testCase),
      readExpectation(testCase, '.out') ?? 'none',
      readExpectation(testCase, '.err') ?? 'none',
      ...inputs.map((input) => this.digestTree(join(testCase.folder, input))),
    );
  }

  has(job: Job, batched: boolean): boolean {
    return this.passes.has(this.key(job, batched));
  }

  add(job: Job, batched: boolean): void {
    const key = this.key(job, batched);
    ifPossible(() => appendFileSync(this.file, `${key}\n`));
  }
}

function failuresFile(corpus: string): string {
  return cacheFolder('failures', digest(corpus));
}

/** The keys of the jobs that failed when they last ran. */
export function lastFailures(corpus: string): Set<string> {
  return new Set(readLines(failuresFile(corpus)));
}

export function recordFailures(corpus: string, results: readonly Result[]): void {
  const failures = lastFailures(corpus);
  for (const result of results) {
    const key = jobKey(result.case, result.configuration);
    if (isFailure(result)) failures.add(key);
    else failures.delete(key);
  }
  ifPossible(() => {
    mkdirSync(cacheFolder('failures'), { recursive: true });
    if (failures.size > 0) writeFileSync(failuresFile(corpus), [...failures].join('\n'));
    else rmSync(failuresFile(corpus), { force: true });
  });
}
