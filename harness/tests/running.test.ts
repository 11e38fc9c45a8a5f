import { chmodSync, symlinkSync } from 'node:fs';
import { execa } from 'execa';
import { globSync } from 'glob';
import t from 'tap';
import { Parser } from 'tap-parser';
import { projectRoot } from '../project.ts';
import { hello, Playground, program } from './playground.ts';

const two = { ...hello, 'area/other.nt': program('print("Bye");'), 'area/other.out': 'Bye\n' };

t.test('a program gets its arguments as they are, its input and an empty folder', async (t) => {
  const header = 'args: ["two words", "$(ls);*"]\nstdin: "in\\n"';
  const cases = { 'a.nt': program('echo();', header), 'a.out': '[two words][$(ls);*]in\n' };
  t.same(await new Playground(t, cases).verdicts('none'), ['pass']);
});

t.test('a failure shows a diff and a command that repeats it alone', async (t) => {
  const ground = new Playground(t, two);
  const { stdout } = await ground.with('misprints-in-c', ['-c', 'llvm-linux,c-linux']);
  t.match(
    stdout,
    '--- expected\n    +++ actual\n    @@ -1,1 +1,1 @@\n    -Hello\n    +<script>Hallo',
  );
  t.match(stdout, /3 passed, 1 failed$/);
  const command = /Repeat: (.*)/.exec(stdout)?.[1] ?? '';
  symlinkSync(`${projectRoot}/dist/neat-conformance.js`, ground.path('neat-conformance'));
  ground.write('repeat', `#!/bin/sh\n${command}\n`);
  chmodSync(ground.path('repeat'), 0o755);
  const PATH = `${ground.root}:${process.env.PATH}`;
  const env = { PATH, TOY_NOTES: ground.root, XDG_CACHE_HOME: ground.path('cache') };
  const again = await execa(ground.path('repeat'), { env, reject: false });
  t.match(again.stdout, /^FAIL hello \[c-linux\].*0 passed, 1 failed$/s);
});

t.test('--failed reruns what failed until it passes', async (t) => {
  const ground = new Playground(t, two);
  await ground.with('misprints-in-c', ['-c', 'llvm-linux,c-linux']);
  const { results } = await ground.report('none', ['--failed']);
  t.same(
    results.map((result) => [result.case, result.configuration]),
    [['hello', 'c-linux']],
  );
  t.same(await ground.verdicts('none', ['--failed']), []);
});

t.test('--bless takes the first configuration and holds the others to it', async (t) => {
  const ground = new Playground(t, { ...hello, 'hello.out': 'stale\n' });
  const args = ['--bless', '-c', 'llvm-linux,c-linux'];
  t.same(await ground.verdicts('misprints-in-c', args), ['pass', 'wrong-output']);
  t.equal(ground.read('corpus/hello.out'), 'Hello\n');
  t.same(await ground.verdicts('program-dies', ['--bless']), ['wrong-exit']);
  t.equal(ground.read('corpus/hello.out'), 'Hello\n');
});

t.test('--bless rewrites the snapshot of a message', async (t) => {
  const ground = new Playground(t, { 'bad.nt': program('unknown; //~ ERROR'), 'bad.err': '' });
  await ground.with('none', ['--bless', '--messages']);
  t.match(ground.read('corpus/bad.err'), /^error: unknown identifier\n {2}--> bad.nt:7:1\n/);
});

t.test('a pass is cached until its inputs change, and never in CI', async (t) => {
  const ground = new Playground(t, {
    ...hello,
    'hello.nt': program('import neighbour; print("Hello");'),
  });
  ground.write('library', 'one');
  const cached = async (env = {}) =>
    (await ground.report('none', ['--compiler-files=library'], env)).results[0].cached ?? false;
  t.same([await cached(), await cached(), await cached({ CI: 'true' })], [false, true, false]);
  const inputs = ['library', 'corpus/support/part.nt', 'corpus/neighbour.nt', 'corpus/hello.out'];
  for (const input of inputs) {
    ground.write(input, 'changed');
    t.equal(await cached(), false, input);
  }
  t.equal(await cached(), false, 'a failure');
});

t.test('TAP carries failures, skips and known failures', async (t) => {
  const ground = new Playground(t, {
    ...two,
    'known.nt': program('print("x");', 'known-failure: "see # 1"'),
    'skipped.nt': program('', 'skip: why'),
  });
  const parser = new Parser();
  parser.end(`${(await ground.with('misprints', ['--format=tap'])).stdout}\n`);
  t.match(parser.results, { ok: false, count: 4, skip: 1, todo: 1, plan: { end: 4 } });
  t.match(parser.failures, [{ name: 'hello [llvm-linux]', diag: { verdict: 'wrong-output' } }]);
});

t.test('a request that cannot be met is an error, not an empty pass', async (t) => {
  const ground = new Playground(t);
  const refusals: [string[], string, Record<string, string>?][] = [
    [['helo'], 'no case matches `helo`'],
    [['-c', 'llvm-linx'], 'no configuration matches'],
    [['-c', 'llvm-linux-tsan'], 'none of these cases runs'],
    [['--shard=3/2'], 'from 1 to n'],
    [['-c', 'c-windows'], 'install the package gcc-mingw-w64-x86-64', { PATH: ground.root }],
  ];
  for (const [args, message, env] of refusals) {
    t.match(await ground.with('none', args, env), { exitCode: 2, stderr: message });
  }
});

t.test("the manual's whole programs are run, and its fragments are not", async (t) => {
  const ground = new Playground(t);
  const block = (language: string, code: string) => `\`\`\`${language}\n${code}\n\`\`\`\n\n`;
  const example = block('neat', 'module greet;\nvoid main() { print("Hi"); }');
  const text = [
    block('neat', 'unknown;'),
    example,
    block('output', 'Hi'),
    example,
    block('output', 'Ho'),
  ];
  ground.write('manual/page.md', text.join(''));
  t.match((await ground.report('none', ['manual', '--manual=manual'])).results, [
    { case: 'page.md:5', verdict: 'pass' },
    { case: 'page.md:14', verdict: 'wrong-output' },
  ]);
});

t.test('lint finds unknown sections, stray outputs and sections without cases', async (t) => {
  const ground = new Playground(t, {
    'a.nt': program('', 'section: language/sums#the-case-expression'),
    'b.nt': program('', 'section: language/sums#nowhere'),
    'c.out': '',
  });
  ground.write('manual/language/sums.md', '# Sums\n## Use\n### The `case` expression\n## Layout\n');
  const { stdout, exitCode } = await ground.harness(['lint', '--corpus=corpus', '--manual=manual']);
  t.equal(exitCode, 1);
  t.same(stdout.split('\n').slice(0, -1), [
    'b: the manual has no section language/sums#nowhere',
    'c.out: no case has this name',
    'note: no case tests language/sums#layout',
  ]);
});

t.test('another compiler keeps its cache for the run, and out of the corpus', async (t) => {
  const ground = new Playground(t, { ...two, 'area/bad.nt': program('unknown; //~ ERROR') });
  t.same(await ground.verdicts('keeps-cache', ['-j1']), ['pass', 'pass', 'pass']);
  t.same(ground.notes('caches'), ['cold', 'warm', 'warm']);
  t.same(globSync('**/.obj', { cwd: ground.root, dot: true }), []);
});
