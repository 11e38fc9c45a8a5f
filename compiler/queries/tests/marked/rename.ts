import t from 'tap';
import { formatLocation, type Span } from '../../../source/file.ts';
import { highlights, prepareRename, references, rename } from '../../index.ts';
import { marked } from '../memory-project.ts';

const places = (spans: readonly Span[]) => spans.map(formatLocation).sort();

/** From the first and the last mark, a rename changes just the marked words. */
function renames(title: string, main: string, others?: Record<string, string>) {
  const { project, marks } = marked(main, others);
  const errors = project.check({}).diagnostics.filter(({ severity }) => severity === 'error');
  if (!title.includes('errors'))
    t.same(
      errors.map(({ message }) => message),
      [],
      `${title} builds`,
    );
  for (const { file, start } of [marks[0], marks[marks.length - 1]]) {
    const result = rename(project, file, start, 'fresh');
    t.same(
      'edits' in result ? places(result.edits.map(({ span }) => span)) : result,
      places(marks),
      title,
    );
  }
}

function refuses(newName: string, reason: RegExp, main: string, others?: Record<string, string>) {
  t.match(
    rename(...marked(main, others).cursor, newName),
    { refusal: reason },
    `refuses: ${reason.source}`,
  );
}

renames(
  'a variable in every kind of expression',
  `import std.algorithm;
  void main() {
    mut int «x» = 1; // x
    «x» += 1;
    print("x $«x» $(«x» + 1) $(«x» =)");
    assert(«x» > 0 && -«x» < 0, "$«x»");
    auto a = [«x» * y for y in 0 .. «x» where y < «x»];
    auto b = [x for x in a];
    auto c = a.map(y => y + «x»).array;
    auto unused = y => y.size + «x»;
    { int x = 2; print("$x"); }
    (int | :x) either = «x»;
    either.case { int i: print("$(i + «x»)"); :x: {} }
  }`,
);
renames(
  'a parameter with its named arguments',
  `int f(int a, int «b» = 2) => a + «b»;
  int f(string b) => 0;
  unittest { f(1, «b»=2); f(b="x"); 1.f(«b»=3); auto p = (a=0, b=1); }`,
);
renames(
  'a field, with `this.x` and all that names that parameter',
  `class Base { mut int «x»; this(this.«x») { «x» += 1; } }
  class Derived : Base { this(super) { this.«x» = 2; } }
  struct Other { int x; }
  void main() {
    auto d = new Derived(«x»=1);
    with (d) print("$«x»");
    print("$(d.(«x» + 1)) $(Other(x=1).x) $((new Base(«x»=3)).«x»)");
  }`,
);
renames(
  'a field of a struct',
  `struct S { int «x», y; alias twice = «x» * 2; }
  int f(S) => «x»;
  void main() { auto s = S(«x»=1, y=2); (S | int) e = s; e.case { S: print("$«x»"); int: {} } }`,
);
renames(
  'a method across its hierarchy',
  `import shapes;
  class Circle : Shape { this() {} override int «area»() => 3; }
  class Ring : Circle { this() {} override int «area»() => super.«area»() - 1; }
  class Plain { int «area»() => 1; }
  class Late : Plain, Shape { this() {} }
  class Apart { int area() => 0; }
  int f(Shape s, Ring r, Apart a) => s.«area» + r.«area»() + a.area;`,
  { 'shapes.nt': 'module shapes; interface Shape { int «area»(); }' },
);
renames(
  'overloads that one import names',
  `import lib : «f», g; void main() { «f»(1); auto p = &g; "a".«f»; }`,
  { 'lib.nt': 'module lib; void «f»(int a) {} void «f»(string a) {} void g() { .«f»(2); }' },
);
renames('a parameter that another module names', 'void f(int «a») {}', {
  'user.nt': 'module user; import main; void g(int a) { f(«a» = a); }',
});
renames(
  'a variable whose type has errors',
  'void f() { Absent «a» = 1; assert(b || «a».x); [c + «a» for d in e]; }',
);
renames('one overload', 'void «f»(int a) {} void f(string a) {} void main() { f("a"); «f»(1); }');
renames('a destructured name', 'void main() { auto (a, («b», c)) = (1, (2, 3)); print("$«b»"); }');
renames('a name in a loop pattern', 'int f((int, int)[] p) => [sum «a» * b for («a», b) in p];');
renames('an alias, not its target', 'struct S {} alias «A» = S; «A» f(«A»[] a, S s) => «A»();');
renames('a target, not its alias', 'void «f»() {} alias g = «f»; void main() { g(); «f»; }');
renames('an alias in a struct', 'struct S { int x; alias «y» = x; } int f(S s) => s.«y» + s.x;');
renames(
  'an enum member',
  'enum E { «a», b } int f(E e) { with (E) return 1 if e == «a» else 0; } alias z = E.«a»;',
);
renames(
  'a template parameter',
  'struct Box(«T») { «T» value; «T»[] all(U)(U u, «T» t) => [t]; } struct T {}',
);
renames(
  'a template',
  'template «Box»(T) { struct «Box» { «Box»* next; } } «Box»!int f() => «Box»!int(null);',
);
renames(
  'a field of a template',
  'struct Box(T) { T «v»; T get() => «v»; } int f(Box!int a, Box!long b) => a.«v» if b.«v» else 0;',
);
renames(
  'the members that the instances of a template use',
  `struct A { int «n»; } struct B { int «n»; } struct C { int n; }
  int f(T)(T t) => t.«n»;
  void main() { f(A(1)); f(B(2)); }`,
);
renames(
  'a function in a template that nothing instantiates',
  `int «help»(int a) => a;
  int f(T)(T t) {
    for (x in t.items) t.put(x.size + «help»(1), t[«help»(2)]);
    auto (a, b) = t.pair;
    t.kind.case { T inner: «help»(inner.x); }
    return t.count.«help» + [sum «help»(y) for y in t];
  }`,
);
renames(
  'a field of a tuple',
  '(int «a», int b) f() => («a»=1, b=2); int g() => f.«a»; alias T = (int a, int c);',
);
renames(
  'both branches of `version`',
  `version (linux) { struct «S» { int x; } }
  version (windows) { struct «S» { long x; } }
  void f(«S» s) { version (other) { «S» t = s; version (deeper) { «S» u = s; } } }`,
);
renames(
  'both branches of `static if`',
  `void f(int «n») { static if (false) { int a = «n»; } else { int a = -«n»; } }`,
);
renames(
  'twins in branches',
  'int f() { version (linux) { int «a» = 1; } else { int «a» = 2; } return «a»; }',
);
renames(
  'a splice in a quote',
  `macro import std.macro.quasiquoting;
  import neat.base;
  ASTSymbol f(CompilerBase compiler, ASTSymbol «node») => compiler.$expr $«node» + 1;`,
);
renames(
  'a name that is syntax elsewhere',
  'int «sum»(int delegate(int) f) => [sum f(x) for x in [1]]; alias s = :sum; alias t = «sum»;',
);
renames(
  'a variable in a file with errors',
  'void f(int «a») { missing(«a», other + «a»); print(«a». }',
);

const two = 'int a() => 1; void main() { int ‸b = 2; ';
refuses('while', /`while` is a keyword/, `${two}}`);
refuses('this', /`this` is a keyword/, `${two}}`);
refuses('int', /built-in type/, `${two}}`);
for (const name of ['', '1a', 'a b', 'a.b', '+']) refuses(name, /not a valid name/, `${two}}`);
refuses('a', /the `a` at main.nt:4:\d+ would no longer mean/, `${two} print("$a"); }`);
refuses('c', /already declared/, `${two} int c = 1; }`);
refuses('x', /would mean the one declared at/, 'int ‸f() => 1; int g(int x) => f;');
refuses(
  'f',
  /would mean the one declared at/,
  'struct S { int f; } int ‸g(S s) => 1; int h(S s) => s.g;',
);
refuses('B', /already declared/, 'struct ‸A {} struct B {}');
refuses('b', /already declared/, 'void f(int ‸a, int b) {}');
refuses('b', /already declared/, 'enum E { ‸a, b }');
refuses(
  'g',
  /would cause an error.*override/,
  'class A { void g() {} } class B : A { void ‸f() {} }',
);
refuses('x', /outside of this project, in std/, 'import std.string; auto f() => "a".‸strip;');
refuses('x', /outside of this project, in dep/, 'import d; class B : A { override void ‸f() {} }', {
  'dep/d.nt': 'module d; class A { void f() {} }',
});
refuses(
  'x',
  /needed outside of this project/,
  'import d; struct S { int ‸n; } int g() => f(S(1));',
  {
    'dep/d.nt': 'module d; int f(T)(T t) => t.n;',
  },
);
refuses('x', /C symbol/, 'extern(C) int ‸puts(char* text);');
refuses(
  'x',
  /C header/,
  'macro import std.macro.cimport; import c_header("stdlib.h"); int f() => ‸abs(1);',
);
refuses('x', /built into the language/, 'long f(int[] a) => a.‸length;');
refuses('x', /where the program starts/, 'void ‸main() {}');
refuses('x', /meaning of its own/, 'struct S { string ‸toString() => ""; }');
refuses('toString', /meaning of its own/, 'struct S { string ‸text() => ""; }');
refuses(
  'first',
  /would cause an error/,
  'struct R { bool empty; int ‸front; R next() => this; } void f(R r) { for (x in r) {} }',
);
refuses('x', /__traits/, 'struct S { int ‸n; } bool f(S s) => __traits(hasMember, s, "n");');
refuses(
  'x',
  /cannot tell whether `n`.*type that is not known/,
  'struct S { int ‸n; } int f(T)(T t) => t.n;',
);
refuses(
  'x',
  /cannot tell whether `help`.*only a macro reads it/,
  `macro import std.macro.quasiquoting; import neat.base;
  int ‸help() => 1; ASTSymbol f(CompilerBase compiler) => compiler.$expr help();`,
);

t.test('preparing', async (t) => {
  const { cursors, marks } = marked('import std.math; void f(int «a‸b») { pri‸nt("a‸b"); }');
  t.same(prepareRename(...cursors[0]), { span: marks[0] });
  t.match(prepareRename(...cursors[1]), { refusal: /outside of this project/ });
  t.match(prepareRename(...cursors[2]), { refusal: /no name here/ });
});

t.test('references and highlights', async (t) => {
  const { cursor, marks } = marked(
    'import lib; void f(Counter c) { c.«‸n» = c.«n» + 1; c.«n»++; int n = 0; }',
    { 'lib.nt': 'module lib; class Counter { mut int «n»; int get() => «n»; }' },
  );
  t.same(places(references(...cursor).map(({ span }) => span)), places(marks));
  t.same(
    references(...cursor).map(({ role }) => role),
    ['declaration', 'read', 'write', 'read', 'write'],
  );
  t.same(
    highlights(...cursor).map(({ span }) => span),
    marks.slice(0, 3),
  );
});

function refers(what: string, main: string, others?: Record<string, string>) {
  const { cursor, marks } = marked(main, others);
  const found = references(...cursor).map(({ span }) => span);
  t.same(places(found), places(marks), `references to ${what}`);
}

refers(
  'a constructor',
  `class A { «‸this»(int a) {} this() {} }
  class B : A { this() { «super»(1); } }
  class C : A {}
  void f(A a) { new «A»(1); new A; new B; new «C»(2); }`,
);
refers('a symbol', '(int | :«‸none») f(int none) => :«none»;', {
  'lib.nt': 'module lib; alias A = (:«none» | :other);',
});
refers('a module', 'import «‸lib»; import other;', {
  'lib.nt': 'module lib;',
  'other.nt': 'module other; import «lib» ;',
});

t.test('references in the bodies of a dependency', async (t) => {
  const { cursor } = marked('import d; void f() { ‸g(); }', {
    'dep/d.nt': 'module d; void g() {} void h() { g(); }',
  });
  const paths = references(...cursor).map(({ span }) => span.file.path);
  t.same(paths, ['dep/d.nt', 'dep/d.nt', 'main.nt']);
});
