// Builds in bad surroundings end with a clear message or a correct program.

import fs from 'node:fs';
import t from 'tap';
import { hello, neat, printed, program, refused, Workspace } from './workspace.ts';

t.setTimeout(600_000);

t.test('a link error names the declaration and suggests a library', async (t) => {
  const calling = (name: string) => program(`${name}();`, `// ${name}\nextern(C) void ${name}();`);
  const space = new Workspace(t, { 'app.nt': calling('zlibVersion') });
  for (const flags of ['-backend llvm', '-backend c -target windows']) {
    t.match(space.neat(`app.nt ${flags}`), refused(/`zlibVersion`.*app\.nt:4:16.*`-lz`/s));
  }
  t.strictSame(space.list(), ['app.nt']);
  t.strictSame(space.neat('app.nt -lz -r'), printed(''));
  space.write({ 'app.nt': program('', 'pragma(lib, "absent");') });
  t.match(space.neat('app.nt'), refused(/library `absent` was not found.*app\.nt:3:14/s));
  space.write({
    'app.nt': calling('own'),
    'own.c': 'int puts(const char*); void own() { puts("C"); }',
  });
  t.strictSame(space.neat('app.nt -Lown.c -r'), printed('C\n'));
});

t.test('an output that cannot be written', async (t) => {
  const space = new Workspace(t, { 'app.nt': hello, 'other.nt': 'kept', 'folder/a': '' });
  fs.linkSync(space.path('app.nt'), space.path('twin'));
  for (const [output, message] of Object.entries({
    'app.nt': 'would overwrite a source file',
    'other.nt': 'would overwrite a source file',
    twin: 'would overwrite a source file',
    folder: 'it is a folder',
    'absent/app': 'the folder `absent` does not exist',
    '/dev/full': 'the disk is full',
  })) {
    t.match(space.neat(`app.nt -o ${output}`), refused(message), output);
  }
  t.match(space.neat('app.nt -uml app.nt'), refused('would overwrite'));
  t.match(space.neat('app.nt', { TMPDIR: space.path('absent') }), refused('TMPDIR'));
  t.strictSame([space.read('app.nt'), space.read('other.nt')], [hello, 'kept']);
  t.strictSame(space.list(), ['app.nt', 'folder', 'other.nt', 'twin']);
});

t.test('a write that fails half-way keeps the old output', async (t) => {
  const space = new Workspace(t, { 'app.nt': hello, 'app.ll': 'old' });
  const limited = [
    '-c',
    'ulimit -f 1; exec "$@"',
    'sh',
    neat,
    'app.nt',
    '--emit=llvm',
    '-o',
    'app.ll',
  ];
  t.match(space.run('sh', limited), refused('cannot write `app.ll`'));
  t.strictSame([space.list(), space.read('app.ll')], [['app.ll', 'app.nt'], 'old']);
});

t.test(
  'parallel builds fill one cache, and a damaged or unwritable one does no harm',
  async (t) => {
    const space = new Workspace(t, { 'app.nt': hello });
    fs.unlinkSync(space.path('../cache/build'));
    const builds = [1, 2].map(() => space.start('app.nt -backend c -r'));
    for (const build of builds) {
      t.strictSame([(await build.ended).status, build.output], [0, 'hello\n']);
    }
    const compiles = () => space.neat('app.nt -backend c -v').stdout.split(' -c ').length - 1;
    t.equal(compiles(), 0, 'a second build only links');
    for (const entry of space.list('../cache/build')) {
      fs.truncateSync(space.path(`../cache/build/${entry}`), 200);
    }
    t.equal(compiles(), 1, 'the program is compiled again');
    t.strictSame(space.run('./app'), printed('hello\n'));
    t.match(space.neat('app.nt -backend c -r', { NEAT_CACHE_DIR: space.path('app.nt/cache') }), {
      status: 0,
      stdout: /^hello\n$/,
      stderr: /^warning: cannot write to the cache/,
    });
  },
);

/** A clang that does `action` when it is given the program. */
function faultyClang(space: Workspace, action: string) {
  const script = `#!/bin/sh
case "$*" in
  -dumpversion) echo 19 ;;
  *) ${action} ;;
esac
`;
  space.write({ '../clang': script, 'app.nt': hello, app: 'old' });
  return { NEAT_CLANG: space.path('../clang') };
}

for (const [what, action, expected] of [
  ['is killed', 'kill -KILL $$', refused('`clang` was killed (SIGKILL)')],
  ['finds the disk full', 'echo No space left on device >&2; exit 1', refused('the disk is full')],
  [
    'refuses our code',
    'exit 1',
    { status: 70, stderr: /internal compiler error.*not in your program.*report/s },
  ],
] as const) {
  t.test(`clang ${what}`, async (t) => {
    const space = new Workspace(t);
    const result = space.neat('app.nt', faultyClang(space, action));
    t.match(result, expected);
    t.notMatch(result.stderr, /^\s+at /m, 'there is no stack trace');
    t.strictSame([space.read('app'), space.list(space.temporary)], ['old', []]);
  });
}

t.test('Ctrl-C stops the tools and cleans up', async (t) => {
  const space = new Workspace(t);
  const build = space.start('app.nt', faultyClang(space, 'echo $$ > ../pid; exec sleep 60'));
  await build.until(() => fs.existsSync(space.path('../pid')) && space.read('../pid') !== '');
  build.child.kill('SIGINT');
  t.equal((await build.ended).signal, 'SIGINT');
  t.strictSame([space.read('app'), space.list(space.temporary)], ['old', []]);
  const state = () => space.run('cat', [`/proc/${Number(space.read('../pid'))}/stat`]).stdout;
  await new Promise((resolve) => setTimeout(resolve, 500));
  t.notMatch(state(), /\(sleep\) [RS]/);
});
