// What is checked with a file, and how changes on disk are followed.

import fs from 'node:fs';
import t from 'tap';
import { Packages } from '../../driver/tests/package-workspace.ts';
import { Workspace } from '../../driver/tests/workspace.ts';
import { brief, connect, has, isAlive, isClean, until } from './sessions.ts';

t.setTimeout(600_000);

t.test('a project is checked whole', async (t) => {
  const space = new Packages(t, {
    'package.json': { type: 'library', source: 'src' },
    'src/shapes/square.nt': 'module shapes.square;\nint area(int side) => side * side;\n',
    'src/user.nt': 'module user;\nimport shapes.square;\nint nine() => area(3);\n',
    'src/broken.nt': 'module broken;\nint f() => ;\n',
  });
  const client = await connect(t, space);
  const square = 'src/shapes/square.nt';
  t.match(
    brief(await client.diagnostics('src/broken.nt')),
    [/^1:\d+ expected/],
    'before any file is open',
  );
  fs.rmSync(space.path('src/broken.nt'));
  await client.diagnostics('src/broken.nt', isClean);

  await t.test('an edit breaks and mends a module that is not open', async (t) => {
    client.open(square);
    client.replace(square, 'area', 'size');
    t.match(brief(await client.diagnostics('src/user.nt', has(/area/))), [/^2:14/]);
    client.close(square);
    await client.diagnostics('src/user.nt', isClean);
  });

  await t.test('a file appears', async () => {
    client.open('src/user.nt');
    client.replace('src/user.nt', 'shapes.square', 'shapes.circle');
    await client.diagnostics('src/user.nt', has(/cannot find module/));
    space.write({
      'src/shapes/circle.nt': 'module shapes.circle;\nint area(int r) => 3 * r * r;\n',
    });
    const changes = [{ uri: client.uri('src/shapes/circle.nt'), type: 1 }];
    client.notify('workspace/didChangeWatchedFiles', { changes });
    await client.diagnostics('src/user.nt', isClean);
  });

  await t.test('a dependency is never fetched, and the others serve meanwhile', async (t) => {
    space.library('far', '1.0.0');
    space.write(
      { 'package.json': { type: 'library' }, 'near.nt': 'module near;\nint one() => 1;\n' },
      '../near',
    );
    space.project({ near: 'folder', far: '^1.0.0' });
    client.replace('src/user.nt', 'int nine() => area(3)', 'import near;\nint nine() => area(one)');
    t.match(await client.diagnostics('package.json', has(/./)), [
      { message: /^the dependency `far` has not been fetched/ },
    ]);
    t.strictSame(await client.diagnostics('src/user.nt'), []);
    t.strictSame(space.list(), ['package.json', 'src']);
    space.neat('check');
    await client.diagnostics('package.json', isClean);
  });

  await t.test('the unsaved text of a dependency counts', async (t) => {
    client.open('../near/near.nt');
    client.replace('../near/near.nt', 'int one() => 1', 'int uno() => lost');
    await client.diagnostics('src/user.nt', has(/`one`/));
    t.match(brief(await client.diagnostics('../near/near.nt')), { length: 1, 0: /`lost`/ });
    client.close('../near/near.nt');
    await client.diagnostics('src/user.nt', isClean);
  });

  await t.test('package.json is broken and mended', async (t) => {
    const manifest = space.read('package.json');
    space.write({ 'package.json': manifest.replace('"src",', '"src"') });
    t.equal((await client.diagnostics('package.json', has(/./))).length, 1);
    space.write({ 'package.json': manifest });
    await client.diagnostics('package.json', isClean);
  });

  await t.test('an analyser that dies is replaced', async (t) => {
    await client.settle('src/user.nt');
    await until(() => client.processIds().length === 2);
    const [, analyser] = client.processIds();
    process.kill(analyser, 'SIGKILL');
    await until(() => !isAlive(analyser));
    client.replace('src/user.nt', 'one', 'two');
    t.ok(await client.diagnostics('src/user.nt', has(/`two`/)));
  });
  t.equal(await client.stop(), 0);
});

t.test('loose files are checked with those that imports connect them to', async (t) => {
  const space = new Workspace(t, {
    'package.json': { name: 'a-node-project', type: 'module' },
    'lib/tools.nt': 'module lib.tools;\nint one() => 1;\n',
    'app.nt': 'module app;\nimport lib.tools;\nint f() => one;\n',
    'other.nt': 'module other;\nint f() => unrelated;\n',
    'point.h': 'int origin(void);\n',
    '../second/package.json': { type: 'library' },
    '../second/odd.nt': 'module odd;\nint f() => odd;\n',
  });
  const client = await connect(t, space);
  client.open('lib/tools.nt');
  client.replace('lib/tools.nt', 'one', 'uno');
  await client.diagnostics('app.nt', has(/`one`/));

  await t.test('a C header is followed', async () => {
    const imports = 'macro import std.macro.cimport;\nimport c_header("point.h", "-I.");';
    client.replace('lib/tools.nt', 'int uno() => 1', `${imports}\nint one() => origin`);
    await client.diagnostics('app.nt', isClean);
    space.write({ 'point.h': 'int centre(void);\n' });
    await client.diagnostics('lib/tools.nt', has(/`origin`/));
  });

  await t.test('folders come and go', async () => {
    const folders = [{ uri: client.uri('../second'), name: 'second' }];
    client.notify('workspace/didChangeWorkspaceFolders', {
      event: { added: folders, removed: [] },
    });
    await client.diagnostics('../second/odd.nt', has(/`odd`/));
    client.notify('workspace/didChangeWorkspaceFolders', {
      event: { added: [], removed: folders },
    });
    await client.diagnostics('../second/odd.nt', isClean);
  });
  t.notOk(client.published.some(({ uri }) => uri === client.uri('other.nt')));
  t.strictSame([await client.stop(), client.log], [0, '']);
});
