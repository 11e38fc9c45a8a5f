import t from 'tap';
import * as ir from '../index.ts';

function build(body: (b: ir.Builder, n: ir.Value) => void): ir.Module {
  const module = ir.createModule();
  const b = new ir.Builder(
    ir.addFunction(module, 'a.f', { parameters: ['i32'], results: ['i32'] }),
  );
  body(b, b.parameters[0]);
  b.finish();
  return module;
}

const countdown = build((b, n) => {
  const [loop, done] = [b.block(['i32']), b.block()];
  b.jump(loop, [n]);
  const [left] = b.enter(loop);
  const next = b.binary('sub', left, ir.int('i32', 1));
  b.branch(b.compare('sgt', next, ir.zero('i32')), { target: loop, args: [next] }, done, true);
  b.enter(done);
  b.return([next]);
  b.store(ir.nullPointer, n);
});

t.test('a sound function passes, and prints without the code after its return', async (t) => {
  t.same(ir.verifyModule(countdown), []);
  t.same(ir.printModule(countdown).split('\n'), [
    'function @a.f(%1: i32) -> i32 {',
    '  jump b3(%1)',
    'b3(%2: i32):',
    '  %5: i32 = sub %2, i32 1',
    '  %6: i1 = sgt %5, i32 0',
    '  branch %6, b3(%5), b4 likely=true',
    'b4:',
    '  return %5',
    '}',
    '',
  ]);
});

t.test('a loop is found with its blocks', async (t) => {
  const loops = [...countdown.functions.values()].flatMap((func) => [...ir.naturalLoops(func)]);
  t.same(
    loops.map(([header, body]) => [header.id, body.size]),
    [[3, 1]],
  );
});

const faults: [RegExp, (b: ir.Builder, n: ir.Value) => void][] = [
  [/operands are \(i32, i64\)/, (b, n) => b.binary('add', n, ir.int('i64', 1))],
  [/not defined on i32/, (b, n) => b.binary('fadd', n, n)],
  [/not defined on i32/, (b, n) => b.convert('zext', n, 'i8')],
  [/a.missing is not defined/, (b) => b.call('a.missing', [])],
  [/results are \(\) but must be \(i32\)/, (b, n) => b.call('a.f', [n])],
  [/operands are \(\) but must be \(i32\)/, (b) => b.return()],
  [/arguments of b\d+/, (b) => b.enter(b.block(['i32']))],
  [/not listed/, (b) => b.jump(b.block())],
  [
    /a case is repeated/,
    (b, n) => {
      const next = b.block();
      b.switch(
        n,
        [
          [-1, next],
          [0xffffffff, next],
        ],
        next,
      );
      b.enter(next);
    },
  ],
  [
    /not defined on every path/,
    (b, n) => {
      const [arm, join] = [b.block(), b.block()];
      b.branch(b.compare('eq', n, n), arm, join);
      b.enter(arm);
      const twice = b.binary('add', n, n);
      b.enter(join);
      b.return([twice]);
    },
  ],
];

for (const [pattern, body] of faults) {
  t.match(ir.verifyModule(build(body)).join('\n'), pattern, `refuses: ${pattern.source}`);
}
