// Each edit is made to the first text of a program, and so undoes the one before it.

import fs from 'node:fs';
import t from 'tap';
import { checkout, printed, refused, Workspace } from './workspace.ts';

t.setTimeout(900_000);

const library = `module parts;
macro import std.macro.once;
import std.stdio;

T twice(T)(T value) => value + value;

interface Shape { int area(); int corners(); }
class Square : Shape {
    int side;
    this(this.side) { }
    override int area() => side * side;
    override int corners() => 4;
}
class Dot : Shape {
    this() { }
    override int area() => 0;
    override int corners() => 0;
}
class Circle : Shape {
    this() { }
    override int area() => 3;
    override int corners() => 0;
}

class Holder {
    mut string text;
    mut int count;
    this(this.text) { }
    void replace() { text = "new " ~ text; }
    void touch() { /* touch */ }
    void show(string borrowed) { touch; print(borrowed); }
}

struct Tally {
    string marks;
    void mark() { /* mark */ }
}

int firstOf(T)(T value) => once value;
int one() { return 1; }
int unreached() { return 2; }
int pick(int[] values, int index) {
    return values[index];
}
T elementOf(T)(T[] values, int index) => values[index];
`;

const generic = `module generic;
void above() { /* above */ }
T same(T)(T value) => value;
`;

/** Unlike `app` it has no warnings, so a patch neither checks it nor makes its instance of `same`. */
const relay = 'module relay;\nimport generic;\nint relayed(int value) => same(value);\n';

const app = `module app;
import parts;
import relay;
import std.stdio;

int start() { /* start */ return 0; }
int next(int from = start + 1) => from;

void prepare(Holder holder) {
    next;
    Shape[] shapes = [new Square(3), new Dot];
    for (shape in shapes) shape.area;
    shapes[0].instanceOf(Square);
    holder.replace;
    mut Tally tally;
    tally.mark;
    firstOf(one);
    pick([twice(1)], 0);
}

int function() pointer() => &one;

int[int] table() {
    mut int[int] map;
    for (key in [30, 10, 20]) map[key] = key;
    return map;
}

void main() {
    auto holder = new Holder("text");
    prepare(holder);
    holder.show(holder.text);
    pointer();
    table;
    print("$(relayed(one))"); /* main */
}
`;

/** It makes the program large enough to be patched. */
const padding = `module padding;\n/* ${'. '.repeat(15_000)}*/\n`;

class Project {
  constructor(t, { flags = '', files = {} } = {}) {
    this.flags = flags;
    const main = app.replace('import parts;', 'import parts; import padding;');
    const modules = { 'parts.nt': library, 'generic.nt': generic, 'relay.nt': relay };
    this.files = { 'app.nt': main, 'padding.nt': padding, ...modules, ...files };
    this.space = new Workspace(t, this.files);
    this.space.environment.NEAT_VERIFY = '1';
    this.first = this.space.neat(`app.nt ${flags}`);
    t.equal(this.first.status, 0, this.first.stderr);
  }

  /** Applies the edits to the first text, and builds and runs the program. */
  rebuild(...edits) {
    const files = { ...this.files };
    for (const [file, from, to] of edits) {
      if (!files[file].includes(from)) throw new Error(`${file} has no ${from}`);
      files[file] = files[file].replace(from, () => to);
    }
    const differs = ([name, text]) => this.space.read(name) !== text;
    this.space.write(Object.fromEntries(Object.entries(files).filter(differs)));
    const built = this.space.neat(`app.nt -v --time ${this.flags}`);
    const whole = /^# building all of the program: (.*)/m.exec(built.stdout)?.[1];
    return { whole, built, ...this.space.run('./app') };
  }
}

const inMain = (code) => ['app.nt', '/* main */', code];

function patched(t, result, stdout) {
  t.equal(result.whole, undefined);
  t.match(result.built, { status: 0 });
  t.strictSame([result.status, result.stdout], [0, stdout]);
}

for (const backend of ['llvm', 'c']) {
  t.test(`edits to bodies are patched with the ${backend} backend`, async (t) => {
    const project = new Project(t, { flags: `-backend ${backend}` });
    const unchanged = project.rebuild();
    patched(t, unchanged, 'new text\n1\n');
    t.equal(unchanged.built.stdout.trim().split('\n').length, 1, 'it is only linked');
    patched(t, project.rebuild(['parts.nt', 'return 1;', 'return 7;']), 'new text\n7\n');
    const tracing = ['parts.nt', '/* touch */', 'print("touched");'];
    patched(t, project.rebuild(tracing), 'touched\nnew text\n1\n');

    const uses = `Shape shape = new Square(5);
      print("$(shape.area) $(!!shape.instanceOf(Square)) $(pointer() == &one) $(firstOf(9))");
      print("$(unreached) $(twice(1.5f)) $(twice(2))");
      int base = 4;
      auto add = new a => a + base;
      print("$(add(1))");
      Shape round = new Circle;
      print("$(round.area) $(shape.corners) $(!!shape.instanceOf(Dot)) $((&unreached)())");`;
    const edits = [inMain(uses), ['parts.nt', 'side * side', 'side * side + 1']];
    const expected = 'new text\n1\n26 true true 1\n2 3.000000 4\n5\n3 4 false 2\n';
    patched(t, project.rebuild(...edits), expected);
  });
}

t.test('a function that has moved fails at its new line', async (t) => {
  const project = new Project(t);
  const line = library.split('\n').indexOf('    return values[index];') + 1;
  const result = project.rebuild(
    ['parts.nt', 'return 1;', '\n\nreturn 1;'],
    inMain('pick([1], 3);'),
  );
  t.match(result, { whole: undefined, status: 1, stderr: `parts.nt:${line + 2}:` });
});

t.test('an instance of a template that has moved fails at its new line', async (t) => {
  const main = app
    .replace('import parts;', 'import parts; import padding;')
    .replace('/* main */', 'print(elementOf(["a", "b"], one)); print("$(elementOf([5], one))");');
  const project = new Project(t, { files: { 'app.nt': main } });
  const line = library.split('\n').findIndex((text) => text.startsWith('T elementOf')) + 1;
  const result = project.rebuild(['parts.nt', 'return 2;', '\n\nreturn 2;']);
  t.equal(result.whole, undefined);
  t.match(result, { status: 1, stdout: 'new text\n1\nb\n', stderr: `parts.nt:${line + 2}:` });
});

t.test('a lambda in an alias fails at its new line', async (t) => {
  const alias = 'alias firstIn = values => values[0];';
  const failing = `module failing;\nint fail() { /* body */ int[] none; return firstIn(none); }\n${alias}\n`;
  const parts = library.replace('module parts;', 'module parts; public import failing;');
  const main = app.replace('import parts;', 'import parts; import padding;');
  const files = {
    'failing.nt': failing,
    'parts.nt': parts,
    'app.nt': main.replace('/* main */', 'fail;'),
  };
  const result = new Project(t, { files }).rebuild(['failing.nt', '/* body */', '\n\n']);
  t.match(result, { status: 1, stderr: 'failing.nt:5:' });
});

t.test('removing a write that never ran changes no result', async (t) => {
  const tally = `module tally;
    class Counts {
      mut int mut[] counts;
      mut int at;
      this() { counts = [10, 20].dup; }
      int step() { if (at > 5) counts ~= 0; at += 1; return 1; }
      void add() { counts[at] += step(); }
    }`;
  const main = app
    .replace('import parts;', 'import parts; import padding; import tally;')
    .replace('/* main */', 'auto c = new Counts; c.add; print("$(c.counts)");');
  const project = new Project(t, { files: { 'tally.nt': tally, 'app.nt': main } });
  const result = project.rebuild(['tally.nt', 'if (at > 5) counts ~= 0;', '']);
  patched(t, result, 'new text\n1\n[11, 20]\n');
});

t.test('a series of edits to declarations is patched', async (t) => {
  const project = new Project(t, { files: { 'other.nt': 'module other;\nint one() => 5;\n' } });
  const edits = [];
  const step = (stdout, ...more) => {
    edits.push(...more);
    patched(t, project.rebuild(...edits), stdout);
  };
  // `relay` has the only instance, and `app` a default value that `prepare` has compiled in.
  step('new text\n1\n', ['generic.nt', '/* above */', '\n'], ['app.nt', '/* start */', '\n']);
  step('new text\n2\n', ['generic.nt', '=> value', '=> value + value']);
  step('new text\n10\n', ['app.nt', 'import parts;', 'import other; import parts;']);
  step('new text\n6\n', ['other.nt', 'int one() => 5;', 'int one() => 3;\nint two() => 2;']);
  // `main` has lent the field to `show` without a count, since nothing there replaced it.
  const replacing = 'replace; string other = "a $count text";';
  step(
    'new text\n6\n',
    ['parts.nt', '/* touch */', replacing],
    ['parts.nt', '/* mark */', 'marks ~= "x";'],
  );
  const dot = ['parts.nt', 'class Dot : Shape {', 'class Dot : Shape { int size() => 1;'];
  const tiny = 'class Tiny : Dot { override int size() => -1; }\nint start()';
  const use = inMain('Dot dot = new Tiny; print("$(dot.size) $((new Dot).size) $(dot.area)");');
  step('new text\n6\n-1 1 0\n', dot, ['app.nt', 'int start()', tiny], use);
  step('new text\n6\n1 1 0\n', ['app.nt', 'override int size() => -1;', '']);
});

t.test('an edit breaks the files that it does not touch', async (t) => {
  const heir = 'module heir;\nimport parts;\nclass Heir : Dot { int size() => 1; }\n';
  const picky = 'module picky;\nimport parts : unreached;\n';
  const importing = `${padding}import heir; import picky;\n`;
  const files = { 'heir.nt': heir, 'picky.nt': picky, 'padding.nt': importing };
  const project = new Project(t, { files });
  const faults = [
    [['parts.nt', 'class Dot : Shape {', 'class Dot : Shape { int size() => 0;'], /heir.nt:3/],
    [['parts.nt', 'int unreached()', 'private int unreached()'], /picky.nt:2/],
    [['generic.nt', 'T same(T)(T value)', 'string same(T)(T value)'], /relay.nt:3/],
  ];
  for (const [edit, place] of faults) t.match(project.rebuild(edit).built, refused(place));
});

t.test('a debugger finds only the new code', async (t) => {
  const project = new Project(t, { flags: '-g' });
  const added = 'class Star : Dot { int rays; }\nint start()';
  const result = project.rebuild(
    ['parts.nt', 'int one() { return 1; }', '// one\nint one() {\n return 7; }'],
    ['app.nt', 'int start()', added],
    inMain('Shape star = new Star;\nprint("end");'),
  );
  patched(t, result, 'new text\n7\nend\n');
  const lineOf = (text, part) => text.split('\n').findIndex((line) => line.includes(part)) + 1;
  const [comment, last] = [lineOf(library, 'int one()'), lineOf(app, '/* main */') + 2];
  const commands = [`break parts.nt:${comment}`, 'break parts.pick', `break app.nt:${last}`];
  const { stdout } = project.space.run('gdb', [
    ...['-q', '-batch', '-nx', '-x', `${checkout}runtime/gdb/neat.py`],
    ...[...commands, 'run', 'delete 1', 'continue', 'continue', 'print star'].flatMap((it) => [
      '-ex',
      it,
    ]),
    './app',
  ]);
  t.notMatch(stdout, 'locations');
  t.match(stdout, new RegExp(`Breakpoint 1, parts.one .*parts.nt:${comment + 2}`));
  t.match(
    stdout,
    new RegExp(`Breakpoint 2, parts.pick .*parts.nt:${lineOf(library, '[index];') + 2}`),
  );
  t.match(stdout, /\$1 = .*Star.*rays = 0/);
});

t.test('`neat unittest` runs the blocks that there are now', async (t) => {
  const test = (word) => `unittest { print("${word}"); int[] none; none[0]; }\n`;
  const { space } = new Project(t, { files: { 'relay.nt': relay + test('old') } });
  space.write({ 'package.json': { source: '.', type: 'binary', binary: 'built', main: 'app.nt' } });
  const blocks = () => space.neat('unittest -v').stdout.match(/building all.*|FAIL.*\n.*/g);
  t.strictSame(blocks(), ['FAIL  relay.nt:4\n      old']);
  space.write({
    'relay.nt': relay + test('first') + test('old'),
    'fresh.nt': `module fresh;\n${test('fresh')}`,
  });
  const fresh = 'FAIL  fresh.nt:2\n      fresh';
  t.strictSame(blocks(), ['FAIL  relay.nt:4\n      first', 'FAIL  relay.nt:5\n      old', fresh]);
  space.write({ 'relay.nt': relay });
  t.strictSame(blocks(), [fresh]);
});

t.test('a macro is never stale', async (t) => {
  const macro = (value) => `module answer;
import neat.base;
extern(C) int getpid();
class Answer : Macro {
    this() { }
    override void apply(MacroArgs args) {
        auto hook = args.instanceOf(ParseExpressionBaseArgs)? else return;
        if (!hook.parser.accept("#answer")) return;
        with (hook.lexicalContext.compiler) hook.symbol = astBinaryOp("+", astIdentifier("base"), astNumberLiteral(${value}));
    }
}
void install(MacroState state) { state.addMacro(new Answer); }
macro(install);
`;
  const asking = `module relay;
macro import answer;
import generic;
import parts;
int relayed(int value) => #answer;
`;
  const files = {
    'answer.nt': macro(40),
    'relay.nt': asking,
    'parts.nt': `${library}int base() => 1;\n`,
  };
  const project = new Project(t, { files });
  // No text of `relay` has the name that this hides.
  const hiding = ['generic.nt', 'void above()', 'int base() => 2; void above()'];
  patched(t, project.rebuild(hiding), 'new text\n42\n');
  const reading = ['answer.nt', '40', 'getpid'];
  const [one, other] = [project.rebuild(reading), project.rebuild(reading, inMain('{ }'))];
  t.match(one, { whole: /answer.nt has changed/, status: 0 });
  t.not(one.stdout, other.stdout);
});

const wholeBuilds = [
  ['a field', ['parts.nt', 'mut int count;', 'mut long count;'], /`Holder` in parts.nt/],
  ['a destructor', ['parts.nt', 'void mark()', '~this() { } void mark()'], /`Tally` in parts.nt/],
  [
    'a module that leaves',
    ['relay.nt', relay.slice(relay.indexOf('import')), 'int relayed(int it) => it;'],
    /generic.nt has left/,
  ],
  ['the keys of a map', inMain('table.keys;'), /no map with keys of `int`/],
  ['a new fact', inMain('"text".ptr;'), /new that the program reads addresses/],
  ['an address', inMain('&holder.count;'), /address of `parts.Holder.count`/],
];

t.test('what the old code cannot go along with builds all of the program', async (t) => {
  const project = new Project(t);
  // A whole build is the base of the next, so each edit gets the first cache back.
  const { space } = project;
  const [cache, original] = [`${space.root}/own`, `${space.root}/original`];
  space.environment.NEAT_CACHE_DIR = cache;
  space.neat('app.nt');
  fs.cpSync(cache, original, { recursive: true });
  for (const [name, edit, reason] of wholeBuilds) {
    fs.cpSync(original, cache, { recursive: true });
    t.match(project.rebuild(edit), { whole: reason, status: 0, stdout: 'new text\n1\n' }, name);
  }
});

t.test('a patch changes neither who has weak references nor what closures keep', async (t) => {
  const main = `module app;
import padding;
import std.weak;
class Watched { this() { } }
class Other { this() { } }
struct Timer { ~this() { } }
void main() {
    Timer timer;
    new Other;
    print("$(!!weak(new Watched).get)"); /* main */
}`;
  const project = new Project(t, { files: { 'app.nt': main } });
  const again = inMain('print("$(!!weak(new Watched).get)");');
  patched(t, project.rebuild(again), 'false\nfalse\n');
  const other = inMain('print("$(!!weak(new Other).get)");');
  const stdout = 'false\nfalse\n';
  t.match(project.rebuild(other), { whole: /no weak reference to a `app.Other`/, stdout });
  const closure = inMain('void delegate() keeper = new () { };');
  t.match(project.rebuild(closure), { whole: /no `void delegate\(\)` held a destructor/ });
});

for (const backend of ['llvm', 'c']) {
  t.test(`a long chain of old and new objects is freed with the ${backend} backend`, async (t) => {
    const chain = `module chain;
class Link { nullable Link next; this(this.next) { } }
nullable Link extended(nullable Link link) => link;
void build() {
    mut nullable Link link;
    for (_ in 0 .. 100000) link = new Link(extended(link));
}
`;
    const main = app
      .replace('import parts;', 'import parts; import padding; import chain;')
      .replace('/* main */', 'build; print("freed");');
    const files = { 'chain.nt': chain, 'app.nt': main };
    const project = new Project(t, { files, flags: `-backend ${backend}` });
    const knot = ['chain.nt', '=> link;', '=> new Knot(link); class Knot : Link { }'];
    patched(t, project.rebuild(knot), 'new text\n1\nfreed\n');
  });
}

t.test('delegates of one function stay equal', async (t) => {
  const parts = `${library}int delegate() maker() => &one;\n`;
  const main = app
    .replace('import parts;', 'import parts; import padding;')
    .replace('/* main */', 'int delegate() own = &one; print("$(own == maker)");');
  const project = new Project(t, { files: { 'parts.nt': parts, 'app.nt': main } });
  const three = ['parts.nt', 'return 1;', 'return 3;'];
  patched(t, project.rebuild(three), 'new text\n3\ntrue\n');
  const afresh = { whole: /could get a second address/, stdout: 'new text\n3\ntrue\n' };
  t.match(project.rebuild(three, ['app.nt', 'own = &one', 'own = (&one)']), afresh);
});

t.test('errors and warnings are as in a whole build', async (t) => {
  const warned = `${padding}void old() { for (i <- 0 .. 2) { } }\n`;
  const project = new Project(t, { files: { 'padding.nt': warned } });
  t.match(project.first.stderr, '`<-` is an old spelling');
  const { built } = project.rebuild(['parts.nt', 'return 2;', 'return "2";']);
  t.match(built, refused(/parts.nt:\d+/));
  t.equal(built.stderr.split('old spelling').length, 2);
  const mended = project.rebuild(['parts.nt', 'return 1;', 'return 3;']);
  patched(t, mended, 'new text\n3\n');
  t.ok(mended.built.stderr.startsWith(project.first.stderr));
});

t.test('an edit gives and takes the warnings of other files', async (t) => {
  const marker = 'import parts;\nvoid marking(Tally tally) { tally.mark; }\n';
  const shifter = 'module shifter;\nT shifted(T)(T value) => value << 40;\n';
  const user = 'import shifter;\nint wide() => shifted(1);\n';
  const files = { 'padding.nt': padding + marker + user, 'shifter.nt': shifter };
  const project = new Project(t, { files, flags: '-Wno-unused-import -Wno-unused-result' });
  const names = ({ stderr }) => stderr.match(/(?<=\[)[a-z-]+(?=\]$)/gm);
  t.strictSame(names(project.first), ['shift-count']);
  const elsewhere = project.rebuild(inMain('print("more");'));
  t.equal(elsewhere.whole, undefined);
  t.strictSame(names(elsewhere.built), ['shift-count']);
  const earlier = ['parts.nt', 'int one()', 'import shifter; int low() => shifted(2); int one()'];
  t.match(project.rebuild(earlier).built.stderr, /instantiated here\n *--> parts.nt/);

  const quiet = new Project(t, { files: { 'padding.nt': padding + marker }, flags: project.flags });
  t.equal(quiet.first.stderr, '');
  const changing = quiet.rebuild(['parts.nt', '/* mark */', 'marks = "x";']);
  t.strictSame(names(changing.built), ['lost-change']);
});

t.test('a dropped virtual call is judged by the overrides of all files', async (t) => {
  const loud = `module loud;
import parts;
class Loud : Dot { override int corners() { print("loud"); return 0; } }
`;
  const counting = 'import parts;\nvoid counting(Shape shape) { /* count */ shape.corners; }\n';
  const files = {
    'loud.nt': loud,
    'padding.nt': `${padding}import counter; import loud;\n`,
    'counter.nt': `module counter;\n${counting}`,
  };
  const project = new Project(t, { files });
  const warning = /the result of `corners`/;
  t.notMatch(project.first.stderr, warning);
  const edited = project.rebuild(['counter.nt', '/* count */', 'print("count");']);
  t.equal(edited.whole, undefined);
  t.notMatch(edited.built.stderr, warning);
  t.match(project.rebuild(['loud.nt', 'print("loud");', '']).built.stderr, warning);
});

t.test('other inputs count', async (t) => {
  const header = (value) => `static inline int value(void) { return ${value}; }\n`;
  const files = {
    'value.h': header(5),
    'parts.nt': library
      .replace('import std.stdio;', 'macro import std.macro.cimport; import std.stdio;')
      .replace('import std.stdio;', 'import std.stdio; import c_header("value.h");')
      .replace('return 1;', 'return value();'),
  };
  const project = new Project(t, { files, flags: '-I.' });
  patched(t, project.rebuild(inMain('print("more");')), 'new text\n5\nmore\n');
  t.match(project.rebuild(['value.h', '5', '6']), {
    whole: /value.h has changed/,
    stdout: '\n6\n',
  });
  const afresh = project.space.neat('app.nt -I. -no-caching -run');
  t.strictSame([afresh.status, afresh.stdout], [0, 'new text\n6\n']);
});

t.test('a replaced function does not keep the program from linking', async (t) => {
  const declared = `${library}extern(C) int absent();\n`;
  const project = new Project(t, { files: { 'parts.nt': declared } });
  const broken = project.rebuild(['parts.nt', 'return 1;', 'return absent;']);
  t.match(broken.built, refused('no library defines the C symbol `absent`'));
  t.match(project.rebuild(), { built: { status: 0 }, stdout: 'new text\n1\n' });
});

t.test('`neat build` patches too', async (t) => {
  const { space } = new Project(t);
  const manifest = { source: '.', type: 'binary', binary: 'built', main: 'app.nt' };
  space.write({ 'package.json': manifest });
  t.strictSame(space.neat('build -Wno-unused-import -Wno-unused-result'), printed(''));
  space.write({ 'parts.nt': library.replace('return 1;', 'return 8;') });
  const { stdout, stderr } = space.neat('run -v --time');
  t.notMatch(stdout + stderr, /building all|attempt to patch/);
  t.match(stdout, /\nnew text\n8\n$/);
  t.match(stdout, /(-unit\.o .*){2}-runtime\.a/, 'the patch is linked with the old object');
});
