import t from 'tap';
import { formBatches } from '../batch/batches.ts';
import { pickConfigurations } from '../corpus/configurations.ts';
import { findCases } from '../corpus/find.ts';
import { Playground, program } from './playground.ts';

function corpus(bodies: Record<string, string>): Record<string, string> {
  const files = Object.entries(bodies).flatMap(([name, body]) => [
    [`${name}.nt`, program(body)],
    [`${name}.out`, `${/print\("(.*?)"/.exec(body)?.[1]}\n`],
  ]);
  return Object.fromEntries(files);
}

const four = { a: 'print("A");', b: 'print("Hello");', c: 'print("C");', d: 'print("D");' };

t.test('cases share one build, and the report says so', async (t) => {
  const ground = new Playground(t, corpus(four));
  const batched = await ground.report('none', ['--batch']);
  t.same(ground.notes('builds'), ['a.nt b.nt c.nt d.nt']);
  t.ok(batched.results.every((result) => result.verdict === 'pass' && result.batched));
  t.match(batched.scope, 'built in batches');
  const alone = await ground.report('none');
  t.notOk(alone.results.some((result) => result.batched));
  t.match(alone.scope, 'each built alone');
});

t.test('a pass in a batch is no cached pass alone', async (t) => {
  const ground = new Playground(t, corpus(four));
  const cached = async (flag: string) =>
    (await ground.report('none', ['--compiler-files=corpus', flag])).results[0].cached ?? false;
  t.same(
    [await cached('--batch'), await cached('--batch'), await cached('--no-batch')],
    [false, true, false],
  );
});

const failures = [
  ['misprints', four.b, 'wrong-output', 2],
  ['none', 'unknown;', 'refused', 3],
  ['none', 'crash;', 'compiler-crash', 5],
] as const;

for (const [fault, body, verdict, builds] of failures) {
  t.test(`${verdict} in a batch is traced to its case`, async (t) => {
    const ground = new Playground(t, corpus({ ...four, b: body }));
    const { results } = await ground.report(fault, ['--batch', '--retries=0']);
    t.same(
      results.map((result) => result.verdict),
      ['pass', verdict, 'pass', 'pass'],
    );
    t.match(results[1], { batched: undefined, command: /^neat-conformance b --corpus/ });
    t.equal(ground.notes('builds').length, builds);
  });
}

for (const [fault, index] of [
  ['misprints-in-batches', 1],
  ['refuses-batches', 0],
] as const) {
  t.test(`${fault} fails the run, though each case passes alone`, async (t) => {
    const { results } = await new Playground(t, corpus(four)).report(fault, ['--batch']);
    t.match(results.splice(index, 1), [{ verdict: 'batch-only', command: / a b c d .* --batch$/ }]);
    t.same(
      results.map((result) => result.verdict),
      ['pass', 'pass', 'pass'],
    );
  });
}

t.test('refusals share builds, and one that a batch does not show is judged alone', async (t) => {
  const refusal = program('unknown; //~ ERROR unknown identifier');
  const ground = new Playground(t, {
    'a.nt': refusal,
    'b.nt': program('unknown; //~ ERROR other words'),
    'c.nt': program('fine; //~ ERROR'),
    'd.nt': refusal,
  });
  const { results } = await ground.report('none', ['--batch', '--messages']);
  t.same(
    results.map(({ verdict, batched }) => [verdict, batched ?? false]),
    [
      ['pass', true],
      ['wrong-error', false],
      ['wrongly-accepted', false],
      ['pass', true],
    ],
  );
});

t.test('only cases of one kind are built together', async (t) => {
  const ground = new Playground(t, {
    'plain1.nt': program(''),
    'plain2.nt': program('// A comment on std.thread'),
    'thread1.nt': program('import std.thread;'),
    'thread2.nt': program('import support.outer;'),
    'support/outer.nt': 'import support.inner;',
    'support/inner.nt': 'import std.thread;',
    'counts.nt': program('(cast(size_t*) array.base)[0];'),
    'optimized.nt': program('', 'flags: [-O]'),
    'other/folder.nt': program(''),
    'asked.nt': program('', 'alone: why'),
    'arguments.nt': program('args[0];').replace('main()', 'main(string[] args)'),
    'result.nt': program('').replace('void main', 'int main'),
    'tested.nt': program('', 'flags: [-unittest=case]'),
    'warned.nt': program('//~ WARNING'),
    'linked1.nt': program('pragma(lib, "z");'),
    'linked2.nt': program('pragma(lib, "z");'),
    'linked_other.nt': program('pragma(lib, "curl");'),
    'unlinked.nt': program('extern(C) int zlibCompileFlags();'),
    'refused1.nt': program('//~ ERROR'),
    'refused2.nt': program('import support.inner; //~ ERROR'),
    'refused_importer.nt': program('import refused1; //~ ERROR'),
    'refused_indirect.nt': program('import support.back; //~ ERROR'),
    'support/back.nt': 'import refused1;',
  });
  const [configuration] = pickConfigurations(['llvm-linux']);
  const jobs = findCases(ground.path('corpus')).map((testCase) => ({ testCase, configuration }));
  const batches = formBatches(jobs).map((batch) => batch.map((job) => job.testCase.id).join(' '));
  t.same(batches.filter((names) => names.includes(' ')).sort(), [
    'linked1 linked2',
    'plain1 plain2',
    'refused1 refused2',
    'thread1 thread2',
  ]);
});

t.test('small folders share a batch, unless a case depends on its own', async (t) => {
  const sample = (body: string) => program(`import std.stdio; ${body}`);
  const ground = new Playground(t, {
    'one/sample.nt': sample('print("one");'),
    'one/sample.out': 'one\n',
    'two/sample.nt': sample('print("two");'),
    'two/sample.out': 'two\n',
    'three/sample.nt': sample('import support.part;'),
    'three/support/part.nt': 'module support.part;',
  });
  const { stdout } = await ground.harness(['--corpus=corpus', '--format=json']);
  t.match(JSON.parse(stdout).results, [
    { case: 'one/sample', verdict: 'pass', batched: true },
    { case: 'three/sample', verdict: 'pass', batched: undefined },
    { case: 'two/sample', verdict: 'pass', batched: true },
  ]);
});

t.test("with our compiler, a case keeps its input, its status and its file's name", async (t) => {
  const named = (name: string, text: string) =>
    text.replace('module sample;', `module ${name}; extern(C) int getchar();`);
  const ground = new Playground(t, {
    'reads.nt': named('reads', program('print("$(getchar())");', 'stdin: A')),
    'reads.out': '65\n',
    'stops.nt': named('stops', program('[1][2 - getchar()];', 'exit: 1\nstderr: "at stops.nt:8:"')),
  });
  const { stdout } = await ground.harness(['--corpus=corpus', '--format=json']);
  const passed = { verdict: 'pass', batched: true };
  t.match(JSON.parse(stdout).results, [passed, passed]);
});
