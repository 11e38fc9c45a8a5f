// Another compiler may keep a cache in its working folder, as Neat 0.7 does in `.obj`. It therefore
// works on copies of the cases, in folders that last for the run: the corpus stays clean, and only
// the first build in each folder finds the cache cold.
import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { globSync } from 'glob';
import type { Case } from '../corpus/case.ts';

/** A folder that holds the sources of one package at a time, and serves one build at a time. */
export class Desk {
  private origin?: string;
  private copied: readonly string[] = [];

  constructor(readonly path: string) {}

  /** Puts the case's package here. What the compiler has written stays. */
  layOut(testCase: Case): void {
    const origin = testCase.root ?? testCase.folder;
    if (origin !== this.origin) {
      for (const name of this.copied)
        rmSync(join(this.path, name), { recursive: true, force: true });
      this.origin = origin;
      this.copied = globSync(testCase.root ? '*' : '{*.nt,*.h,*.c,support}', { cwd: origin });
      for (const name of this.copied) this.copy(origin, name);
    }
    // A case that is being shrunk changes from one build to the next.
    if (existsSync(testCase.path)) this.copy(origin, relative(origin, testCase.path));
  }

  private copy(origin: string, name: string): void {
    cpSync(join(origin, name), join(this.path, name), { recursive: true, dereference: true });
  }

  /** The compiler's output, as if it had worked on the originals. */
  translate(output: Buffer): Buffer {
    const bytesOf = (path: string) => Buffer.from(path).toString('latin1');
    const parts = output.toString('latin1').split(bytesOf(this.path));
    return Buffer.from(parts.join(bytesOf(this.origin ?? this.path)), 'latin1');
  }
}

export class Desks {
  private readonly free: Desk[] = [];

  constructor(private readonly scratch: string) {}

  async lend<T>(testCase: Case, work: (desk: Desk) => Promise<T>): Promise<T> {
    const desk = this.free.pop() ?? new Desk(mkdtempSync(join(this.scratch, 'desk-')));
    try {
      desk.layOut(testCase);
      return await work(desk);
    } finally {
      this.free.push(desk);
    }
  }
}
