// Prints a small version of a seed's program that still misbehaves, and the output that it should
// have. The compiler is the one in `NEAT`, or else this checkout's.
//
// node --import tsx harness/generate/main.ts 42 -O --sanitize=address
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectRoot } from '../project.ts';
import { generateDraft, type Program } from './programs.ts';
import { shrinkDraft } from './shrink.ts';

const [seed = '', ...flags] = process.argv.slice(2);
const compiler = process.env.NEAT ?? join(projectRoot, 'dist', 'neat.cjs');
const folder = mkdtempSync(join(tmpdir(), 'neat-shrink-'));

function misbehaves({ source, output }: Program): boolean {
  const [file, program] = [`seed${Number(seed)}.nt`, join(folder, 'program')];
  writeFileSync(join(folder, file), source);
  const built = spawnSync(compiler, [file, ...flags, '-o', program], { cwd: folder });
  if (built.error) throw built.error;
  if (built.status !== 0) return true;
  const { status, stdout } = spawnSync(program, { encoding: 'utf8', timeout: 60_000 });
  return status !== 0 || stdout !== output;
}

try {
  const draft = /^\d+$/.test(seed) && generateDraft(Number(seed));
  if (draft && misbehaves(draft.usual)) {
    const { source, output } = shrinkDraft(draft, misbehaves);
    process.stdout.write(`${source}/* It should print:\n${output}*/\n`);
  } else {
    console.error(draft ? `seed ${seed} passes` : 'give a seed, and then flags for the compiler');
    process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
