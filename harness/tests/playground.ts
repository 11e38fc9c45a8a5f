import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import type { Test } from 'tap';
import { quoteWords } from '../judge/words.ts';
import { projectRoot } from '../project.ts';
import type { Report } from '../report/report.ts';

export function program(body: string, header = ''): string {
  return `/*---\nabout: A sample\n${header}\n---*/\nmodule sample;\nvoid main() {\n${body}\n}\n`;
}

export const hello = { 'hello.nt': program('print("Hello");'), 'hello.out': 'Hello\n' };

export const toyCompiler = join(projectRoot, 'harness', 'tests', 'toy-compiler.js');

export function toy(fault: string): string {
  return quoteWords([process.execPath, toyCompiler, fault]);
}

/** A scratch corpus, with the built harness pointed at it and at a cache of its own. */
export class Playground {
  readonly root = mkdtempSync(join(tmpdir(), 'harness test '));

  constructor(t: Test, cases: Record<string, string> = hello) {
    t.teardown(() => rmSync(this.root, { recursive: true }));
    mkdirSync(this.path('tmp'));
    for (const [name, text] of Object.entries(cases)) this.write(`corpus/${name}`, text);
  }

  path(name: string): string {
    return join(this.root, name);
  }

  write(name: string, text: string): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), text);
  }

  read(name: string): string {
    return existsSync(this.path(name)) ? readFileSync(this.path(name), 'utf8') : '';
  }

  /** The toy compiler notes its `builds`, its `caches`, and the `pids` of what it leaves running. */
  notes(name: 'builds' | 'caches' | 'pids'): string[] {
    return this.read(name).split('\n').filter(Boolean);
  }

  survivors(): string[] {
    return this.notes('pids').filter((pid) => {
      const status = `/proc/${pid}/status`;
      return existsSync(status) && !/^State:\s+Z/m.test(readFileSync(status, 'utf8'));
    });
  }

  harness(args: readonly string[], env: Record<string, string> = {}) {
    const own = {
      TOY_NOTES: this.root,
      XDG_CACHE_HOME: this.path('cache'),
      TMPDIR: this.path('tmp'),
    };
    return execa(process.execPath, [join(projectRoot, 'dist', 'neat-conformance.js'), ...args], {
      cwd: this.root,
      env: { ...own, CI: '', NODE_EXTRA_CA_CERTS: undefined, ...env },
      reject: false,
    });
  }

  /** Runs a command on the corpus with a toy compiler. */
  with(fault: string, args: readonly string[] = [], env: Record<string, string> = {}) {
    return this.harness([...args, '--corpus=corpus', `--compiler=${toy(fault)}`], env);
  }

  async report(fault: string, args: readonly string[] = [], env = {}): Promise<Report> {
    return JSON.parse((await this.with(fault, [...args, '--format=json'], env)).stdout);
  }

  async verdicts(fault: string, args: readonly string[] = []): Promise<string[]> {
    return (await this.report(fault, args)).results.map((result) => result.verdict);
  }
}
