import { readFileSync } from 'node:fs';
import t from 'tap';
import { formatLocation, type Span, spanText } from '../../../source/file.ts';
import {
  definition,
  type HeaderLine,
  hover,
  implementations,
  inlayHints,
  type OutlineEntry,
  outline,
  signatureHelp,
  typeDefinition,
  workspaceSymbols,
} from '../../index.ts';
import { marked } from '../memory-project.ts';

const declarations = `import std.algorithm;
/// A place.
struct Point { int x, y; /** Its length. */ auto size() => x + y; }
class Box(T) { mut T value; this(this.value) {} T get() => value; }
enum Color { red, green }
alias limit = 10;
/// Adds.
int add(int a, size_t b = 1) => a;
string add(string a) => a;
`;

function hovers(main: string, ...expected: (string | undefined)[]) {
  const { cursors } = marked(declarations + main);
  t.same(
    cursors.map((cursor) => hover(...cursor)?.code),
    expected,
    main,
  );
}

hovers(
  'void f() { mut auto ‸a = [1.5]; ‸a.‸length; }',
  'mut double[] a',
  'mut double[] a',
  'long length',
);
hovers('int f(‸Point p) => p.‸x + p.‸size;', 'struct Point', 'int Point.x', 'int Point.size()');
hovers('auto f() => (‸add(1), "a".‸add);', 'int add(int a, size_t b = 1)', 'string add(string a)');
hovers('int f(Box!int b) => b.‸get + b.‸value;', 'int Box.get()', 'mut int Box.value');
hovers(
  'auto ‸f() => (Color.‸red, ‸limit, add(‸a=1));',
  '(Color, int, int) f()',
  'Color.red',
  'alias limit = 10 // int',
  'int a',
);
hovers('auto f(Point[] ps) => ["$(‸p.‸x)" for ‸p in ps];', 'Point p', 'int Point.x', 'Point p');
hovers('auto f(Point[] ps) => ps.map(‸p => p.‸y).array;', 'Point p', 'int Point.y');
hovers('void f(T)(‸T t) { auto ‸u = ‸t; }', 'T', 'T u', 'T t');
hovers('int f(T)(T t) => t.‸x; int g() => f(Point(1, 2));', 'int Point.x');
hovers('void f(Point p) { version (windows) { auto ‸q = p; } }', 'Point q');
hovers(
  'void f(Point p) { missing(p.‸x); // ‸p\n print("‸p", ‸p.',
  'int Point.x',
  undefined,
  undefined,
  'Point p',
);

hovers(
  '‸auto f(Point p) { ‸auto a = [p]; ‸auto b = wrong; ‸b; return 1; }',
  'int',
  'Point[]',
  undefined,
  'auto b',
);
hovers(
  'long length(Point p) => 0; void f(int[string] m) { m.‸get("a", 1); m.‸clear; m.‸length; ‸assert(true); }',
  'int get(string key, int fallback)',
  'void clear()',
  'long length',
  'void assert(condition, message = "")',
);
hovers('void f() { add([1], ‸b=1); }', 'size_t b = 1');
hovers(
  'class A { this(int a) {} this() {} } class B : A { this() { ‸super(1); new ‸A; } }',
  'A(int a)',
  'class A\nA()',
);
hovers(
  'macro import std.macro.cimport; import c_header("stdlib.h"); int f(‸div_t d) => ‸EXIT_FAILURE;',
  'struct div_t',
  'int EXIT_FAILURE = 1',
);

t.test('documentation that stands elsewhere', async (t) => {
  const { cursors } = marked(`${declarations}
    enum Size {\n/// Tiny.\nsmall, large }
    interface I { /** Runs. */ void run(); }
    class A : I { override void run() {} }
    class B : A { override void run() {} }
    void f(B b, int[] a) { b.‸run; Size.‸small; Size.‸large; a.‸empty; ‸auto p = Point(); }`);
  t.same(
    cursors.map((cursor) => hover(...cursor)?.doc),
    ['Runs.', 'Tiny.', undefined, 'Whether the length is 0.', 'A place.'],
  );
});

t.test('definitions of what is not named', async (t) => {
  const { cursors, marks } = marked(
    `macro import std.macro.cimport; import c_header("std‸lib.h");
    class «A» { «this»() {} } class B : A { this() { ‸super(); ‸auto a = new A; } }`,
  );
  const [header, ...others] = cursors.map((cursor) => definition(...cursor));
  t.match(header, [{ path: /[/]stdlib\.h$/, line: 1 }]);
  t.same((others.flat() as Span[]).map(formatLocation), marks.map(formatLocation).reverse());
});

t.test('documentation', async (t) => {
  const { cursors } = marked(`${declarations} int f(‸Point p) => ‸add(p.‸size);`);
  t.same(
    cursors.map((cursor) => hover(...cursor)?.doc),
    ['A place.', 'Adds.', 'Its length.'],
  );
});

t.test('definitions', async (t) => {
  const { cursors, marks } = marked(
    `import ‸a.lib : ‸g;
    void f(int a) {} void «f»(string «text») {}
    class C { int «x»; this(this.‸x) {} }
    void main() { ‸f(‸text="a"); }`,
    { 'a/lib.nt': 'module «a.lib»; void «g»() {}' },
  );
  const [f, text, x, module, g] = marks.map(formatLocation);
  const found = cursors.map((cursor) => (definition(...cursor) as Span[]).map(formatLocation));
  t.same(found, [[module], [g], [x], [f], [text]]);
});

t.test('definitions elsewhere', async (t) => {
  const { cursors } = marked(
    `macro import std.macro.‸cimport; import std.string; import d; import c_header("stdlib.h");
    void f(‸div_t pair) { "a".‸strip; ‸g(); ‸abs(pair.‸rem + ‸EXIT_FAILURE); }`,
    { 'dep/d.nt': 'module d; void g() {}' },
  );
  const [macro, type, strip, g, ...inC] = cursors.map((cursor) => definition(...cursor)[0]);
  t.same(
    ([macro, strip, g] as Span[]).map((span) => `${span.file.path} ${spanText(span)}`),
    ['std/std/macro/cimport.nt std.macro.cimport', 'std/std/string.nt strip', 'dep/d.nt g'],
  );
  const lines = ([type, ...inC] as HeaderLine[]).map(
    ({ path, line }) => readFileSync(path, 'utf8').split('\n')[line - 1],
  );
  t.match(lines, [/\} div_t;/, /int abs \(/, /^\s*int rem;/, /#define\s+EXIT_FAILURE/]);
});

t.test('types and implementations', async (t) => {
  const { cursors, marks } = marked(
    `interface ‸I { void ‸f(); } class «A» : I { override void «f»() {} }
    class «B» : A { override void «f»() {} } void g(A[] ‸all) {}`,
  );
  t.same(implementations(...cursors[0]), [marks[0], marks[2]]);
  t.same(implementations(...cursors[1]), [marks[1], marks[3]]);
  t.same(typeDefinition(...cursors[2]), [marks[0]]);
});

/** The active signature, with its active parameter in brackets. */
function signs(main: string, expected: string | undefined, count = 1) {
  const help = signatureHelp(...marked(declarations + main).cursor);
  const { label, parameters = [], activeParameter = 0 } = help?.signatures[help.active] ?? {};
  const [start, end] = parameters[activeParameter] ?? [];
  const shown = start
    ? `${label?.slice(0, start)}<${label?.slice(start, end)}>${label?.slice(end)}`
    : label;
  t.same([shown, help?.signatures.length ?? 0], [expected, count], main);
}

signs('void f() { add(1, ‸', 'int add(int a, <size_t b = 1>)', 2);
signs('void f() { add("a"‸); }', 'string add(<string a>)', 2);
signs('void f() { 1.add(‸); }', 'int add(int a, <size_t b = 1>)', 2);
signs('void f() { add(b=‸); }', 'int add(int a, <size_t b = 1>)', 2);
signs('void f() { add([1, 2][0], (3 + ‸4)); }', 'int add(int a, <size_t b = 1>)', 2);
signs('void f() { print("$(Point(add(1), ‸))"); }', 'Point(int x, <int y>)');
signs('void f() { new Box!long(‸ }', 'Box(<long value>)');
signs('void f(int[string] m) { m.get("a", ‸); }', 'int get(string key, <int fallback>)');
signs('void f() { assert(add(1) > 0, ‸', 'void assert(condition, <message = "">)');
signs('void f(int delegate(long) g) { g(‸); }', 'int g(<long>)');
signs('void f() { [1].map(‸); }', 'auto map(T, U)(T left, <U right>)');
signs('void f() { add(1)‸; }', undefined, 0);

t.test('inlay hints', async (t) => {
  const { project, cursors } = marked(
    `import std.algorithm;
    auto twice(int a)‸ => a * 2;
    void f((int | :else) e, int[string] m) {
      auto a‸ = 1; auto b‸ = "b"; int c = 1, d = 2;
      auto (p‸, q‸) = (1.5f, true);
      for (k‸, v‸ in m) {} for (int i in [1]) {}
      if let (auto n‸ = e?) {}
      [x for x‸ in "ab"].map(y‸ => y).array;
    }
    void g(T)(T t) { auto u = t; } void h() { g(1); g("a"); }`,
  );
  const [, file] = cursors[0];
  const types = 'int int string float bool string int int char char'.split(' ');
  t.same(
    inlayHints(project, { file, start: 0, end: file.text.length }),
    cursors.map(([, , offset], index) => ({ offset, label: `: ${types[index]}` })),
  );
});

t.test('outline and symbols', async (t) => {
  const { project } = marked(`${declarations} version (windows) { void only() {} } unittest {}`);
  const show = (entries: readonly OutlineEntry[]): string =>
    entries
      .map(
        ({ kind, name, children }) => `${kind} ${name}${children[0] ? ` {${show(children)}}` : ''}`,
      )
      .join(', ');
  t.equal(
    show(outline(project.ownModules()[0])),
    'struct Point {field x, field y, method size}, class Box {field value, constructor this, method get}, ' +
      'enum Color {enumMember red, enumMember green}, alias limit, function add, function add, ' +
      'function only, unittest unittest',
  );
  const found = workspaceSymbols(project.ownModules(), 'ge');
  t.same(
    found.map(({ container, name }) => `${container}.${name}`),
    ['main.Box.get', 'main.Color.green'],
  );
  t.match(workspaceSymbols(project.ownModules(), 'Color.ge'), { length: 1, 0: { name: 'green' } });
});
