/** Neat and C agree on how random types are passed. Takes `--count` and `--seed`. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import t from 'tap';
import { locate, clang as newestClang } from '../../../harness/judge/toolchain.ts';
import { Workshop } from '../../../harness/judge/workshop.ts';
import { campaignOptions } from '../../tests/fuzz/campaign.ts';
import { backends, neat, runProgram } from './neat.ts';
import { randomSignatures } from './random-signatures.ts';

t.setTimeout(0);
const { seed, count } = campaignOptions(30);
const mostInOneProgram = 250;
const clang = locate(newestClang);
const compilers = {
  linux: { gcc: ['gcc'], clang: [clang] },
  windows: { gcc: ['x86_64-w64-mingw32-gcc'], clang: [clang, '--target=x86_64-w64-windows-gnu'] },
};

await Workshop.open(async (workshop) => {
  const cwd = workshop.scratch;
  for (let batch = 0; batch * mostInOneProgram < count; batch++) {
    const size = Math.min(mostInOneProgram, count - batch * mostInOneProgram);
    const program = randomSignatures(seed + batch, size);
    writeFileSync(join(cwd, 'random.h'), program.header);
    writeFileSync(join(cwd, 'other.c'), program.c);
    writeFileSync(join(cwd, 'random.nt'), program.neat);
    for (const [target, choices] of Object.entries(compilers)) {
      for (const [maker, [cc, ...flags]] of Object.entries(choices)) {
        execaSync(cc, [...flags, '-O1', '-w', '-c', 'other.c'], { cwd });
        // Optimized code is slow to build, so only half of the first program's builds have it.
        const level = batch === 0 && maker === 'clang' ? ['-O'] : [];
        for (const backend of backends) {
          const options = ['-backend', backend, '-target', target, ...level];
          neat(cwd, 'random.nt', ...options, '-I.', '-Lother.o', '-o', 'random.exe');
          const tried = maker === 'gcc' ? program.total : size;
          const name = `seed ${seed + batch}: ${tried} signatures of ${maker}, ${options.join(' ')}`;
          t.same(await runProgram(workshop, target, 'random.exe'), [`${tried} tried`], name);
        }
      }
    }
  }
});
