// The flags that concern warnings, and whose code gets them.

import t from 'tap';
import { printed, program, refused, Workspace } from './workspace.ts';

t.setTimeout(300_000);

const dubious = program('int idle = 1 << 40;');

t.test('flags silence a warning or make it an error', async (t) => {
  const space = new Workspace(t, { 'app.nt': dubious });
  const check = (flags: string) => space.neat(`check app.nt ${flags}`);
  t.match(check(''), {
    status: 0,
    stderr: /^warning: .* \[unused-variable\]$.*\[shift-count\]$/ms,
  });
  t.strictSame(check('-Werror -Wno-shift-count -Wno-unused-variable'), printed(''));
  t.match(check('-Werror=shift-count'), refused(/^warning: `idle`.*^error: `int` has 32 bits/ms));
  t.match(check('-Wno-shift-cuont'), refused('did you mean `shift-count`?'));
  t.match(check('-Wall'), refused('unknown flag `-Wall`'));
  t.match(space.neat('app.nt -Werror'), refused(/^error: `idle` is never used/));
  t.strictSame(space.list(), ['app.nt'], 'nothing is written');
});

t.test('JSON has the name and the edits', async (t) => {
  const space = new Workspace(t, { 'app.nt': dubious });
  const [first] = space.neat('check app.nt --diagnostics=json').stderr.split('\n');
  const at = { line: 4, column: 32 };
  const edit = { file: 'app.nt', start: at, end: at, replacement: '_' };
  t.has(JSON.parse(first), { name: 'unused-variable', fixes: [{ edits: [edit] }] });
});

t.test('a dependency gets none, but its functions count for the warnings of others', async (t) => {
  const space = new Workspace(t, {
    'lib/tally.nt': 'module tally;\nstruct Tally { int n; void add() { int idle; n++; } }\n',
    'app/app.nt': program('for (each in [Tally(0)]) each.add;', 'import tally;'),
  });
  const { stderr } = space.neat('check -Plib:lib:compiler -Papp:app:lib,compiler app/app.nt');
  t.strictSame(stderr.match(/\[[a-z-]+\]$/gm), ['[lost-change]']);
});
