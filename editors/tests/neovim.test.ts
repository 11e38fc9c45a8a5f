// A real Neovim, set up with the lines of the manual.

import fs from 'node:fs';
import path from 'node:path';
import t from 'tap';
import { checkout, neat, Workspace } from '../../compiler/driver/tests/workspace.ts';

t.setTimeout(600_000);

t.test('errors, a quick fix, hover, completion and rename', async (t) => {
  const manual = fs.readFileSync(path.join(checkout, 'docs/editors.md'), 'utf8');
  const space = new Workspace(t, {
    'init.lua': /```lua\n(.*?)```/s.exec(manual)[1],
    'tools.nt':
      'module tools;\n/// A place.\nstruct Point { int across; }\nPoint origin() => Point(0);\n',
    'app.nt':
      'module app;\nimport tools;\nint first() {\n    int count = 1;\n    count += origin.across;\n    return count;\n}\n',
  });
  fs.mkdirSync(space.path('../bin'));
  fs.symlinkSync(neat, space.path('../bin/neat'));
  const env = { PATH: `${space.path('../bin')}:${process.env.PATH}` };
  for (const kind of ['CACHE', 'CONFIG', 'DATA', 'STATE'])
    env[`XDG_${kind}_HOME`] = space.path('../home');
  const script = path.join(checkout, 'editors/tests/neovim.lua');
  const { status, stderr } = space.run(
    'nvim',
    ['--headless', '-n', '-u', 'init.lua', 'app.nt', '-S', script],
    env,
  );
  t.equal(status, 0, stderr);
  t.match(JSON.parse(space.read('seen.json')), {
    error: { lnum: 4, col: 4, message: /cannot assign to `count`/ },
    hover: /Point origin\(\)/,
    completions: /\bacross\b/,
  });
  t.match(space.read('app.nt'), 'mut int count = 1;\n    count += start.across;');
  t.match(space.read('tools.nt'), 'Point start()');
});
