import fs from 'node:fs';
import t from 'tap';
import { Packages } from './package-workspace.ts';
import { printed, program, refused } from './workspace.ts';

t.setTimeout(600_000);

t.test('a diamond shares one version, and a warm build calls no git', async (t) => {
  const space = new Packages(t);
  for (const version of ['1.0.0', '1.9.0', '1.10.0', '2.0.0']) space.library('maths', version);
  space.git('../maths', 'tag', 'v1.11.0-beta');
  space.library('shapes', '1.0.0', { maths: '>=1' });
  space.library('colours', '0.3.0', { maths: '^1' });
  space.project({ shapes: '^1', colours: '*' });
  const output = '(2) shapes-1.0.0[maths-1.10.0] colours-0.3.0[maths-1.10.0]\n';
  t.strictSame(space.neat('build -run -- x'), printed(output));
  t.equal(space.versions, '{"../shapes": "1.0.0", "../maths": "1.10.0", "../colours": "0.3.0"}');
  t.strictSame(space.list(), ['package-lock.json', 'package.json', 'src']);
  t.strictSame(space.list('src'), ['app', 'app.nt']);
  const { stdout } = space.neat('build -v --locked');
  t.match(stdout, '$ ');
  t.notMatch(stdout, /^\$ \S*git /m);

  space.write({ 'src/app.nt': program('print(mathsVersion);', 'import maths;') });
  t.match(space.neat('check'), refused('maths'), 'a dependency of a dependency is not importable');
  space.write({ 'src/app.nt': program('print(mathsVersion);', 'import package(maths).maths;') });
  t.strictSame(space.neat('run'), printed('maths-1.10.0\n'));
});

t.test('a backtrack, and then a conflict', async (t) => {
  const space = new Packages(t);
  for (const version of ['1.0.0', '2.0.0']) space.library('maths', version);
  space.library('shapes', '1.0.0', { maths: '^1' });
  space.library('shapes', '1.1.0', { maths: '^2' });
  space.library('colours', '1.0.0', { maths: '<2' });
  space.project({ shapes: '^1', colours: '*' });
  t.match(space.neat('run').stdout, 'shapes-1.0.0[maths-1.0.0]');

  const lock = space.lock;
  space.project({ shapes: '>=1.1', colours: '*' });
  const chain = [
    '  the project requires shapes >=1.1',
    '    shapes 1.1.0 requires maths ^2',
    '  the project requires colours *',
    '    colours 1.0.0 requires maths <2',
  ];
  t.match(space.neat('build'), refused(chain.join('\n')));
  t.equal(space.lock, lock);
  space.project({ shapes: '^3' });
  t.match(space.neat('build'), refused('but shapes has only 1.0.0, 1.1.0'));
});

t.test('`binary` names the output', async (t) => {
  const space = new Packages(t);
  space.project({}, { binary: 'build/tool' });
  t.strictSame(space.neat('build -o ignored'), printed(''));
  t.strictSame([space.list('build'), space.lock], [['tool'], '{}']);
  space.project({}, { type: 'library' });
  t.match(space.neat('build'), refused('non-binary package'));
});

t.test('a cycle', async (t) => {
  const space = new Packages(t);
  space.library('hen', '1.0.0', { egg: '*' });
  space.library('egg', '1.0.0', { hen: '^1' }, []);
  space.project({ hen: '*' });
  t.strictSame(space.neat('run'), printed('(1) hen-1.0.0[egg-1.0.0]\n'));
});

t.test('pins: from Neat 0.7, stale, locked, offline and updated', async (t) => {
  const space = new Packages(t);
  for (const version of ['1.0.0', '1.1.0'])
    for (const name of ['a', 'b']) space.library(name, version);
  space.project({ a: '^1', b: '^1' }, { compilerVersion: '0.7.1' });
  t.match(space.neat('build --offline'), refused('`--offline` forbids'));
  const old = '{"https://example.org/unused.git": "3.0.0", "../b": "1.0.0", "../a": "1.0.0"}';
  space.write({ 'package-lock.json': old });
  t.match(space.neat('run --locked'), {
    stdout: 'a-1.0.0 b-1.0.0',
    stderr: /^note: .*0\.7\.1.*\n$/,
  });
  t.equal(space.lock, old);

  space.project({ a: '^1.1', b: '^1' });
  t.match(space.neat('build --locked'), refused('../a: 1.0.0 -> 1.1.0'));
  t.equal(space.lock, old);
  space.library('a', '1.2.0');
  space.write({ 'package-lock.json': old });
  t.match(space.neat('run').stdout, 'a-1.2.0 b-1.0.0', 'only the stale pin moves');
  t.equal(space.versions, old.replace('a": "1.0.0', 'a": "1.2.0'));

  space.library('a', '1.3.0');
  space.library('b', '1.2.0');
  t.strictSame(space.neat('update a'), printed('a 1.2.0 -> 1.3.0\n'));
  t.strictSame(space.neat('update --offline'), printed('b 1.0.0 -> 1.1.0\n'));
  t.strictSame(space.neat('update'), printed('b 1.1.0 -> 1.2.0\n'));
  t.strictSame(space.neat('update'), printed('Everything is up to date.\n'));
  t.match(space.neat('update c'), refused('no dependency is called `c`'));
  space.write({ 'package-lock.json': '{"../a": "../../x"}' });
  t.match(space.neat('build'), refused('delete package-lock.json'));
});

t.test('each importer names its dependencies for itself', async (t) => {
  const space = new Packages(t);
  space.library('one', '1.0.0');
  space.library('two', '1.0.0');
  const calling = (source: string) => ({ dependencies: { lib: '*' }, sources: { lib: source } });
  space.release('middle', '1.0.0', {
    'package.json': { type: 'library', ...calling('../two') },
    'middle.nt': 'module middle;\npublic import package(lib).two;\n',
  });
  space.project(
    {},
    { dependencies: { lib: '*', middle: '*' }, sources: { lib: '../one', middle: '../middle' } },
  );
  const imports = 'import package(lib).one;\nimport middle;';
  space.write({ 'src/app.nt': program('print(oneVersion ~ twoVersion);', imports) });
  t.strictSame(space.neat('run'), printed('one-1.0.0two-1.0.0\n'));
});

t.test('a dependency exports a macro and has its own tests', async (t) => {
  const space = new Packages(t);
  const shout = `module shout;
import package(compiler).neat.base;
import std.stdio;
class Shout : Macro {
    this() { }
    override void apply(MacroArgs args) {
        if (auto hook = args.instanceOf(ParseExpressionBaseArgs))
            if (hook.parser.acceptIdentifier("HELLO"))
                hook.symbol = hook.lexicalContext.compiler.astStringLiteral("hello!");
    }
}
void install(MacroState state) { state.addMacro(new Shout); }
macro(install);
`;
  const tested = 'module tested;\nimport std.stdio;\nunittest { print("tested"); }\n';
  space.release('shout', '1.0.0', {
    'package.json': { type: 'library' },
    'shout.nt': shout,
    'tested.nt': tested,
  });
  space.project({ shout: '*' });
  space.write({ 'src/app.nt': program('print(HELLO);', 'macro import shout;\nimport tested;') });
  t.strictSame(space.neat('run -unittest'), printed('hello!\n'));
  t.strictSame(space.neat('run -unittest=shout'), printed('tested\nhello!\n'));
});

t.test('a source with the characters of a shell is a plain path', async (t) => {
  const space = new Packages(t);
  const name = "it's a $HOME; b";
  space.release(name, '1.0.0', { 'package.json': { type: 'library' } });
  space.project({}, { dependencies: { odd: '*' }, sources: { odd: `../${name}` } });
  t.strictSame(space.neat('check'), printed(''));
  space.project({}, { dependencies: { odd: '*' }, sources: { odd: '--help' } });
  t.match(space.neat('check'), refused('like an option'));
  space.project({ absent: '*' });
  t.match(space.neat('check'), refused('cannot fetch `../absent`'));
});

t.test('two builds at once, an interrupted fetch and a damaged clone', async (t) => {
  const space = new Packages(t);
  space.library('a', '1.0.0');
  space.project({ a: '*' });
  const git = space.run('sh', ['-c', 'command -v git']).stdout.trim();
  // It clones, and then the compiler dies before it can take the result.
  space.write({ '../bin/git': `#!/bin/sh\n${git} "$@"\nkill -KILL $PPID\n` });
  t.equal(
    space.neat('check', { PATH: `${space.path('../bin')}:${process.env.PATH}` }).status,
    null,
  );
  t.notOk(fs.existsSync(space.path('package-lock.json')));

  const builds = [1, 2, 3].map(() => space.start('check'));
  for (const { ended } of builds) t.equal((await ended).status, 0);
  t.equal(space.versions, '{"../a": "1.0.0"}');
  const home = `../cache/git/${space.list('../cache/git')[0]}`;
  t.strictSame(space.list(home), [space.commit('a'), 'lock', 'repo']);

  space.write({ [`${home}/repo/HEAD`]: 'rubbish' });
  space.library('a', '1.1.0');
  t.strictSame(space.neat('update'), printed('a 1.0.0 -> 1.1.0\n'));
});

t.test('a pinned release of the compiler is built once and takes over', async (t) => {
  const space = new Packages(t);
  const release = { name: 'neat-compiler', version: '90.0.0' };
  space.release('compiler', '90.0.0', {
    'package.json': { ...release, scripts: { build: 'mkdir dist && cp neat.cjs dist' } },
    'package-lock.json': { ...release, lockfileVersion: 3, packages: { '': release } },
    'neat.cjs': "console.log('90.0.0:', ...process.argv.slice(2)); process.exitCode = 3;",
  });
  space.project({}, { compilerVersion: '90.0.0' });
  t.match(space.neat('build'), refused('set NEAT_COMPILER_SOURCE'));
  const env = { NEAT_COMPILER_SOURCE: space.path('../compiler') };
  const handedOver = { status: 3, stdout: '90.0.0: build -O\n' };
  t.match(space.neat('build -O', env), { ...handedOver, stderr: 'Building Neat 90.0.0' });
  t.strictSame(space.neat('build -O', env), { ...handedOver, stderr: '' });
  t.match(space.neat('build -compiler-version 90.0.1', env), refused('its releases: 90.0.0'));
  t.match(space.neat('run -compiler-version 0.7.0', env), { status: 0, stdout: '(1)' });

  space.project({}, { compilerVersion: '0.8.0' });
  t.match(space.neat('run'), { status: 0, stdout: '(1)' }, 'an earlier release needs no source');
});
