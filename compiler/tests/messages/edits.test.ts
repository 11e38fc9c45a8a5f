// Each kind of fix makes the text that it should, and that text is a sound program.

import { readFileSync } from 'node:fs';
import t from 'tap';
import { furtherModules } from '../../check/modules/providers.ts';
import { commonModules } from '../../check/names/suggestions.ts';
import { type Diagnostic, hasErrors } from '../../source/diagnostic.ts';
import { applyEdits } from '../../source/edits.ts';
import { diagnosticsToJson, renderDiagnostics } from '../../source/render.ts';
import { checkText } from '../memory-build.ts';

const prelude = `module test;
import std.error;
struct Point { int x, y; }
struct Box(T) { T value; }
enum Color { red, green }
class Animal { void speak() { } }
class Cat : Animal { this() { } }
int twice(int n) => n * 2;
void ping() { }
void show(T)(T value) { print("shown"); }
(int | Error) risky() => 1;
`;

const parameters = `int n, mut int m, string name, int[] items, int[string] ages, nullable Cat maybeCat,
(int | :else) found, (int | :none) optional`;

const mains = { main: (text: string) => `void f(${parameters}) {\n${text}}\n`, top: String };

function diagnose(text: string): Diagnostic[] {
  // The samples do not bother to use what they declare, except to show this warning.
  const isIdle = ({ name, message }: Diagnostic) =>
    /^unused-(variable|import)$/.test(name ?? '') && !message.includes('idle');
  return checkText('test.nt', text).diagnostics.filter((each) => !isIdle(each));
}

const [, ...sections] = readFileSync(new URL('edits.txt', import.meta.url), 'utf8').split(/^=== /m);

for (const section of sections) {
  const [head, ...expected] = section.split(/^--> ?/m);
  const mistake = head.slice(head.indexOf('\n') + 1);
  const place = head.startsWith('main') ? mains.main : mains.top;
  const text = `${prelude}${place(mistake)}void main() { }\n`;
  const diagnostics = diagnose(text);
  const { fixes = [] } = diagnostics.find(({ fixes }) => fixes) ?? {};
  const mended = fixes.map(({ edits }) => applyEdits(text, edits));
  const problems = expected.flatMap((piece, index) => {
    const result = mended[index];
    if (result === undefined) return `no fix among:\n${renderDiagnostics(diagnostics)}`;
    if (!result.includes(piece.trimEnd().replaceAll('\\n', '\n')))
      return result.slice(prelude.length);
    return renderDiagnostics(diagnose(result)) || [];
  });
  t.same(problems, [], mistake.split('\n')[0]);
}

t.test('the JSON of a diagnostic has its edits', async (t) => {
  const diagnostics = diagnose('module test;\nvoid main() {\n    print("");\n');
  t.ok(hasErrors(diagnostics));
  const end = { line: 3, column: 15 };
  t.same(JSON.parse(diagnosticsToJson(diagnostics)).fixes, [
    {
      help: 'add `}` where the block ends',
      edits: [{ file: 'test.nt', start: end, end, replacement: '\n}' }],
    },
  ]);
});

t.test('a missing import is looked for in every module that the manual lists', async (t) => {
  const manual = readFileSync(new URL('../../../docs/library.md', import.meta.url), 'utf8');
  const table = manual.match(/^\| \[.*/gm)?.join() ?? '';
  const listed = table.match(/\bstd(\.\w+)+/g) ?? [];
  const known = [...commonModules, ...furtherModules];
  t.ok(listed.length > 40);
  t.same(
    listed.filter((name) => !known.includes(name) && !/\.(macro|machine)\b/.test(name)),
    [],
  );
});
