import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import t from 'tap';
import { projectRoot } from '../project.ts';
import { Playground } from './playground.ts';

t.test('every case has a valid header and names sections that exist', async (t) => {
  const { exitCode, stdout } = await new Playground(t).harness(['lint']);
  t.equal(exitCode, 0, 'lint', { stdout });
});

t.test('the lock file records no download addresses', async (t) => {
  t.notMatch(readFileSync(join(projectRoot, 'package-lock.json'), 'utf8'), '"resolved"');
});

t.test('the linter holds the order of stages and rooms, and refuses cycles', async (t) => {
  const ground = new Playground(t);
  const imports = {
    'compiler/lower/fine.ts': '../check/tree.ts',
    'compiler/check/typed/early.ts': '../../lower/fine.ts',
    'compiler/syntax/reads.ts': 'node:fs',
    'compiler/check/types/upward.ts': '../statements/loops.ts',
    'compiler/lower/emit/upward.ts': '../code/calls.ts',
    'harness/peeks.ts': '../compiler/lower/fine.ts',
    'harness/a.ts': './b.ts',
    'harness/b.ts': './a.ts',
  };
  for (const [file, path] of Object.entries(imports)) {
    ground.write(file, `import { x as y } from '${path}';\nexport const x = () => y;\n`);
  }
  for (const file of ['biome.json', 'compiler/rooms.grit']) {
    ground.write(file, readFileSync(join(projectRoot, file), 'utf8'));
  }
  const biome = join(projectRoot, 'node_modules', '.bin', 'biome');
  const args = ['lint', '--vcs-enabled=false', '--reporter=github', 'compiler', 'harness'];
  const { stdout } = await execa(biome, args, { cwd: ground.root, reject: false });
  const flagged = [...stdout.matchAll(/^::error .*?file=.*?((?:compiler|harness)\/[^,]+)/gm)];
  t.same(flagged.map((match) => match[1]).sort(), Object.keys(imports).slice(1).sort());
});
