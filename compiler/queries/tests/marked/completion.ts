import t from 'tap';
import { applyEdits } from '../../../source/edits.ts';
import { complete } from '../../index.ts';
import { marked } from '../memory-project.ts';

const declarations = `import lib;
struct Point { int x, y; private int secret; static Point origin() => Point(0, 0, 0); alias sum = x + y; }
class Animal { string name; private int age; void speak() {} static int count() => 0; }
class Dog : Animal { this() {} void fetch() {} }
enum Color { red, green }
int norm(Point p) => 0;
void pet(Animal a, int times = 1) {}
`;
const others = {
  'lib.nt':
    'module lib; public import inner; void shown((:loud | :quiet) how) {} private void hidden() {}',
  'inner.nt': 'module inner; void passedOn() {}',
  'tools/extra.nt': 'module tools.extra;\n/// Far.\nvoid faraway(int a) {} void farther() {}',
  'dep/d.nt': 'module d; struct Farm {}',
};

const itemsAt = (main: string) => complete(...marked(declarations + main, others).cursor).items;

/** `expected` has the names that must be offered as they are, and after a `-` those that must not. */
function offers(main: string, expected: string) {
  const labels = itemsAt(main).flatMap(({ label, extraEdits }) => (extraEdits ? [] : label));
  const wrong = expected
    .split(' ')
    .filter((word) => labels.includes(word.replace(/^-/, '')) === word.startsWith('-'));
  t.same(wrong, [], main);
}

offers(
  'void f(int a) { int b; { int c; } ‸ int d; }',
  'a b -c -d f Point shown passedOn -hidden print while int',
);
offers('void f(int alpha) { for (also in [1]) al‸', 'alpha also alias -Point');
offers('void f(int a) { if (a) { int b; } else { ‸ } }', 'a -b');
offers('void f(int a) { int b = a + ‸; }', 'a -b');
offers('class Pup : Dog { void f() { ‸ } }', 'name speak fetch count');
offers('void f(Point p) { with (p) { ‸ } }', 'x y sum -secret');
offers('void f(Point p) { p.(‸); }', 'x y');
offers('void f(Color c) { with (Color) { gr‸ } }', 'green');
offers('void f((Point | int) e) { e.case { Point p: print("");\n ‸\n int i: {} } }', 'p -i');
offers('void f(int value) { print("$va‸"); }', 'value');
offers('void f(int value) { print("$‸"); }', 'value -while');
offers('void f(int[] all) { [it‸ for item in all]; }', 'item');
offers('void f(T)(T t) { auto u = t.make; ‸ }', 'T t u');
offers('void f() { version (windows) { int inside; ‸ } }', 'inside');
offers('import std.algorithm; void f() { print([1].map(item => it‸\n print(""); }', 'item');
offers('void f(int[] all) { print([x for x in all where ‸\n}', 'x');
offers('void f() { shown(:‸', 'loud quiet');
offers('import absent; import tools.extra; void f(int a) { ‸ }', 'a shown faraway');
offers('Poi‸', 'Point');
offers('void f(Dog d) { pet(d, ‸); }', 'times= -a= d');
offers('void f() { Point(‸', 'x= -y=');
offers('(int | :none) f() { return :‸', 'none -f');

offers('void f(Point p) { p.‸ }', 'x y sum norm -secret -origin -pet -p -while');
offers('void f(Point* p) { p.‸\n  print("a"); }', 'x y');
offers('void f(Point p) { p.‸\n  int next = 1; }', 'x y');
offers('void f() { Point.‸ }', 'origin -x');
offers('struct S { private int own; int f(S other) => other.‸', 'own f');
offers('void f(Dog d) { d.‸ }', 'name speak fetch pet instanceOf -age -norm');
offers('void f(nullable Dog d) { d?.‸ }', 'fetch');
offers('void f() { Dog.‸ }', 'count -name');
offers('class Pup : Dog { void f() { super.‸ } }', 'speak fetch -f');
offers('void f() { auto c = Color.‸ }', 'red green');
offers('void f(Color c) { c.‸ }', 'toString case -red');
offers('void f((int first, int second) t) { t.‸ }', 'first second');
offers('void f(int[string] m) { m.‸ }', 'get keys length');
offers('import std.algorithm; void f(int[] a) { a.‸ }', 'length dup map filter array');
offers('import std.algorithm; void f(int a) { a.‸ }', '-map -filter');
offers('import std.algorithm; void f(Point[] a) { a.map(p => p.‸); }', 'x norm');
offers('import std.algorithm; void f(Point[] a) { a.filter(p => p.x > 0).map(p => p.‸', 'x norm');
offers('void f(Point p) { print("$(p.‸)"); }', 'x');
offers('void f(Point p) { print("$(p.‸\n}', 'x');
offers('void f(Point p) { assert(p.‸ }', 'x');
offers('void f(Point[] a) { [p.‸ for p in a]; }', 'x');
offers('void f(Point[] a) { [p for p in a where p.‸', 'x');
offers('void f(Point p) { missing(1 + other, p.‸); }', 'x');
offers('void f(T)(T t, Point p) { t.put(p.‸); }', 'x');
offers('void f(T)(T t) { t.‸ } void g(Dog d) { f(d); }', 'fetch');

offers('import std.algorithm; void f(Dog[] a) { a.map(d => d.name).‸ }', 'array filter');
offers('import std.algorithm; void f(Point[] a) { a.map(p => p).filter(q => q.‸); }', 'x norm');
offers('auto g() { wrong; return Point.origin; } void f() { g.‸ }', 'x');
offers('Dog g(int a) => new Dog; void f() { auto d = g("a"); d.‸ }', 'fetch -memcpy');
offers('Dog g(int a) => new Dog; void f(int a) { auto d = a.g(1, 2); d.‸ }', 'fetch');
offers('void f() { auto d = new Dog(1); d.‸ }', 'fetch');
offers('void f() { auto p = Point("a"); p.‸ }', 'x');
offers('void f(Dog[int] m) { m.get(1).‸ }', 'fetch');
offers('Dog g(int a) => new Dog; Point g(long a) => Point(); void f() { g("a").‸ }', '-fetch -x');
offers('void each(void delegate!(Dog) g, int n) {} void f() { each(d => d.‸\n}', 'fetch');
offers(
  'void each(int a, void delegate(Dog) g, int n) {} void f() { 1.each(new d => d.‸); }',
  'fetch',
);
offers('extern(C) void wipe(void* p); void f(Dog d) { d.‸ }', 'fetch -wipe');
offers('extern(C) void wipe(void* p); void f(Dog* d) { d.‸ }', 'wipe');
offers('void f(int a) { auto d = new ‸ }', 'Dog Point int -a -norm -while');
offers('class C {\n  int n;\n  void g() {}\n  this(this.‸\n}', 'n -g');
offers('class C { int n, m; this(this.n, this.‸) {} }', 'm');

t.match(
  complete(...marked('', { 'shop/cart.nt': 'module ‸' }).cursor).items,
  { length: 1, 0: { label: 'shop.cart' } },
  'a module has the name of its file',
);

t.test('overrides', async (t) => {
  const inserted = (members: string) =>
    itemsAt(`interface I { (int | :none) find(Point p, int from = 0); void find(); }
class C : Dog, I {\n  override void speak() {}\n  ${members}\n}`).flatMap(
      ({ insert }) => insert ?? [],
    );
  const finds = ['(int | :none) find(Point p, int from = 0)', 'void find()'];
  t.same(inserted('override ‸'), ['void fetch()', ...finds]);
  t.same(inserted('override fi‸'), finds);
  t.same(inserted('override void fe‸'), ['fetch()']);
  t.same(inserted('override void fe‸() {}'), ['fetch']);
  t.same(inserted('override void fetch(‸'), []);
});

offers('import ‸', 'std.string tools.extra d -std.regex.sets');
offers('import std.‸', 'string math.vector -std.string');
offers('import tools.extra : faraway, ‸', 'farther -faraway');
offers('void f() { import lib : ‸; }', 'shown passedOn -hidden');
offers('macro import std.macro.cimport; import c_header("stdlib.h"); void f() { ato‸ }', 'atoi');

for (const text of [
  '// p.‸\n',
  '/* /* */ ‸ */',
  'print("p.‸");',
  'print("$p ‸");',
  'print("$(p)‸");',
  '`‸`;',
  '1‸;',
  'auto a = 1.‸',
  'int na‸ = 1;',
])
  t.same(itemsAt(`void f(Point p) { ${text} }`), [], `nothing in ${text}`);

/** The import lines after taking the item, which must leave no error. */
function imports(main: string, label: string, line: string) {
  const { cursor } = marked(declarations + main, others);
  const { span, items } = complete(...cursor);
  const edits = items.find((item) => item.label === label)?.extraEdits ?? [];
  const text = applyEdits(span.file.text, [{ span, replacement: label }, ...edits]);
  t.ok(text.split('\n').includes(line), `${label} brings \`${line}\``);
  const { diagnostics } = marked('', { ...others, 'main.nt': text }).project.check({});
  t.same(
    diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message),
    [],
  );
}

imports('void f() { far‸(1); }', 'faraway', 'import tools.extra;');
imports(
  'import tools.extra : farther;\nvoid f() { 1.far‸; }',
  'faraway',
  'import tools.extra : farther, faraway;',
);
imports('void f(Fa‸ farm) {}', 'Farm', 'import d;');
imports('void f() { auto x = sqr‸(2.0f); }', 'sqrt', 'import std.math;');
imports('void f(int[] a) { a.m‸(x => x); }', 'map', 'import std.algorithm;');

t.match(itemsAt('void f() { farawa‸ }'), [
  { kind: 'function', detail: /void faraway\(int a\)/, doc: 'Far.' },
]);
