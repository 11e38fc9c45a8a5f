import t from 'tap';
import { tokenize } from '../lexer/lexer.ts';
import { relex } from '../lexer/relexing.ts';

const sample = `module a;
void f(int[] x) { print("$(x.map(y => { return y; })) }"); } // }
{ }{ '}' }
/* } */ struct S { int g() => [1, 2][0]; }
alias raw = \`}\`;
class C { }
`;

const pieces = [
  '',
  '{',
  '}',
  '(',
  ')',
  '[',
  '"',
  '`',
  "'",
  '/*',
  '*/',
  '//',
  '$(',
  'x',
  '\n',
  '{ }',
  '\ufeff',
];

t.test('after any edit, the tokens are those of the whole text', async (t) => {
  const before = { id: 0, path: 'a.nt', text: sample };
  const old = tokenize(before);
  const differing: string[] = [];
  let spliced = 0;
  for (let at = 0; at <= sample.length; at++) {
    for (const [piece, removed] of pieces.flatMap((it) => [0, 1, 7].map((n) => [it, n] as const))) {
      const file = { ...before, text: sample.slice(0, at) + piece + sample.slice(at + removed) };
      const tokens = relex(before, old, file);
      if (!tokens) continue;
      spliced++;
      const whole = tokenize(file);
      const isSame = Object.keys(whole).every((key) => String(whole[key]) === String(tokens[key]));
      if (!isSame) differing.push(file.text);
    }
  }
  t.strictSame(differing.slice(0, 3), []);
  t.ok(spliced > 2000, 'most edits need no whole reading');
});
