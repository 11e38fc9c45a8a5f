import t from 'tap';
import { CompileError } from '../../source/diagnostic.ts';
import { formatLocation } from '../../source/file.ts';
import { parseManifest } from '../manifest.ts';
import { cacheNameOf, sourceProblem } from '../source-names.ts';
import { submoduleSource } from '../tree.ts';
import { parseSpecification } from '../versions.ts';

const parse = (text: string | Buffer) => parseManifest('package.json', Buffer.from(text));

function errorOf(text: string): string {
  try {
    parse(text);
    return 'accepted';
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return `${formatLocation(error.diagnostics[0].span)} ${error.message}`;
  }
}

t.test('each operator admits the right versions', async (t) => {
  const all = ['0.1.0', '0.9.0', '1.0.0', '1.2.0', '1.10.0', '2.0.0'];
  for (const [text, expected] of Object.entries({
    '*': all.join(' '),
    '=1.2': '1.2.0',
    '>1.2.0': '1.10.0 2.0.0',
    '>=1.2': '1.2.0 1.10.0 2.0.0',
    '<1': '0.1.0 0.9.0',
    '<=1': '0.1.0 0.9.0 1.0.0',
    '^1.2.0': '1.2.0 1.10.0',
    '^0.1.0': '0.1.0 0.9.0',
    '>=0.3 <2': '0.9.0 1.0.0 1.2.0 1.10.0',
  })) {
    t.equal(all.filter((v) => parseSpecification(text)?.admits(v)).join(' '), expected, text);
  }
  for (const text of ['', '1.2.3', '~1.2', '^v1.2.3', '>= 1', '=1.2.3.4']) {
    t.equal(parseSpecification(text), undefined, `"${text}" is refused`);
  }
});

t.test('defaults, comments and encodings', async (t) => {
  const text = '// tool\r\n{"type": "binary", /* where */ "main": "sré/app.nt", "name": 3}';
  const expected = { source: '.', program: { main: 'sré/app.nt', binary: 'sré/app' } };
  t.has(parse(text), expected);
  t.has(parse(`\ufeff${text}`), expected);
  t.has(parse(Buffer.from(`\ufeff${text}`, 'utf16le')), expected);
  t.equal(parse('{"type": "anything"}').program, undefined);
});

t.test('an error points into the file', async (t) => {
  t.match(errorOf('[]'), ':1:1 package.json must be an object');
  t.match(errorOf(''), 'invalid JSON: expected a value');
  t.match(errorOf('{}'), 'has no `type`');
  t.match(errorOf('{"type": "binary"}'), 'has no `main`');
  t.match(errorOf('{"type":\n 3}'), ':2:2 `type` must be a string');
  t.match(errorOf('{"type": "a",\n}'), ':2:1 invalid JSON: expected a name');
  t.match(errorOf('{"type": "a", "dependencies": {"x": "*"}}'), 'no source is defined');
  t.match(errorOf('{"type": "a", "dependencies": {"x": "1.0"}}'), 'cannot parse the requirement');
});

t.test('a source is only ever a place to fetch from', async (t) => {
  for (const source of [
    '',
    '--upload-pack=x',
    'ext::true',
    'fd::3',
    'odd://x',
    'ssh://-x/y',
    'me@-x:y',
    'a\nb',
  ]) {
    t.ok(sourceProblem(source), `${JSON.stringify(source)} is refused`);
  }
  for (const source of [
    'https://example.org/a-b.git',
    'git@example.org:a/b',
    '../my lib',
    '/x/-y',
  ]) {
    t.equal(sourceProblem(source), undefined, `${source} is accepted`);
  }
  const names = ['/a/b c', '/a/b_c', '/a_b/c', '/x/b_c', 'h:../../..', 'h:/'].map(cacheNameOf);
  t.equal(new Set(names).size, names.length, 'different sources have different folders');
  for (const name of names) t.match(name, /^\w*-[0-9a-f]{32}$/);
});

t.test('the source of a submodule can be relative to that of its parent', async (t) => {
  for (const [parent, url, expected] of [
    ['https://example.org/team/a.git', '../b.git', 'https://example.org/team/b.git'],
    ['https://example.org/a', '../../../b', 'https://example.org/b'],
    ['git@example.org:team/a', './b', 'git@example.org:team/a/b'],
    ['/home/a', '../b', '/home/b'],
    ['/home/a', 'git@example.org:b', 'git@example.org:b'],
  ]) {
    t.equal(submoduleSource(parent, url), expected);
  }
});
