import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import t from 'tap';
import { builtCompiler } from '../judge/compiler.ts';
import { Workshop } from '../judge/workshop.ts';

t.setTimeout(900_000);

// The loader's heap starts within a gigabyte after its code. At this size it covers the address of
// the shared user data in one start of 25, unless its place is fixed or that address is reserved.
const largeHeap = { GLIBC_TUNABLES: 'glibc.malloc.top_pad=40000000' };
const starts = Number(process.env.WINE_STARTS ?? 60);

await Workshop.open(async ({ scratch: cwd, wine }) => {
  const launcher = await wine.launcher();
  const [neat] = builtCompiler().command;
  writeFileSync(join(cwd, 'empty.nt'), 'module empty;\nvoid main() { }\n');
  const run = ['empty.nt', '-target=windows', '-run', '-v'];
  const { stdout } = await execa(neat, run, { cwd, env: wine.env });
  t.match(stdout, `$ ${launcher.join(' ')} ./empty.exe`, '`-run` starts Wine as the harness does');

  const [program, ...args] = [...launcher, 'empty.exe'];
  const options = { cwd, env: { ...wine.env, ...largeHeap }, reject: false };
  let failed = 0;
  for (let start = 0; start < starts; start++) {
    if ((await execa(program, args, options)).failed) failed++;
  }
  t.equal(failed, 0, `none of ${starts} starts fails`);
});
