// The packed extension, activated in a mock of VS Code.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import t from 'tap';
import yauzl from 'yauzl';

t.setTimeout(300_000);

const checkout = fileURLToPath(new URL('../..', import.meta.url));
const require = createRequire(import.meta.url);
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'neat-test-'));
t.teardown(() => fs.rmSync(folder, { recursive: true }));

async function unpack(file: string): Promise<Map<string, string>> {
  const zip = await promisify(yauzl.open)(file, { autoClose: false });
  const entries = [];
  await new Promise((resolve) =>
    zip.on('entry', (entry) => entries.push(entry)).on('end', resolve),
  );
  const files = new Map();
  for (const entry of entries) {
    files.set(entry.fileName, await text(await promisify(zip.openReadStream).call(zip, entry)));
  }
  zip.close();
  return files;
}

const vsix = path.join(folder, 'neat.vsix');
execFileSync(process.execPath, ['--import', 'tsx', 'editors/pack-vscode.ts', vsix], {
  cwd: checkout,
});
const files = await unpack(vsix);
const manifest = JSON.parse(files.get('extension/package.json'));

/** Runs the text of a CommonJS module, which gets `mocks` for the modules of those names. */
function load(source: string, mocks: Record<string, object>) {
  const module = { exports: {} };
  const requireMock = (name: string) => mocks[name] ?? require(name);
  new Function('module', 'exports', 'require', source)(module, module.exports, requireMock);
  return module.exports;
}

async function activate({ isTrusted, user = {}, own = {}, fails = false }) {
  const editor = {
    clients: [],
    errors: [],
    handlers: {},
    extension: undefined,
    workspace: undefined,
  };
  const defaultOf = (name) => manifest.contributes.configuration.properties[`neat.${name}`].default;
  const listen = (name) => (handler) => Object.assign(editor.handlers, { [name]: handler });
  editor.workspace = {
    isTrusted,
    getConfiguration: () => ({
      get: (name) => own[name] ?? user[name] ?? defaultOf(name),
      inspect: (name) => ({
        defaultValue: defaultOf(name),
        globalValue: user[name],
        workspaceValue: own[name],
      }),
    }),
    onDidGrantWorkspaceTrust: listen('trust'),
    onDidChangeConfiguration: listen('settings'),
  };
  const vscode = {
    workspace: editor.workspace,
    window: { showErrorMessage: (message) => editor.errors.push(message) },
    commands: { registerCommand: (name, handler) => listen(name)(handler) },
  };
  class LanguageClient {
    constructor(_id, _name, server, options) {
      Object.assign(this, server, options.initializationOptions);
      editor.clients.push(this);
    }
    async start() {
      if (fails) throw new Error('ENOENT');
      this.isRunning = true;
    }
    async dispose() {
      this.isRunning = false;
    }
  }
  const written = fs.readFileSync(path.join(checkout, 'editors/vscode-extension.ts'), 'utf8');
  const source = transformSync(written, { loader: 'ts', format: 'cjs' }).code;
  editor.extension = load(source, { vscode, 'vscode-languageclient/node': { LanguageClient } });
  await editor.extension.activate({ subscriptions: [] });
  return editor;
}

t.test('the package has all that its manifest names, and no more', async (t) => {
  t.strictSame([...files.keys()].sort(), [
    '[Content_Types].xml',
    'extension.vsixmanifest',
    'extension/LICENSE.txt',
    'extension/README.md',
    'extension/extension.js',
    'extension/language-configuration.json',
    'extension/package.json',
    'extension/syntaxes/neat.tmLanguage.json',
  ]);
  t.equal(manifest.version, require('../../package.json').version);
  t.match(files.get('extension.vsixmanifest'), `Id="neat" Version="${manifest.version}"`);
  t.match(files.get('extension/LICENSE.txt'), 'vscode-languageclient');
  t.equal(
    manifest.engines.vscode,
    require('../../node_modules/vscode-languageclient/package.json').engines.vscode,
  );
  t.strictSame(
    manifest.capabilities.untrustedWorkspaces.restrictedConfigurations,
    Object.keys(manifest.contributes.configuration.properties),
  );
});

t.test('the packed script needs nothing but Node and the editor', async (t) => {
  const script = files.get('extension/extension.js');
  const needed = Array.from(script.matchAll(/\brequire\("([^"]+)"\)/g), ([, name]) => name);
  t.strictSame([...new Set(needed.filter((name) => !isBuiltin(name)))], ['vscode']);
  const anything = new Proxy({}, { get: () => class {} });
  const vscode = new Proxy({}, { getPrototypeOf: () => anything, get: () => class {} });
  t.match(load(script, { vscode }), { activate: Function, deactivate: Function });
});

t.test('a trusted folder chooses the server, and its macros run', async (t) => {
  const own = { path: './neat', arguments: ['-Iinclude'] };
  const { clients, handlers, extension } = await activate({ isTrusted: true, own });
  t.match(clients, [
    { command: './neat', args: ['lsp', '-Iinclude'], macros: true, isRunning: true },
  ]);
  own.macros = false;
  handlers.settings({ affectsConfiguration: (section) => section === 'editor' });
  handlers.settings({ affectsConfiguration: (section) => section === 'neat' });
  await handlers['neat.restart']();
  t.strictSame(
    clients.map((client) => client.isRunning),
    [false, false, true],
  );
  t.equal(clients[2].macros, false);
  await extension.deactivate();
  t.equal(clients[2].isRunning, false);
});

t.test('a folder that is not trusted chooses nothing until it is', async (t) => {
  const own = { path: './other', arguments: ['--extra-cflags=-O1'], macros: true };
  const user = { path: '/opt/neat', macros: true };
  const { clients, handlers, workspace } = await activate({ isTrusted: false, user, own });
  t.match(clients, [{ command: '/opt/neat', macros: false, options: { cwd: os.homedir() } }]);
  t.strictSame(clients[0].args, ['lsp']);
  workspace.isTrusted = true;
  await handlers.trust();
  t.match(clients, [{ isRunning: false }, { command: './other', macros: true, isRunning: true }]);
});

t.test('a missing compiler is explained', async (t) => {
  const { errors } = await activate({ isTrusted: true, fails: true });
  t.match(errors, [/Cannot start "neat lsp".*neat\.path/]);
});
