// What the parser makes of half-typed text, and that it draws one error and hides none.

import t from 'tap';
import { comprehensionMacro } from '../../macro/standard/comprehension-syntax.ts';
import { outline, parseText } from '../../syntax/tests/parsing.ts';
import { checkText } from '../memory-build.ts';

const messagesOf = (text: string, others = {}) =>
  checkText('test.nt', text, others).diagnostics.map(({ message }) => message);

const planted = 'expected `int`, but found `(int, int)`';

const program = (top: string, statement: string) => `module test;
macro import std.macro.assert;
macro import std.macro.listcomprehension;
import std.algorithm;
${top}
struct Point { int x, y; }
int add(int a, int b) => a + b;
void run(Point p, int[] xs, (int | string) v) {
    int used = 1;
    ${statement}
    int first = (1, 2);
}
void main() {
    int second = (1, 2);
}
`;

const statements = [
  'pri',
  'p.',
  'p.x.',
  'add(used, ',
  'add(a=',
  'add(1, add(2, 3);',
  'xs[',
  'used +',
  'auto k',
  'auto k = ',
  'auto k = p.x p.y; string s = k;',
  'int[]',
  'mut int',
  'auto (a, b',
  'print("text',
  'print("$(p.',
  'print(`raw',
  "auto c = 'a;",
  'xs.map(x => ',
  'xs.map(x => x.',
  'xs.map((a, b',
  'xs.map((x) {',
  '[x for x in ',
  '[x. for x in xs];',
  '[x * 2 for',
  '[sum x. for x in xs];',
  'assert(p.',
  'v.case(int i: ',
  'v.case {',
  'v.case { int i',
  'xs.map!(int, ',
  'if (used > ) { }',
  'if (used > 1 { }',
  'if (used > 1) {',
  'for (x in',
  'for (mut int i = 0; i <',
  'while (',
  'with (p.) { }',
  'int inner(int a, ',
  'import std.;',
  'new Point(',
  'cast(',
  'used if used > 1',
  'print("a"); }',
];

const declarations = [
  'import std.',
  'import std.string : ',
  'void',
  'int f(',
  'int f(int a, ',
  'int f(int a {\n    return a;\n}',
  'int f() =>',
  'struct S {',
  'struct S {\n    int\n}',
  'class C : ',
  'class C {\n    override void\n}',
  'enum E { a, ',
  'alias A = ',
  'alias A = (int | float)',
  'T f(T)(T ',
  'extern(C) int',
  'version (',
  'unittest {',
  '}',
];

for (const text of [
  ...statements.map((line) => ['', line]),
  ...declarations.map((top) => [top, '']),
]) {
  const messages = messagesOf(program(text[0], text[1]));
  const others = messages.filter((message) => message !== planted);
  t.same([others.length, messages.length], [1, 3], text.join('').split('\n')[0], { messages });
}

t.test('the error stands on the line that is unfinished', async (t) => {
  const text = program('', 'p.');
  const [{ message, span }] = checkText('test.nt', text).diagnostics;
  t.equal(message, 'expected the name of a member, found the end of the line');
  t.equal(span.start, text.indexOf('p.\n') + 2);
});

t.test('a comment that is never closed hides nothing', async (t) => {
  t.same(messagesOf(program('', '/* note')).slice(2), [planted, planted]);
});

t.test('a module with a syntax error serves its importers', async (t) => {
  const shapes = 'module shapes;\nint broken(int a, {\n}\nint sound(int a) {\n    return a.\n}\n';
  const text = `module test;
import shapes;
void main() {
    string a = broken(1, 2, 3);
    string b = sound(1);
}`;
  t.same(messagesOf(text, { 'shapes.nt': shapes }).sort(), [
    'expected `string`, but found `int`',
    'expected the name of a member, found `}`',
    'expected the type of a parameter, found `{`',
  ]);
});

t.test('a hole keeps what stands around it', async (t) => {
  const tree = (line: string) => {
    const [main] = parseText(`module m;\nvoid main() {\n    ${line}\n    int next;\n}`).module
      .entries;
    return main.kind === 'function' && main.body?.kind === 'block'
      ? outline(main.body.statements)
      : '';
  };
  const next = '(variable next int)';
  t.equal(tree('a.b.'), `[(member (member a b) ) ${next}]`);
  t.equal(tree('f(1, '), `[(call f [1 missing]) ${next}]`);
  t.equal(tree('auto x = '), `[(variable x missing) ${next}]`);
});

t.test('faulty text in faulty text is not read ever more often', async (t) => {
  for (const [open, close] of [
    ['f(() { ', ' } +'],
    ['[', ' + for x in y]'],
    ['a.case { 1: ', '} + '],
    ['f(', ' b)'],
  ]) {
    const text = `module m; macro import c; void main() { ${open.repeat(60)}x.${close.repeat(60)} }`;
    t.ok(parseText(text, [comprehensionMacro]).damage, open);
  }
});
