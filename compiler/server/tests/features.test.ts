// Each request, through the protocol. What the answers hold is tested in compiler/queries.

import fs from 'node:fs';
import t from 'tap';
import { Workspace } from '../../driver/tests/workspace.ts';
import { connect, isClean } from './sessions.ts';

t.setTimeout(600_000);

const app = 'app.nt';
const shapes = '../shapes/shapes.nt';

const space = new Workspace(t, {
  'package.json': {
    type: 'library',
    dependencies: { shapes: 'folder' },
    sources: { shapes: '../shapes' },
  },
  '../shapes/package.json': { type: 'library' },
  [shapes]: `module shapes;
interface Shape { int area(); }
/// Has four equal sides.
class Square : Shape {
    int side;
    this(this.side) { }
    override int area() => side * side;
}
Square square(int side, int scale = 1) => new Square(side * scale);
`,
  'point.h': '// A header.\nint origin(void);\n',
  'other.nt': 'module other;\nimport app;\nint twice() => 2 * total;\n',
  [app]: `module app;
macro import std.macro.cimport;
import c_header("point.h", "-I.");
import shapes;
import std.string;
int total() {
    auto /* 😀 */ tile = square(origin);
    return tile.area + cast(int) "a b".split(" ").length;
}
`.replaceAll('\n', '\r\n'),
});

// The editor knows the folder by a link.
fs.symlinkSync('.', space.path('../link'));
const client = await connect(t, { ...space, folder: space.path('../link/work') });
client.open(app);
const at = (feature: string, marked: string, more = {}) => client.askAt(feature, app, marked, more);
const places = (locations) =>
  locations
    .map(({ uri, range: { start } }) => `${uri.split('/').at(-1)}:${start.line}:${start.character}`)
    .sort();

t.test('hover sees the text of the edit before it', async (t) => {
  const range = { start: { line: 6, character: 18 }, end: { line: 6, character: 22 } };
  t.match(await at('hover', 'ti|le ='), {
    range,
    contents: { value: /^```neat\nSquare tile\n```/ },
  });
  client.replace(app, 'auto', 'Shape');
  t.match(await at('hover', 'ti|le ='), { contents: { value: /Shape tile/ } });
  client.replace(app, 'Shape', 'auto');
  t.equal(await at('hover', 'ret|urn'), null);
  t.equal(await client.ask('hover', 'absent.nt', { position: range.start }), null);
});

t.test('definitions lie in a dependency, a header and the library', async (t) => {
  t.strictSame(places(await at('definition', 'squ|are(')), ['shapes.nt:8:7']);
  t.strictSame(places(await at('typeDefinition', 'ti|le.')), ['shapes.nt:3:6']);
  t.match(await at('definition', 'ori|gin'), [
    { uri: client.uri('point.h'), range: { start: { line: 1 } } },
  ]);

  const [{ uri, range }] = await at('definition', 'spl|it');
  t.match(uri, /std\/string\.nt$/);
  client.open(uri);
  t.match(await client.ask('hover', uri, { position: range.start }), {
    contents: { value: /split\(/ },
  });
  t.strictSame(await client.diagnostics(uri), []);
  t.equal(client.processIds().length, 2, 'it needs no analyser of its own');
  await t.rejects(client.ask('prepareRename', uri, { position: range.start }), { code: -32803 });
  client.close(uri);
});

t.test('references, highlights and symbols', async (t) => {
  const references = (includeDeclaration) =>
    at('references', 'tot|al', { context: { includeDeclaration } });
  t.strictSame(places(await references(true)), ['app.nt:5:4', 'other.nt:2:19']);
  t.match(await references(false), { length: 1, 0: { uri: client.uri('other.nt') } });
  t.match(await at('documentHighlight', 'ti|le.'), [{ kind: 3 }, { kind: 2 }]);
  t.match(await client.request('workspace/symbol', { query: 'twc' }), [
    { name: 'twice', kind: 12, location: { uri: client.uri('other.nt') } },
  ]);
  t.match(await client.request('workspace/symbol', { query: 'Square.side' }), [
    { name: 'side', location: { uri: /shapes\.nt$/ } },
  ]);
  const outline = await client.ask('documentSymbol', shapes);
  t.match(
    outline.find(({ name }) => name === 'side'),
    { kind: 8, containerName: 'Square' },
  );
});

t.test('half-typed code has completion, signatures and hints', async (t) => {
  client.replace(app, 'return', 'tile.\r\n    return');
  const { items } = await at('completion', 'tile.|\r');
  t.match(
    items.find(({ label }) => label === 'side'),
    { kind: 5, textEdit: { newText: 'side' } },
  );

  client.replace(app, 'tile.', 'square(1, ');
  t.match(await at('signatureHelp', 'square(1, |'), {
    signatures: [{ parameters: [{ label: 'int side' }, { label: 'int scale = 1' }] }],
    activeParameter: 1,
  });
  const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
  t.match(await client.ask('inlayHint', app, { range }), [
    { label: /Square/, position: { line: 6 } },
  ]);

  client.replace(app, 'square(1, ', 'readTex("a");');
  const added = (await at('completion', 'readTex|')).items.find(
    ({ label }) => label === 'readText',
  );
  client.apply(app, [added.textEdit, ...added.additionalTextEdits]);
  t.match(client.text(app), 'import std.file;\r\n');
  t.notMatch(await client.diagnostics(app), [{ severity: 1 }]);
  client.replace(app, 'readText("a");\r\n    ', '');
  client.replace(app, 'import std.file;\r\n', '');
});

t.test('a rename in a package reaches the open projects that use it', async (t) => {
  await t.rejects(at('rename', 'tot|al', { newName: '1' }), { code: -32803, message: /name/ });
  t.match(await at('prepareRename', 'tot|al'), { placeholder: 'total' });
  client.open(shapes);
  t.strictSame(places(await client.askAt('implementation', shapes, 'int ar|ea();')), [
    'shapes.nt:6:17',
  ]);
  const { changes } = await client.askAt('rename', shapes, 'int ar|ea();', { newName: 'surface' });
  t.strictSame(Object.keys(changes), [client.uri(app), client.uri(shapes)]);
  for (const [uri, edits] of Object.entries(changes)) client.apply(uri, edits);
  t.match(client.text(app), 'tile.surface');
  await client.diagnostics(app, isClean);
  await client.diagnostics(shapes, isClean);
});

t.test('formatting replaces only the lines that change', async (t) => {
  const format = () =>
    client.ask('formatting', 'other.nt', { options: { tabSize: 2, insertSpaces: false } });
  client.open(
    'other.nt',
    'module other;\r\n\r\nint  one( )=>1;\r\n\r\n// 😀\r\nint two() {return 2;}',
  );
  const edits = await format();
  t.strictSame(
    edits.map(({ range }) => range.start.line),
    [2, 5],
  );
  client.apply('other.nt', edits);
  t.equal(client.text('other.nt'), space.neat('fmt -', {}, client.text('other.nt')).stdout);
  t.match(client.text('other.nt'), 'int one() => 1;\r\n');
  t.strictSame(await format(), []);
  client.replace('other.nt', '=> 1', '=>  (1');
  t.equal(await format(), null);
});

t.test('it ends quietly', async (t) => t.strictSame([await client.stop(), client.log], [0, '']));
