// Macros that print, loop and crash, and macros that are turned off.

import fs from 'node:fs';
import t from 'tap';
import { Workspace } from '../../driver/tests/workspace.ts';
import { brief, connect, has, isAlive, isClean, launch, until } from './sessions.ts';

t.setTimeout(600_000);

/** What the macro does is in the file `deed`, so that it is built only once. */
const files = {
  'package.json': { type: 'library' },
  deed: 'print',
  'deeds.nt': `module deeds;
import std.file;
import std.stdio;
extern(C) int getpid(); extern(C) int sleep(int); extern(C) void abort();
void act() {
    auto deed = readText("deed");
    writeText("pid", "$getpid");
    if (deed == "crash") abort;
    while (deed == "loop") sleep(1);
    print("said by the macro");
}
`,
  'app.nt': `module app;
macro import std.macro.easymacro;
int first() {
    macro { import deeds; act; code { return 1; } }
}
int second() => 2;
`,
  'plain.nt':
    'module plain;\nmacro import std.macro.listcomprehension;\nint total() => [sum n for n in [1, 2]];\n',
};

t.test('a macro cannot disturb the editor', async (t) => {
  const space = new Workspace(t, files);
  const client = launch(t, space, ['--macro-timeout=500']);
  await client.initialize();
  client.open('app.nt');
  client.open('plain.nt');
  await client.settle('app.nt');
  t.strictSame(await client.diagnostics('app.nt', isClean), []);
  await until(() => client.log.includes('said by the macro'));

  const act = (deed: string) => {
    fs.rmSync(space.path('pid'));
    space.write({ deed });
    client.replace('app.nt', ' 2;', '  2;');
  };
  const loop = async () => {
    act('loop');
    await until(() => fs.existsSync(space.path('pid')) && space.read('pid') !== '');
    return Number(space.read('pid'));
  };

  act('crash');
  await client.diagnostics('app.nt', has(/crashed with SIGABRT/));

  await t.test('while one loops', async (t) => {
    const macro = await loop();
    const cancelled = client.settle('app.nt');
    client.notify('$/cancelRequest', { id: client.lastId });
    await t.rejects(cancelled, { code: -32800 });
    t.match(await client.ask('documentSymbol', 'app.nt'), [{ name: 'first' }, { name: 'second' }]);
    t.match(await client.ask('formatting', 'app.nt', { options: {} }), Array);
    const hover = await client.askAt('hover', 'plain.nt', 'to|tal');
    t.match(hover.contents.value, 'int total()');
    t.ok(isAlive(macro));

    const stale = client.settle('plain.nt');
    client.replace('plain.nt', 'sum n', 'sum m');
    await t.rejects(stale, { code: -32801 });
    t.match(brief(await client.diagnostics('plain.nt')), [/`m`/]);
    await until(() => !isAlive(macro));
  });

  await t.test('it is forgotten once it is mended', async () => {
    act('print');
    await client.diagnostics('app.nt', isClean);
  });

  await t.test('none is left behind, even by a server that is killed', async (t) => {
    const macro = await loop();
    const processes = client.processIds();
    t.ok(processes.includes(macro));
    client.child.kill('SIGKILL');
    await until(() => !processes.some(isAlive));
    t.strictSame(space.list('../tmp'), []);
  });
});

t.test('with macros off, nothing of the project is run or built', async (t) => {
  const space = new Workspace(t, {
    ...files,
    'units.nt':
      'module units;\nimport neat.base;\nvoid install(MacroState state) { }\nmacro(install);\n',
    'user.nt': 'module user;\nmacro import units;\nint f() => 4#kib;\nint g() => 8#kib + kib;\n',
    'header.nt':
      'module header;\nmacro import std.macro.cimport;\nimport c_header("stdio.h", "-wrapper ./tool");\n',
    tool: '#!/bin/sh\ntouch ran\n',
  });
  const before = space.list();
  const client = await connect(t, space, { initializationOptions: { macros: false } });
  for (const name of ['app.nt', 'user.nt']) {
    const note = { severity: 3, code: 'macros-off', range: { start: { line: 1 } } };
    t.match(await client.diagnostics(name), { length: 1, 0: note }, name);
  }
  t.match(await client.diagnostics('header.nt'), [{ message: /`-wrapper` could run a program/ }]);
  client.open('plain.nt');
  client.replace('plain.nt', 'sum n', 'sum m');
  t.match(brief(await client.diagnostics('plain.nt')), [/`m`/]);
  client.open('deeds.nt');
  const renaming = client.askAt('rename', 'deeds.nt', 'a|ct()', { newName: 'perform' });
  await t.rejects(renaming, { message: /macros are turned off, and app.nt may use `act`/ });
  t.notOk(client.published.some(({ uri }) => uri === client.uri('units.nt')));
  t.strictSame(space.list(), before);

  for (const name of ['units.nt', 'user.nt', 'header.nt']) fs.rmSync(space.path(name));
  client.notify('workspace/didChangeConfiguration', { settings: { neat: { macros: true } } });
  await until(() => client.log.includes('said by the macro'));
  await client.diagnostics('app.nt', isClean);
  t.equal(await client.stop(), 0);
});
