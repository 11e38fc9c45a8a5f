import { readFileSync } from 'node:fs';
import { execa } from 'execa';
import t from 'tap';
import { Reducer } from '../shrink/reducer.ts';
import { hello, Playground, program, toyCompiler } from './playground.ts';

t.test('a chain of 100 functions shrinks to the faulty operation', async (t) => {
  const link = (n: number) => `int f${n}(int a) {
    if (a > ${n}) { print("} $(g("{"))"); } else { a++; }
    int b = ${n === 40 ? 'a >>> 2' : 'a'} + ${n > 0 ? `f${n - 1}(a)` : '0'};
    return b;
}\n`;
  const links = Array.from({ length: 100 }, (_, n) => link(n)).join('');
  const source = `module chain;\n${links}void main() {\n    f99(1);\n}\n`;
  const declaresWhatItUses = (text: string) =>
    [...text.matchAll(/\bf\d+\(/g)].every(([call]) => text.includes(`int ${call}`));
  const fails = async (text: string) => text.includes('>>> 2') && declaresWhatItUses(text);
  t.match(await new Reducer(source, fails).reduce(), /^module chain;\nint f40.*\n.*>>> 2;\n}\n$/);
});

t.test('reduce keeps what two configurations disagree on, as a case', async (t) => {
  const body = 'print("a");\nif (true) {\nprint("Hello");\n} else {\nprint("b");\n}\nprint("c");';
  const ground = new Playground(t, { 'big.nt': program(body) });
  const reduced = await ground.with('misprints-in-c', ['reduce', 'big', '-c', 'c-linux']);
  t.equal(reduced.exitCode, 0);
  t.match(
    ground.read('reduced/big.nt'),
    /---\*\/\nmodule sample;\nvoid main\(\) {\nprint\("Hello"\);\n}\n$/,
  );
  t.equal(ground.read('reduced/big.out'), 'Hello\n');
  t.match(await ground.with('none', ['reduce', 'big']), { exitCode: 2, stderr: '--reference' });
});

t.test("bisect finds the compiler's pass, or else LLVM's", async (t) => {
  const ground = new Playground(t);
  const bisect = (fault: string) => ground.with(fault, ['bisect', 'pass', 'hello']);
  t.match(await bisect('bad-pass'), { stdout: 'with the pass sink.' });
  t.match(await bisect('bad-llvm-pass'), { stdout: "LLVM's step 6: Pass6 on main" });
  t.match(await bisect('misprints'), { exitCode: 2, stderr: 'every optional pass turned off' });
  t.match(await bisect('none'), { exitCode: 2, stderr: 'the case passes' });
});

t.test('bisect finds the commit, past one that does not build', async (t) => {
  const ground = new Playground(t, hello);
  const identity = ['-c', 'user.name=Test', '-c', 'user.email=test@example.invalid'];
  const git = (...args: string[]) =>
    execa('git', [...identity, ...args], { cwd: ground.path('repo') });
  ground.write('repo/toy.mjs', readFileSync(toyCompiler, 'utf8'));
  await git('init');
  const faults = ['none', 'none', 'unbuildable', 'none', 'misprints', 'misprints'];
  for (const [index, fault] of faults.entries()) {
    ground.write('repo/neat.sh', `exec node "$(dirname "$0")/toy.mjs" ${fault} "$@"\n`);
    ground.write('repo/build.sh', `exit ${fault === 'unbuildable' ? 1 : 0}\n`);
    await git('add', '.');
    await git('commit', '--allow-empty', '--no-gpg-sign', '-m', `Change ${index}`);
  }
  const args = ['bisect', 'commit', 'hello', '--corpus=corpus', '--repository=repo'];
  const bisect = (good: string) =>
    ground.harness([...args, '--build=sh build.sh', '--compiler=sh neat.sh', `--good=${good}`]);
  t.match(await bisect('HEAD~5'), { exitCode: 0, stdout: /at commit \w+ Change 4$/ });
  t.match(await bisect('HEAD~1'), { exitCode: 2, stderr: 'does not pass at HEAD~1' });
  t.equal((await git('log', '-1', '--format=%s')).stdout, 'Change 5');
});
