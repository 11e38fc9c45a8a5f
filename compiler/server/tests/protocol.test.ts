// The session, and texts as editors send them.

import { spawn } from 'node:child_process';
import fs from 'node:fs';
import t from 'tap';
import { refused, Workspace } from '../../driver/tests/workspace.ts';
import { brief, connect, has, isAlive, isClean, launch, until } from './sessions.ts';

t.setTimeout(600_000);

const faulty = 'module app;\nint f() => missing;\n';

t.test('a session has a start and an end', async (t) => {
  const space = new Workspace(t, {
    'package.json': { type: 'library', compilerVersion: '99.0.0' },
  });
  const client = launch(t, space, ['--stdio', `--clientProcessId=${process.pid}`]);
  await t.rejects(client.settle('app.nt'), { code: -32002 });
  const watching = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  const { serverInfo } = await client.initialize({ capabilities: watching });
  t.equal(serverInfo.name, 'neat');
  client.open('app.nt', faulty);
  t.match(brief(await client.diagnostics('app.nt')), [/^1:11 .*`missing`/]);
  t.strictSame(client.asked, ['client/registerCapability'], 'nothing waits for the reply');
  await t.rejects(client.request('neat/unknown'), { code: -32601 });

  const processes = client.processIds();
  t.equal(await client.request('shutdown'), null);
  await t.rejects(client.settle('app.nt'), { code: -32600 });
  client.notify('exit');
  t.equal(await client.ended, 0);
  await until(() => !processes.some(isAlive));
  t.strictSame([space.list(), space.list('../tmp'), client.log], [['package.json'], [], '']);
});

t.test('it ends with its input, or with its editor', async (t) => {
  const space = new Workspace(t);
  const client = launch(t, space);
  const answer = client.initialize();
  client.child.stdin.end();
  t.ok((await answer).capabilities);
  t.equal(await client.ended, 1);

  const editor = spawn('cat');
  const orphan = launch(t, space, ['--clientProcessId', `${editor.pid}`]);
  editor.stdin.end();
  t.equal(await orphan.ended, 1);
  t.match(space.neat('lsp -target arm'), refused('is not supported'));
  t.match(space.neat('lsp app.nt'), refused('does not take `app.nt`'));
});

t.test('texts and their names', async (t) => {
  const space = new Workspace(t, { 'odd %20 ü#/tools.nt': 'module tools;\nint one() => 1;\n' });
  const client = await connect(t, space, { rootUri: null });
  const app = 'odd %20 ü#/app.nt';

  await t.test('positions count UTF-16 units, whatever ends the lines', async (t) => {
    client.open(
      app,
      '\ufeffmodule app; int g() => nope;\r\nimport tools;\r\nint f() => /* 😀é */ one + two;\r\n',
    );
    t.match(brief(await client.diagnostics(app)), [/^0:24 .*`nope`/, /^2:27 .*`two`/]);
    client.replace(app, 'two', 'one');
    client.replace(app, 'nope', '\r1 +\rnope');
    t.match(brief(await client.diagnostics(app)), [/^2:0 .*`nope`/]);
  });

  await t.test('a quick fix keeps the line breaks', async (t) => {
    client.replace(app, '\r1 +\rnope', 'cast(int) split("a", ",").length');
    const start = client.position(app, 'split');
    const context = { diagnostics: [] };
    const [action] = await client.ask('codeAction', app, { range: { start, end: start }, context });
    t.match(action, {
      title: /import std.string/,
      kind: 'quickfix',
      diagnostics: [{ source: 'neat' }],
    });
    client.apply(app, action.edit.changes[client.uri(app)]);
    t.notMatch(client.text(app), /[^\r]\n/);
    t.strictSame(await client.diagnostics(app), []);
  });

  await t.test('a warning has its name, and an error its notes', async (t) => {
    client.replace(app, 'int f()', 'void h() { int idle = 1; }\r\nint f()');
    t.match(await client.diagnostics(app), [{ severity: 2, code: 'unused-variable', tags: [1] }]);
    client.replace(app, 'one + one', 'one(1)');
    const [{ relatedInformation }] = await client.diagnostics(app, has(/one/));
    t.equal(relatedInformation[0].location.uri, client.uri('odd %20 ü#/tools.nt'));
  });

  await t.test('a URI is answered as it was spelt', async (t) => {
    fs.symlinkSync('odd %20 ü#', space.path('link'));
    const spelt = client.uri('link/tools.nt').replace('tools.nt', '%74ools.nt');
    client.open(spelt, 'module tools;\nint one(int n) => n + absent;\n');
    t.match(brief(await client.diagnostics(spelt)), [/`absent`/]);
    await client.diagnostics(app, (list) => !has(/one/)(list));
    client.close(spelt);
    await client.diagnostics(app, has(/one/));
    t.strictSame(client.published.findLast(({ uri }) => uri === spelt).diagnostics, []);
  });

  await t.test('a file that is not UTF-8 is an error until the editor has it', async (t) => {
    const tools = 'odd %20 ü#/tools.nt';
    space.write({ [tools]: Buffer.from('module tools;\n// caf\xe9\n', 'latin1') });
    t.match(brief(await client.diagnostics(tools, has(/UTF-8/))), [/^1:6 this file is not UTF-8/]);
    client.open(tools, 'module tools;\n// café\nint one(int n) => n;\n');
    t.strictSame(await client.diagnostics(tools), []);
  });

  await t.test("a program may need more than Node's stack", async (t) => {
    client.replace(app, 'one(1)', `lost${' + 1'.repeat(20_000)}`);
    t.match(brief(await client.diagnostics(app)), [/`lost`/]);
  });

  await t.test('an untitled buffer can be any module', async (t) => {
    client.open('untitled:Untitled-1', faulty);
    t.match(brief(await client.diagnostics('untitled:Untitled-1')), [/`missing`/]);
    client.replace('untitled:Untitled-1', faulty, 'module a.b;\n');
    await client.diagnostics('untitled:Untitled-1', isClean);
  });
  t.strictSame([await client.stop(), client.log], [0, '']);
});
