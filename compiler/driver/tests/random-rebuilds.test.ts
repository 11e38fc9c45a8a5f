// Generated programs gain and lose statements at random. After each edit, the rebuilt program must
// do what one built whole does, and what the generator has worked out.
//
// node --import tsx compiler/driver/tests/random-rebuilds.test.ts --seed 100 --count 50

import { parseArgs } from 'node:util';
import t from 'tap';
import { generateVersions } from '../../../harness/generate/programs.ts';
import { Workspace } from './workspace.ts';

const { values } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, count: { type: 'string', default: '3' } },
});
const [firstSeed, count] = [Number(values.seed), Number(values.count)];
const editsPerProgram = 3;

t.setTimeout(count * 300_000);

/** It makes the program large enough to be patched. */
const padding = `module padding;\n/* ${'. '.repeat(15_000)}*/\n`;

let patches = 0;

for (let seed = firstSeed; seed < firstSeed + count; seed++) {
  t.test(`rebuilds of seed ${seed} behave like whole builds`, async (t) => {
    const space = new Workspace(t, { 'padding.nt': padding });
    space.environment.NEAT_VERIFY = '1';
    const file = `seed${seed}.nt`;
    const build = (line: string) => {
      const built = space.neat(`${line} -backend ${seed % 3 === 0 ? 'c' : 'llvm'}`);
      t.equal(built.status, 0, 'it builds', { stderr: built.stderr });
      return built.stdout;
    };
    for (const [edit, { source, output }] of generateVersions(
      seed,
      1 + editsPerProgram,
    ).entries()) {
      space.write({ [file]: source.replace('import ', 'import padding; import ') });
      const log = build(`${file} -v -o rebuilt`);
      const rebuilt = space.run('./rebuilt');
      t.strictSame(rebuilt, { status: 0, stdout: output, stderr: '' }, `after ${edit} edits`);
      // A whole build of this size links one unit, and a patch links another in front of it.
      if (!/unit\.o \S+unit\.o /.test(log)) continue;
      patches++;
      // Without the padding it is too small to be patched. `-no-caching` would rebuild the runtime.
      space.write({ [file]: source }, 'small');
      build(`small/${file} -o whole`);
      t.strictSame(rebuilt, space.run('./whole'), `patch ${edit} does what a whole build does`);
    }
  });
}

t.test('at least half of the rebuilds were patches', async (t) => {
  const rebuilds = count * editsPerProgram;
  t.ok(patches >= rebuilds / 2, `${patches} of ${rebuilds}`);
});
