import t from 'tap';
import { sourceLimits } from '../../source/limits.ts';
import { printModule } from '../print/source.ts';
import { printTree } from '../print/tree.ts';
import { parseText } from './parsing.ts';

const inMain = (body: string) => `module test;\nvoid main() {\n${body}\n}\n`;

const chains = {
  terms: `a = 1${' + 1'.repeat(50_000)};`,
  'else if': `if (a) b;${'\nelse if (a) b;'.repeat(20_000)}`,
  conditionals: `a = ${'b if c else '.repeat(20_000)}d;`,
  elements: `a = [${'1, '.repeat(200_000)}];`,
};

for (const [name, body] of Object.entries(chains)) {
  t.test(`a long chain of ${name} needs no deep stack`, async (t) => {
    const { module, diagnostics } = parseText(inMain(body));
    t.same(diagnostics, []);
    t.ok(printModule(module).length > body.length * 0.9);
    t.ok(printTree(module).length < body.length * 200);
  });
}

/** Each is `[before, open, middle, close, after]`. Exponential backtracking would never finish. */
const nestings = [
  ['a = ', '(', '1', ')', ';'],
  ['', '(', 'a', ')', '.b;'],
  ['', '(a, ', 'b', ')', ';'],
  ['', 'a[', 'b', ']', ' = 1;'],
  ['', '{', '', '}', ''],
  ['a = ', '-!', 'b', '', ';'],
  ['', 'nullable ', 'A', '', ' a;'],
  ['', 'Vector(a, ({ ', 'b;', ' }));', ''],
  ['', 'a.case(Vector(b, ', 'c', ').d: 1)', ';'],
  ['', 'a.case { int: typeof(({ ', 'b;', ' c; })) d; }', ''],
  ['', 'struct A { ', '', '}', ''],
  ['a = ', '(int b = ', '1', ') { }', ';'],
  ['a = ', '"$(', 'b', ')"', ';'],
];

for (const [before, open, middle, close, after] of nestings) {
  t.test(`nesting of ${open}`, async (t) => {
    const messages = (depth: number) => {
      const body = `${before}${open.repeat(depth)}${middle}${close.repeat(depth)}${after}`;
      return parseText(inMain(body)).diagnostics.map(({ message }) => message);
    };
    t.same(messages(100), []);
    t.same(messages(20_000), [`this is nested more than ${sourceLimits.nesting} levels deep`]);
  });
}

t.test('a chain of suffixes has a limit', async (t) => {
  const errors = (count: number) => parseText(inMain(`a${'.b'.repeat(count)};`)).diagnostics;
  t.same(errors(sourceLimits.suffixes), []);
  t.match(errors(sourceLimits.suffixes + 1), [{ message: /more than 1000 suffixes/ }]);
});

t.test('a file full of errors is given up', async (t) => {
  for (const line of ['a = ;\n', '@\n']) {
    const { diagnostics } = parseText(inMain(line.repeat(10_000)));
    t.ok(diagnostics.length <= sourceLimits.syntaxErrors + 2);
    t.match(diagnostics.at(-1), { severity: 'note', message: /too many syntax errors/ });
  }
});
