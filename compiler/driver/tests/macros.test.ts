// How macros are built, cached, stopped and shown. What they can do is in conformance/macros.

import fs from 'node:fs';
import t from 'tap';
import { printed, program, refused, Workspace } from './workspace.ts';

t.setTimeout(600_000);

const easy = 'macro import std.macro.easymacro;';

/** Prints what the macro code `text` gives. */
const printing = (imports: string, text: string) =>
  program(
    `macro { ${imports} auto text = compiler.astStringLiteral(${text}); code { print($text); } }`,
    easy,
  );

/** A macro that starts a child of its own, writes down three process ids, and then runs `rest`. */
function forking(rest: string) {
  const tasks = `module tasks;
    import std.file;
    extern(C) int fork(); extern(C) int getpid(); extern(C) int getppid(); extern(C) int sleep(int);
    void start() {
      int child = fork;
      if (child == 0) sleep(500);
      writeText("pids", "$child $getpid $getppid\\n");
    }`;
  return { 'tasks.nt': tasks, 'app.nt': program(`macro { import tasks; start; ${rest} }`, easy) };
}

function survivors(space: Workspace): string[] {
  const pids = space.read('pids').trim().split(' ');
  t.equal(pids.length, 3);
  return pids.filter((pid) => {
    const file = `/proc/${pid}/stat`;
    return fs.existsSync(file) && !/\) [ZX] /.test(fs.readFileSync(file, 'utf8'));
  });
}

t.test('every function of the API compiles, reached or not', async (t) => {
  const imports =
    'import neat.api.block; import neat.api.program; import neat.parser; import std.json.util; import std.macro.cimport;';
  const space = new Workspace(t, { 'app.nt': program('', imports) });
  t.strictSame(space.neat('check app.nt -unittest=compiler'), printed(''));
});

t.test('a compiled macro is cached by the content of all that it imports', async (t) => {
  const space = new Workspace(t, {
    'app.nt': printing('import near;', 'word'),
    'near.nt': 'module near;\npublic import far;',
    'far.nt': 'module far;\nalias word = "first";',
  });
  const commands = () => space.neat('check app.nt -v').stdout.match(/^\$ /gm)?.length ?? 0;
  t.ok(commands() > 0);
  t.equal(commands(), 0);
  space.write({ 'near.nt': space.read('near.nt') });
  t.equal(commands(), 0, 'a newer file with the same content');
  space.write({ 'far.nt': 'module far;\nalias word = "other";' });
  t.strictSame(space.neat('run app.nt'), printed('other\n'));
  t.strictSame(space.list(space.temporary), []);
});

t.test('a new file that hides an import is noticed', async (t) => {
  const space = new Workspace(t, { 'app.nt': printing('import std.string;', '" a ".strip') });
  t.strictSame(space.neat('run app.nt'), printed('a\n'));
  space.write({ 'std/string.nt': 'module std.string;\nstring strip(string) => "own";' });
  t.strictSame(space.neat('run app.nt'), printed('own\n'));
});

t.test('what a macro does is not cached, even inside another macro', async (t) => {
  const space = new Workspace(t, {
    'app.nt': printing('import inner;', 'data'),
    'inner.nt': `module inner;\n${easy}\nstring data() macro {
      import std.file;
      auto text = compiler.astStringLiteral(readText("data.txt"));
      code { return $text; }
    }`,
  });
  for (const text of ['one', 'two']) {
    space.write({ 'data.txt': text });
    t.strictSame(space.neat('run app.nt'), printed(`${text}\n`));
  }
});

t.test('a cached macro reports its own places after the files are numbered anew', async (t) => {
  const refusing = 'macro { import rules; return refusal; }';
  const space = new Workspace(t, {
    'app.nt': program('use;', 'import user;'),
    'user.nt': `module user;\n${easy}\nvoid use() { ${refusing} }`,
    'rules.nt': 'module rules;\nimport neat.base;\nError refusal() => __RANGE__.fail("no");',
  });
  t.match(space.neat('check app.nt'), refused('rules.nt:3:20'));
  t.match(space.neat('check user.nt'), refused('rules.nt:3:20'));
});

t.test('a macro prints on standard output, and has .obj only while it runs', async (t) => {
  const body = 'macro { import std.file; import std.stdio; print("$(exists(".obj"))"); }';
  const space = new Workspace(t, { 'app.nt': program(body, easy) });
  t.strictSame(space.neat('app.nt'), printed('true\n'));
  t.strictSame(space.list(), ['app', 'app.nt']);
});

t.test('no process outlives a build that ends or runs out of time', async (t) => {
  const space = new Workspace(t, forking(''));
  t.strictSame(space.neat('check app.nt'), printed(''));
  t.strictSame(survivors(space), []);
  space.write(forking('sleep(500);'));
  t.match(space.neat('check app.nt --macro-timeout 2'), refused('did not finish within 2 seconds'));
  t.strictSame(survivors(space), []);
  t.match(space.neat('check app.nt --macro-timeout 0'), refused('positive number'));
});

t.test('no process outlives a compiler that is killed', async (t) => {
  const space = new Workspace(t, forking('while (true) { }'));
  const running = space.start('check app.nt --macro-timeout 500');
  await running.until(() => fs.existsSync(space.path('pids')) && space.read('pids').endsWith('\n'));
  running.child.kill('SIGKILL');
  // They all hold the compiler's output open, so this waits for the last of them.
  await running.ended;
  t.strictSame(survivors(space), []);
});

t.test('--emit=expanded gives a module that does the same without its macros', async (t) => {
  const space = new Workspace(t, {
    'twice.nt': `module twice;
      macro import std.macro.quasiquoting;
      import neat.base;
      class Doubled : ASTSymbol {
        ASTSymbol value;
        this(this.value) { }
        override (Symbol | Error) compile(Context context) => (context.compiler.$expr $value + $value).compile(context);
      }
      class Twice : Macro {
        this() { }
        override void apply(MacroArgs args) {
          if (auto hook = args.instanceOf(ParsePropertyArgs))
            if (hook.parser.accept("#twice")) hook.result = new Doubled(hook.left);
          if (auto hook = args.instanceOf(CallMacroArgs))
            if (hook.context.compiler.destructAstIdentifier(hook.target) == "seven")
              hook.transformed = hook.context.compiler.intLiteral(7);
        }
      }
      void install(MacroState state) { state.addMacro(new Twice); }
      macro(install);`,
    'app.nt': program(
      'macro for (i in 1 .. 3) { auto n = compiler.astNumberLiteral(i); code { print("$($n#twice * seven())"); } }',
      `${easy}\nmacro import twice;`,
    ),
  });
  const { stdout } = space.neat('--emit=expanded app.nt');
  t.match(stdout, 'print("$((1 + 1) * 7)");\n    print("$((2 + 2) * 7)");');
  space.write({ 'app.nt': stdout.replace(/^macro import.*\n/gm, '') });
  t.strictSame(space.neat('run app.nt'), printed('14\n28\n'));
});
