// Builds a Neat program of this folder for a test to talk to.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execaSync } from 'execa';
import t from 'tap';

/** The executable, in a folder of its own that is removed after the tests. */
export function buildHelper(name: string, ...flags: string[]): string {
  const here = fileURLToPath(new URL('.', import.meta.url));
  const folder = mkdtempSync(join(tmpdir(), `neat-${name}-`));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  const program = join(folder, name);
  const compiler = join(here, '../../../dist/neat.cjs');
  execaSync(process.execPath, [compiler, ...flags, `${name}.nt`, '-o', program], { cwd: here });
  return program;
}
