/** Neat calls C and C calls Neat with structs by value. The C side is always GCC's. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import t from 'tap';
import { Workshop } from '../../../harness/judge/workshop.ts';
import { backends, neat, runProgram } from './neat.ts';
import { shapes, signatureTable, structSize } from './signature-table.ts';

t.setTimeout(600_000);
const table = signatureTable();
const compilers = { linux: 'gcc', windows: 'x86_64-w64-mingw32-gcc' };

t.equal(new Set(shapes().map(structSize)).size, 40, 'the table has every size from 1 to 40');

await Workshop.open(async (workshop) => {
  const cwd = workshop.scratch;
  writeFileSync(join(cwd, 'table.nt'), table.neat);
  writeFileSync(join(cwd, 'other.c'), table.c);
  for (const [target, gcc] of Object.entries(compilers)) {
    execaSync(gcc, ['-O1', '-c', 'other.c'], { cwd });
    for (const backend of backends) {
      neat(cwd, 'table.nt', '-backend', backend, '-target', target, '-Lother.o', '-o', 'table.exe');
      const name = `${table.expected.length} signatures on ${target} through ${backend}`;
      t.same(await runProgram(workshop, target, 'table.exe'), table.expected, name);
    }
  }
});
