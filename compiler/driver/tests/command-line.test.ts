import fs from 'node:fs';
import t from 'tap';
import { commandNames } from '../arguments/help.ts';
import { hello, neat, printed, program, refused, Workspace } from './workspace.ts';

t.setTimeout(600_000);

t.test('a build is silent and leaves only its output', async (t) => {
  const space = new Workspace(t, { 'demos/app.nt': hello });
  t.strictSame(space.neat('demos/app.nt'), printed(''));
  t.strictSame(space.run('./app'), printed('hello\n'));
  t.strictSame(space.neat('demos/app.nt -backend gcc -o other -run'), printed('hello\n'));
  t.strictSame(space.neat('-c -run demos/app.nt -o none'), printed(''));
  t.strictSame(space.neat('run demos/app.nt'), printed('hello\n'));
  t.strictSame(space.list(), ['app', 'demos', 'other']);
  t.strictSame(space.list(space.temporary), []);
});

t.test('help and version', async (t) => {
  const space = new Workspace(t);
  t.match(space.neat('--version'), { status: 0, stdout: /^neat \d+\.\d+\.\d+\n$/ });
  t.match(space.neat('-h'), { status: 0, stdout: '-o, -output FILE' });
  t.match(space.neat(''), refused('Usage: neat'));
  for (const name of commandNames)
    t.match(space.neat(`${name} --help`).stdout, `Example:\n  neat ${name}`);
  t.match(space.neat('biuld'), refused('did you mean `neat build`?'));
  t.match(space.neat('a.nt'), refused('`a.nt` could not be found'));
  t.match(space.neat('build'), refused('neat init'));
  t.match(space.neat('a.nt -watch'), refused('without `-loop`'));
  t.match(space.neat('a.nt -- x'), refused('no `-run`'));
});

t.test('-run passes on arguments, the environment and failure', async (t) => {
  const above =
    'extern(C) void exit(int);\nextern(C) char* getenv(char*);\nextern(C) int puts(char*);';
  const body = 'puts(getenv("NODE_EXTRA_CA_CERTS")); print(args[1]); exit(7);';
  const space = new Workspace(t, { 'app.nt': program(body, above) });
  t.strictSame(space.neat('app.nt -r -- -x', { NODE_EXTRA_CA_CERTS: 'kept' }), {
    status: 7,
    stdout: 'kept\n-x\n',
    stderr: 'Exit value 7\n',
  });
});

t.test('errors go to standard error, as text or as JSON', async (t) => {
  const space = new Workspace(t, { 'app.nt': program('print(speed);') });
  t.match(space.neat('app.nt'), {
    status: 1,
    stdout: /^$/,
    stderr: /app\.nt:4:34\n.*print\(speed\)/s,
  });
  const json = (line: string) => JSON.parse(space.neat(`--diagnostics=json ${line}`).stderr);
  t.match(json('check app.nt'), { severity: 'error', message: 'speed', file: 'app.nt' });
  t.match(json('-q'), { severity: 'error', message: 'unknown flag' });
  t.strictSame(space.list(), ['app.nt']);
});

t.test('packages on the command line', async (t) => {
  const space = new Workspace(t, {
    'src/app.nt': program('print(near ~ far);', 'import near;\nimport far;'),
    'src/near.nt': 'module near;\nalias near = "near";',
    '../a:b/far.nt': 'module far;\nalias far = "far";',
    '../library/app.nt': hello,
    '../lib/none.txt': '',
  });
  t.strictSame(space.neat('-Psrc:src:compiler -Pfar:../a:b src/app.nt -r'), printed('nearfar\n'));
  t.match(
    space.neat('-Plib:../lib ../library/app.nt'),
    refused('not in the folder of any package'),
  );
  t.match(space.neat('-Pa:src:b src/app.nt'), refused('`a` depends on `b`, which is not defined'));
  t.match(space.neat('-Pa:absent src/app.nt'), refused('does not exist'));
  t.match(space.neat('-P:src src/app.nt'), refused('-Pname:folder'));
  t.match(space.neat('-Pa:src -Pa:../library:compiler -c ../library/app.nt'), {
    status: 0,
    stderr: 'defined twice',
  });
});

t.test('neat unittest goes on after a failure and takes a filter', async (t) => {
  const space = new Workspace(t);
  t.match(space.neat('init'), { status: 0, stdout: 'Created package.json' });
  t.match(space.neat('init'), refused('exists already'));
  space.write({
    'src/parts/sums.nt': `module parts.sums;
macro import std.macro.assert;
unittest { assert(1 + 1 == 3); }
unittest {
    assert(true);
}
`,
  });
  const all = space.neat('unittest');
  t.equal(all.status, 1);
  t.match(
    all.stdout,
    /^ok +src\/main.nt:10\nFAIL +src\/parts\/sums.nt:3\n +\S.*\nok +src\/parts\/sums.nt:4\n2 passed, 1 failed\n$/s,
  );
  t.match(space.neat('unittest main'), { status: 0, stdout: '1 passed, 0 failed' });
  t.match(space.neat('unittest parts.sums -j2').stdout, '1 passed, 1 failed');
  t.strictSame(
    space.neat('unittest src/parts/sums.nt:5'),
    printed('ok    src/parts/sums.nt:4\n1 passed, 0 failed\n'),
  );
  t.match(space.neat('unittest nothing'), refused('no unittest block matches'));
  t.strictSame(space.neat('build -unittest -no-main -run'), printed('Unittests run.\n'));
});

t.test('a unittest block fails by an error or, with --check-leaks, by a cycle', async (t) => {
  const space = new Workspace(t, {
    'ring.nt': `module ring;
import std.error;
class Ring { mut nullable Ring next; this() { } }
(int | Error) broken() => new Error("broken");
unittest { new Ring; }
unittest { auto ring = new Ring; ring.next = ring; }
unittest { broken?; }
`,
  });
  const { status, stdout } = space.neat('unittest ring.nt --check-leaks');
  t.equal(status, 1);
  t.match(stdout, /^ok +ring.nt:5\nFAIL +ring.nt:6\n.* ring.Ring.next \(made at ring.nt:6:24\)/s);
  t.match(stdout, /FAIL +ring.nt:7\n +Error: broken\n +at ring.nt:7:12\n1 passed, 2 failed\n$/);
});

t.test('-loop ends with its input, and -watch follows an import', async (t) => {
  const word = (text: string) => ({ 'word.nt': `module word;\nalias word = ${text};` });
  const space = new Workspace(t, {
    'app.nt': program('print(word);', 'import word;'),
    ...word('"one"'),
  });
  t.strictSame(
    space.neat('app.nt -loop -r', {}, '\n'),
    printed('one\nPress <return> to continue.\n'.repeat(2)),
  );
  const watching = space.start('app.nt -loop -w -r');
  t.teardown(() => watching.child.kill());
  const rounds = (count: number) =>
    watching.until(() => watching.output.split('Change any').length > count);
  await rounds(1);
  space.write(word(''));
  await rounds(2);
  space.write(word('"two"'));
  await rounds(3);
  t.match(watching.output, /^one\n.*File 'word.nt' changed.*error.*\ntwo\n/s);
});

t.test('each stage can be looked at', async (t) => {
  const space = new Workspace(t, { 'app.nt': hello });
  for (const [flags, pattern] of Object.entries({
    '--emit=ast': /^module app\n/,
    '--emit=expanded': /print\("hello"\)/,
    '--emit=ir': /app\.main/,
    '--emit=llvm': /^define .*@main\(/m,
    '--emit=llvm-opt -O': /^define .*@main\(.*local_unnamed_addr/m,
    '--emit=c': /^void .*app_main\(/m,
    '--emit=asm': /^main:/m,
    '--print-after=lower': /^; after lower\n/,
    '-cpr': /^Critical Path Report:\n.*link/s,
  })) {
    t.match(space.neat(`app.nt ${flags}`), { status: 0, stdout: pattern }, flags);
  }
  space.neat('app.nt --emit=obj');
  t.match(space.read('app.o'), /^.ELF/);
  t.match(space.neat('app.nt --time').stderr, /parse and check +\d.*total/s);
  t.match(space.neat('app.nt --print-after=nothing'), refused('there is no pass'));
  t.match(space.neat('app.nt -O', { NEAT_LLVM_ARGS: '-opt-bisect-limit=3' }).stderr, 'BISECT');
  t.match(space.neat('app.nt --llvm-args=-no-such-option'), refused('no-such-option'));
});

t.test('tools are found by version, and a missing one names its package', async (t) => {
  const space = new Workspace(t, { 'app.nt': hello, '../bin/.keep': '' });
  const provide = (name: string, as = name) => {
    const found = space.run('sh', ['-c', `command -v ${name}`]).stdout.trim();
    fs.symlinkSync(found, space.path(`../bin/${as}`));
  };
  const only = { PATH: space.path('../bin') };
  provide('node');
  t.match(space.neat('app.nt', only), refused('sudo apt install gcc'));
  t.match(space.neat('doctor', only), { status: 1, stdout: 'sudo apt install clang' });
  provide('gcc', 'gcc-21');
  for (const tool of ['as', 'ld', 'ar']) provide(tool);
  t.match(space.neat('app.nt -v -r', only), { status: 0, stdout: /gcc-21 .*\nhello\n$/s });
  t.match(space.neat('app.nt -backend llvm', only), refused('sudo apt install clang'));
  t.match(space.neat('app.nt -target windows', only), refused('gcc-mingw-w64-x86-64'));
  t.match(space.neat('app.nt', { CC: 'absent-cc' }), refused('`absent-cc`, which CC names'));
  t.match(space.neat('app.nt -v', { CC: 'gcc -pipe' }).stdout, /gcc -pipe -o /);
});

t.test('a Windows program needs no DLL of MinGW', async (t) => {
  const space = new Workspace(t, { 'app.nt': hello });
  for (const backend of ['llvm', 'c']) {
    t.strictSame(space.neat(`app.nt -target windows -backend ${backend}`), printed(''));
    const { stdout } = space.run('x86_64-w64-mingw32-objdump', ['-p', 'app.exe']);
    t.match(stdout, /DLL Name: KERNEL32/i);
    t.notMatch(stdout, /DLL Name: lib/);
  }
});

t.test('a header that changes is read again', async (t) => {
  const above = 'macro import std.macro.cimport;\nimport c_header("own.h");';
  const space = new Workspace(t, { 'app.nt': program('print("$(own() + LIMIT)");', above) });
  for (const [folder, value] of [
    ['second', 1],
    ['second', 2],
    ['first', 3],
  ]) {
    const text = `#define LIMIT ${value}\nstatic inline int own(void) { return ${value}0; }\n`;
    space.write({ [`${folder}/own.h`]: text });
    t.strictSame(space.neat('run app.nt -Ifirst -Isecond'), printed(`${value}${value}\n`));
  }
});

t.test('a program that overflows the usual stack of the compiler still builds', async (t) => {
  const space = new Workspace(t, {
    'app.nt': program(`print("$(${'-('.repeat(200)}1${')'.repeat(200)})");`),
  });
  const small = ['--stack-size=100', neat, 'run', 'app.nt'];
  t.strictSame(space.run(process.execPath, small), printed('1\n'));
});

t.test('llc stands in for clang only in a plain debug build', async (t) => {
  const space = new Workspace(t);
  const compilerFor = (flags: string) => {
    // A new text each time, so that no cached object serves.
    space.write({ 'app.nt': program(`print("${space.root} ${flags}");`) });
    const { stdout } = space.neat(`app.nt -v -run ${flags}`, { NEAT_CLANG: 'clang-19' });
    t.ok(stdout.endsWith(`${space.root} ${flags}\n`));
    return /^\$ \S*\/([a-z]+)/.exec(stdout)?.[1];
  };
  t.strictSame(['', '-g', '-O', '--llvm-args=-fast-isel'].map(compilerFor), [
    'llc',
    'llc',
    'clang',
    'clang',
  ]);
});
