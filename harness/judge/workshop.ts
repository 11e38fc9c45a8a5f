import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import type { Case } from '../corpus/case.ts';
import { type Configuration, compilerFlags } from '../corpus/configurations.ts';
import type { Compiler } from './compiler.ts';
import { Desks } from './desks.ts';
import { type Outcome, Supervisor } from './supervisor.ts';
import { cCompilerFor, locate, oldestClang } from './toolchain.ts';
import { Wine } from './wine.ts';

export interface Job {
  readonly testCase: Case;
  readonly configuration: Configuration;
}

/** How jobs are built and run. */
export interface Setup {
  readonly compiler: Compiler;
  /** Whether the words of errors count, and warnings. Otherwise only the line of a refusal does. */
  readonly judgesMessages: boolean;
  readonly extraFlags: readonly string[];
  readonly compileSeconds: number;
  readonly runSeconds: number;
}

/** The status with which a sanitizer ends a program, so that it is not taken for the program's. */
export const sanitizerStatus = 86;

const stopSignals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Owns what a run leaves behind: scratch folders, processes and the Wine server. */
export class Workshop {
  readonly scratch = mkdtempSync(join(tmpdir(), 'neat-conformance-'));
  readonly supervisor = new Supervisor();
  readonly wine = new Wine(join(this.scratch, 'wine'));
  readonly desks = new Desks(this.scratch);
  private signalled = false;

  /** Calls `work` and cleans up after it. A signal ends the processes and sets `interrupted`. */
  static async open<T>(work: (workshop: Workshop) => Promise<T>): Promise<T> {
    const workshop = new Workshop();
    const interrupt = () => {
      workshop.signalled = true;
      workshop.supervisor.stop();
    };
    const close = () => {
      workshop.supervisor.stop();
      workshop.wine.stop();
      rmSync(workshop.scratch, { recursive: true, force: true, maxRetries: 3 });
    };
    for (const name of stopSignals) process.on(name, interrupt);
    process.on('exit', close);
    try {
      return await work(workshop);
    } finally {
      close();
      process.off('exit', close);
      for (const name of stopSignals) process.off(name, interrupt);
    }
  }

  get interrupted(): boolean {
    return this.signalled;
  }

  async attempt<T>(setup: Setup, job: Job, work: (attempt: Attempt) => Promise<T>): Promise<T> {
    const folder = mkdtempSync(join(this.scratch, 'job-'));
    try {
      return await work(new Attempt(this, setup, job, folder));
    } finally {
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }
}

/** One try at building and running a job, in a scratch folder of its own. */
export class Attempt {
  readonly executable: string;
  /** The words that name the program's root module. */
  private root: readonly string[];

  constructor(
    private readonly workshop: Workshop,
    readonly setup: Setup,
    readonly job: Job,
    private readonly folder: string,
  ) {
    const ending = job.configuration.system === 'windows' ? '.exe' : '';
    this.executable = join(folder, job.testCase.name + ending);
    this.root = [`${job.testCase.name}.nt`];
  }

  /** The warnings of a case are judged only when it is the root. */
  get judgesWarnings(): boolean {
    return this.setup.judgesMessages && this.root.length === 1;
  }

  /** Builds this module in place of the case. It can import from `case` and from further packages. */
  replaceRoot(
    name: string,
    source: string,
    packages: readonly (readonly [folder: string, name: string])[] = [],
  ): void {
    const file = join(this.folder, `${name}.nt`);
    writeFileSync(file, source);
    const visible = ['case', ...packages.map(([, other]) => other), 'compiler'];
    this.root = [
      ...packages.map(([folder, other]) => `-P${other}:${folder}:compiler`),
      `-P${name}:${this.folder}:${visible.join(',')}`,
      file,
    ];
  }

  /** Compiles the extra C files and then the case. The outcome is that of the last step taken. */
  async build(flags: readonly string[] = []): Promise<Outcome> {
    const { testCase, configuration } = this.job;
    const objects: string[] = [];
    for (const [index, file] of (testCase.header['c-files'] ?? []).entries()) {
      const object = join(this.folder, `${index}.o`);
      const cc = locate(cCompilerFor(configuration));
      const outcome = await this.tool(
        [cc, '-O1', '-c', `./${file}`, '-o', object],
        testCase.folder,
      );
      if (outcome.status !== 0) return outcome;
      objects.push(`-L${object}`);
    }
    return this.compile([...flags, ...objects, '-o', this.executable]);
  }

  compile(flags: readonly string[]): Promise<Outcome> {
    const { testCase } = this.job;
    const root = testCase.root ?? testCase.folder;
    if (!this.setup.compiler.foreign) return this.compileIn(root, testCase.folder, flags);
    return this.workshop.desks.lend(testCase, async (desk) => {
      const cwd = join(desk.path, relative(root, testCase.folder));
      const { stdout, stderr, ...rest } = await this.compileIn(desk.path, cwd, flags);
      return { ...rest, stdout: desk.translate(stdout), stderr: desk.translate(stderr) };
    });
  }

  private compileIn(root: string, cwd: string, flags: readonly string[]): Promise<Outcome> {
    const { testCase, configuration } = this.job;
    const command = [
      ...this.setup.compiler.command,
      `-Pcase:${root}:compiler`,
      ...compilerFlags(configuration),
      ...(testCase.header.flags ?? []),
      ...this.setup.extraFlags,
      ...this.root,
      ...flags,
    ];
    return this.tool(command, cwd);
  }

  private tool(command: readonly string[], cwd: string): Promise<Outcome> {
    const { testCase, configuration } = this.job;
    return this.workshop.supervisor.run({
      command,
      cwd,
      seconds: Math.max(this.setup.compileSeconds, testCase.header.timeout ?? 0),
      // A compiler that is killed cannot remove its temporary files, so they go where we do.
      env: {
        NO_COLOR: '1',
        TMPDIR: this.folder,
        ...(configuration.oldestLlvm && { CC: locate(oldestClang()), NEAT_CLANG: '' }),
      },
    });
  }

  /** Runs the executable in an empty folder. */
  async run(job = this.job, args = job.testCase.header.args ?? []): Promise<Outcome> {
    const { testCase, configuration } = job;
    const { stdin, timeout } = testCase.header;
    const { wine, supervisor } = this.workshop;
    const windows = configuration.system === 'windows';
    const cwd = mkdtempSync(join(this.folder, 'working-'));
    return supervisor.run({
      command: [...(windows ? await wine.launcher() : []), this.executable, ...args],
      cwd,
      stdin,
      seconds: timeout ?? this.setup.runSeconds,
      env: windows ? wine.env : sanitizerOptions(testCase),
    });
  }
}

function sanitizerOptions({ header }: Case): Record<string, string> {
  // A program that stops midway releases nothing.
  const leaks = header.leaks || header.exit ? 0 : 1;
  return {
    ASAN_OPTIONS: `exitcode=${sanitizerStatus}:detect_leaks=${leaks}`,
    TSAN_OPTIONS: `exitcode=${sanitizerStatus}`,
  };
}
