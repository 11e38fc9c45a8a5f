// The style, and what the formatter must leave alone. The files in samples/ are its own output.

import t from 'tap';
import { CompileError } from '../../source/diagnostic.ts';
import { formatText } from '../index.ts';
import { read } from '../reading.ts';
import { areSamePrograms } from '../verification.ts';
import { scramble, withComments } from './scrambling.ts';
import { sourcesIn } from './sources.ts';

t.setTimeout(300_000);

const format = (text: string) => formatText('a.nt', text);
const inMain = (body: string, above = '') => `module a;\n${above}void main() {\n${body}\n}\n`;
const userMacro = 'macro import mine;\n';

function errorOf(text: string): string {
  try {
    return `no error: ${format(text)}`;
  } catch (error) {
    if (error instanceof CompileError) return error.message;
    throw error;
  }
}

t.test('a sample is restored from any white space, and takes comments anywhere', async (t) => {
  for (const { path, text } of sourcesIn('compiler/format/tests/samples')) {
    t.equal(format(text), text, path);
    for (let seed = 1; seed <= 5; seed++) {
      t.not(scramble(text, seed), text);
      t.equal(format(scramble(text, seed)), text, `${path}, scrambled by ${seed}`);
      const commented = format(withComments(text, seed));
      t.equal(format(commented), commented, `${path}, commented by ${seed}`);
    }
  }
});

t.test('squashed text is spaced, and blank lines are thinned out', async (t) => {
  t.equal(
    format('\n\nmodule a;void main(){\n\n\tint*p=&x;x=a*b-c;\n\n\n\nf(a,b,);\n\n}'),
    inMain('    int* p = &x;\n    x = a * b - c;\n\n    f(a, b);'),
  );
  t.equal(format('module a;import b:c,d,;'), 'module a;\nimport b : c, d;\n');
  t.equal(format(inMain('x=[1,2,];')), inMain('    x = [\n        1, 2,\n    ];'));
});

t.test('a line of 100 columns stays, and one of 101 breaks', async (t) => {
  const name = 'a'.repeat(89);
  t.equal(format(inMain(`f(${name},b);`)), inMain(`    f(${name}, b);`));
  t.equal(
    format(inMain(`f(${name},bb);`)),
    inMain(`    f(\n        ${name},\n        bb,\n    );`),
  );
});

t.test('a product that starts a statement is not broken into a declaration', async (t) => {
  const name = 'b'.repeat(90);
  t.equal(format(inMain(`a*${name}+c;`)), inMain(`    a\n        * ${name} + c;`));
});

t.test('line ends and a byte order mark are kept', async (t) => {
  const ugly = 'module a;\nvoid main(){x="1\n2";/*\n*/}\n';
  const neat = inMain('    x = "1\n2"; /*\n*/');
  for (const end of ['\r\n', '\r']) {
    t.equal(format(ugly.replaceAll('\n', end)), neat.replaceAll('\n', end));
  }
  t.equal(format(`\ufeff${ugly}`), `\ufeff${neat}`);
  t.equal(
    format('module a;\r\nalias x="1\n2";\r\n\r\n\nalias y=1;\r\n'),
    'module a;\r\nalias x = "1\n2";\r\n\r\nalias y = 1;\r\n',
    'a literal keeps its own',
  );
  t.equal(format('module  a; /* open\n  end\n'), 'module a; /* open\n  end\n');
});

t.test('a syntax error is thrown unless a macro may account for it', async (t) => {
  t.match(errorOf(inMain('x = ;')), 'expected an expression');
  t.match(errorOf(inMain('x = [y for y in z];')), 'needs a macro');
  t.match(errorOf(`${inMain('x = ;')}${userMacro}`), 'expected an expression');
  t.match(errorOf(inMain('if (x) {', userMacro)), 'never closed');
  t.match(errorOf(inMain('x = "a;', userMacro)), 'never closed');
  t.equal(
    format(inMain('x=({a  ;foo  1;});', userMacro)),
    inMain('    x = ({\n        a;\n        foo  1;\n    });', userMacro),
  );
  const many = '    foo  1;\n'.repeat(250);
  t.equal(format(inMain(`${many}x=1;`, userMacro)), inMain(`${many}    x = 1;`, userMacro));
});

t.test('syntax whose spaces a macro can see is kept, though it reads as plain Neat', async (t) => {
  const macro = (code: string) => `module mine;\nvoid hook() { ${code} }\n`;
  const verbatim = 'parser.acceptIdentifier("verbatim"); parser.remainingText;';
  const rows = [
    [verbatim, 'print( verbatim(usr/local-bin) );'],
    [verbatim, 'x = 1;', 'x=1;'],
    [verbatim, 'if (verbatim(a,b)) {\n        x;\n    }', 'if(verbatim(a,b)){x;}'],
    [verbatim, 'enum E { verbatim,b }', 'enum E{verbatim,b}'],
    [`${verbatim} astIdentifier("print");`, 'print(a, b);', 'print(a,b);'],
    [`${verbatim} parser.acceptIdentifier("if");`, 'if (a) b;', 'if(a)b;'],
    ['import parts; parser.remainingText;', 'part(a,b);'],
    ['if (parser.parseIdentifier == "line") parser.loc.from.row;', 'line(a,b);'],
    ['parser.accept("**");', 'x = 2**3;'],
    ['parser.accept("sql(");', 'sql (a);'],
    ['parser.acceptToken2(TokenType.smaller, TokenType.minus);', 'x = a<-b;'],
    ['parser.accept("==");', 'x = a == b;', 'x=a==b;'],
    ['parser.acceptIdentifier("swap");', 'swap(a, b);', 'swap (a,b);'],
  ];
  for (const [code, expected, written = expected] of rows) {
    const sources = { mine: macro(code), parts: macro('import mine; parser.accept("part");') };
    const formatted = formatText('a.nt', inMain(written, userMacro), (name) => sources[name]);
    t.equal(formatted, inMain(`    ${expected}`, userMacro), written);
  }
  const own = `void hook() => parser.accept("**");\nalias above = 2 * *p;\nmacro(hook);\n`;
  t.equal(format(inMain('x = 2**3;y=1;', own)), inMain('    x = 2**3;\n    y = 1;', own));
});

t.test('the verification sees a lost comment, another token and another tree', async (t) => {
  const same = (one: string, other: string) =>
    areSamePrograms(
      read({ id: 0, path: 'a.nt', text: inMain(one) }),
      read({ id: 0, path: 'a.nt', text: inMain(other) }),
    );
  t.ok(same('f(a,b); // c', 'f( a, b, ) ; // c'));
  t.notOk(same('f(a); // c', 'f(a);'));
  t.notOk(same('f(0x10);', 'f(0x010);'));
  t.notOk(same('x = - -a;', 'x = --a;'));
});

t.test('long chains and deep nesting cost no stack', async (t) => {
  for (const body of [
    `x = 1${' + 1'.repeat(20_000)};`,
    `${'if (a) b; else '.repeat(10_000)}c;`,
    `x = ${'a if b else '.repeat(10_000)}c;`,
    `x = ${'['.repeat(200)}1${']'.repeat(200)};`,
  ]) {
    const squashed = (text: string) => text.replace(/[\s,]/g, '');
    t.ok(squashed(format(inMain(body))) === squashed(inMain(body)), body.slice(0, 20));
  }
});
