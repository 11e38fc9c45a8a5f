import t from 'tap';
import { errorAt } from '../diagnostic.ts';
import { noSpan, offsetAt, positionAt, type Span } from '../file.ts';
import { diagnosticsToJson, renderDiagnostics, wantsColour } from '../render.ts';

function spanOf(text: string, part: string): Span {
  const start = text.indexOf(part);
  return { file: { id: 0, path: 'a.nt', text }, start, end: start + part.length };
}

const excerpt = (text: string, part: string) =>
  renderDiagnostics([errorAt(spanOf(text, part), 'm')])
    .split('\n')
    .slice(3, 5)
    .map((line) => line.slice(5));

t.same(excerpt('\ta\tb', 'b'), ['    a   b', '        ^'], 'tabs');
t.same(excerpt('日本 😀x', '😀x'), ['日本 😀x', '     ^^^'], 'wide characters');
t.same(excerpt('e\u0301 x', 'x'), ['e\u0301 x', '  ^'], 'combining marks');
t.same(excerpt('a(b,\nc)', '(b,\nc)'), ['a(b,', ' ^^^'], 'the first line of several');
t.same(excerpt('\x1b[2J x', 'x'), ['␛[2J x', '     ^'], 'control characters stay text');
t.same(
  excerpt(`${'a'.repeat(5000)}x${'b'.repeat(5000)}`, 'x'),
  [`...${'a'.repeat(60)}x${'b'.repeat(60)}...`, `${' '.repeat(63)}^`],
  'a long line',
);

t.test('columns count code points', async (t) => {
  const { file, start } = spanOf('😀\n😀é\tx', 'x');
  t.same(positionAt(file, start), { line: 2, column: 4 });
  t.equal(offsetAt(file, { line: 2, column: 4 }), start);
});

const text = `int a;${'\n'.repeat(9)}a = 1;`;
const full = errorAt(spanOf(text, 'a = 1'), 'cause', {
  related: [{ span: spanOf(text, 'a'), message: 'there' }],
  help: ['fix'],
});

t.equal(
  renderDiagnostics([full, errorAt(noSpan, 'nowhere')]),
  `error: cause
   --> a.nt:10:1
    |
 10 | a = 1;
    | ^^^^^
note: there
   --> a.nt:1:5
    |
  1 | int a;
    |     ^
help: fix

error: nowhere
`,
);

t.equal(
  renderDiagnostics([errorAt(noSpan, 'm')], { colour: true }),
  '\x1b[1;31merror:\x1b[0m \x1b[1mm\x1b[0m\n',
);
t.same(
  [{}, { NO_COLOR: '1' }, { NO_COLOR: '' }, { TERM: 'dumb' }].map((env) => wantsColour(true, env)),
  [true, false, true, false],
);
t.same([wantsColour(false, {}), wantsColour(false, { FORCE_COLOR: '1' })], [false, true]);

t.same(JSON.parse(diagnosticsToJson([full])), {
  severity: 'error',
  message: 'cause',
  file: 'a.nt',
  start: { line: 10, column: 1 },
  end: { line: 10, column: 6 },
  related: [
    { message: 'there', file: 'a.nt', start: { line: 1, column: 5 }, end: { line: 1, column: 6 } },
  ],
  help: ['fix'],
});
