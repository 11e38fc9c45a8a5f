import { readFileSync } from 'node:fs';
import t from 'tap';
import * as ir from '../../ir/index.ts';
import { generateUnits } from '../index.ts';
import {
  build,
  define,
  inScratchFolder,
  printf,
  program,
  run,
  scalar,
  text,
  toolchains,
} from './native.ts';

t.setTimeout(600_000);

const i32 = (value: number) => ir.int('i32', value);
type Part = (module: ir.Module, b: ir.Builder) => void;

const swapsBlockParameters: Part = (module, b) => {
  const [loop, done] = [b.block(['i32', 'i32', 'i32']), b.block()];
  b.jump(loop, [i32(1), i32(2), i32(0)]);
  const [x, y, count] = b.enter(loop);
  const again = { target: loop, args: [y, x, b.binary('add', count, i32(1))] };
  b.branch(b.compare('slt', count, i32(3)), again, done);
  b.enter(done);
  printf(module, b, 'swapped %d %d', x, y);
};

const repeatsAnEdge: Part = (module, b) => {
  define(module, 'pick "odd"?? é', [['i8'], ['i32', 'f64', 'i1', 'ptr']], (b, key) => {
    const join = b.block(['i32']);
    const to = (value: number) => ({ target: join, args: [i32(value)] });
    b.switch(
      key,
      [
        [1, to(10)],
        [255, to(20)],
      ],
      to(30),
    );
    b.return([b.enter(join)[0], ir.float('f64', -0), ir.bool(true), text(module, '\\"??/')]);
  });
  const types: ir.Type[] = ['i32', 'f64', 'i1', 'ptr'];
  const [n, x, flag, name] = b.call('pick "odd"?? é', [ir.int('i8', -1)], types);
  printf(module, b, 'picked %d %g %d %s', n, x, b.convert('zext', flag, 'i32'), name);
};

const readsBeforeWriting: Part = (module, b) => {
  const slot = b.slot(16, 4);
  b.clear(slot, 16, 4);
  b.store(slot, i32(7), 12);
  const before = b.binary('add', b.load('i32', slot, 12), i32(1));
  b.store(slot, b.splat('i32x3', i32(5)));
  const kept = b.load('i32', slot, 12);
  b.copy(b.offset(slot, 4), slot, 12, 4, true);
  printf(module, b, 'memory %d %d %d', before, kept, b.load('i32', slot, 12));
};

const usesGlobals: Part = (module, b) => {
  define(module, 'test.twice', [['i32'], ['i32']], (b, n) => b.return([b.binary('add', n, n)]));
  const data = [ir.symbol('test.twice'), ir.symbol('test.table', 16), i32(21)];
  module.globals.set('test.table', { name: 'test.table', align: 8, constant: true, data });
  module.globals.set('count', { name: 'count', align: 4, threadLocal: true, data: [i32(4)] });
  const [table, count] = [ir.symbol('test.table'), ir.symbol('count')];
  const [twice] = b.call(b.load('ptr', table), [b.load('i32', b.load('ptr', table, 8))], ['i32']);
  const old = b.atomicUpdate('add', count, i32(1), 'relaxed');
  const [seen] = b.compareExchange(count, i32(5), i32(9), 'acq_rel');
  printf(module, b, 'globals %d %d %d %d', twice, old, seen, b.atomicLoad('i32', count, 'release'));
};

const declaresOneSymbolTwice: Part = (module, b) => {
  const digits = text(module, '42');
  const parameters = [scalar('ptr')];
  const [narrow] = b.callC('strlen', { parameters, result: scalar('i32') }, [digits]);
  const extra = { parameters: [...parameters, scalar('i64')], result: scalar('i64') };
  const [wide] = b.callC('strlen', extra, [digits, ir.int('i64', 0)]);
  printf(module, b, 'lengths %d %lld', narrow, wide);
};

const inlinesInACircle: Part = (module, b) => {
  define(module, 'test.down', [['i32'], ['i32']], (b, n) => {
    const [stop, go] = [b.block(), b.block()];
    b.branch(b.compare('eq', n, i32(0)), stop, go);
    b.enter(stop);
    b.return([n]);
    b.enter(go);
    const [rest] = b.call('test.down', [b.binary('sub', n, i32(1))], ['i32']);
    b.return([b.binary('add', rest, n)]);
  }).attributes.inline = 'always';
  printf(module, b, 'sum %d', ...b.call('test.down', [i32(4)], ['i32']));
};

const parts: [Part, string][] = [
  [swapsBlockParameters, 'swapped 2 1'],
  [repeatsAnEdge, 'picked 20 -0 1 \\"??/'],
  [readsBeforeWriting, 'memory 8 7 5'],
  [usesGlobals, 'globals 42 4 5 9'],
  [declaresOneSymbolTwice, 'lengths 2 2'],
  [inlinesInACircle, 'sum 10'],
];

for (const toolchain of toolchains) {
  t.test(`control flow, memory and calls under ${toolchain.name}`, async (t) => {
    const module = program((module, b) => parts.map(([part]) => part(module, b)));
    t.same(
      run(module, toolchain),
      parts.map(([, line]) => line),
    );
  });
}

t.test('MinGW builds the same program, with its emulated thread-local variables', async (t) => {
  const module = program((module, b) => parts.map(([part]) => part(module, b)));
  const options = { backend: 'c', target: 'windows', optimize: false, debugInfo: 'none' } as const;
  const mingw = { name: 'MinGW', command: 'x86_64-w64-mingw32-gcc', options };
  const executable = inScratchFolder((cwd) => readFileSync(build(cwd, module, mingw)));
  t.equal(executable.toString('latin1', 0, 2), 'MZ');
});

/** Forty groups, each of which adds its two thousand steps to one global. */
function largeProgram(firstStep: number): ir.Module {
  return program((module, b) => {
    const total = ir.symbol('test.total');
    module.globals.set(total.name, { name: total.name, align: 4, data: [i32(0)] });
    for (let group = 0; group < 40; group++) {
      define(module, `group${group}.add`, [[], []], (b) => {
        let sum = b.binary('add', b.load('i32', total), i32(group === 0 ? firstStep : 0));
        for (let step = 0; step < 2000; step++) sum = b.binary('add', sum, i32(1));
        b.store(total, sum);
        b.return();
      }).group = `group${group}`;
      b.call(`group${group}.add`, []);
    }
    printf(module, b, '%d', b.load('i32', total));
  });
}

for (const toolchain of toolchains.filter(({ options }) => !options.optimize)) {
  t.test(`a split program under ${toolchain.name}`, async (t) => {
    const [before, after] = [1, 2].map((step) =>
      generateUnits(largeProgram(step), toolchain.options, true).map((unit) => unit.text),
    );
    t.ok(before.length > 1, 'has several units');
    t.equal(
      after.filter((unit) => !before.includes(unit)).length,
      1,
      'of which an edit changes one',
    );
    t.same(run(largeProgram(1), toolchain, true), ['80001']);
  });
}

/** Each group also calls one small function, and compares its address with that in a global. */
function largeProgramWithHelper(): ir.Module {
  return program((module, b) => {
    const [helper, known] = [ir.symbol('test.twice'), ir.symbol('test.known')];
    module.globals.set(known.name, { name: known.name, align: 8, data: [helper] });
    define(module, helper.name, [['i32'], ['i32']], (b, n) => b.return([b.binary('add', n, n)]));
    let total = i32(0);
    for (let group = 0; group < 16; group++) {
      define(module, `group${group}.add`, [['i32'], ['i32']], (b, start) => {
        const isSame = b.compare('eq', b.load('ptr', known), helper);
        const [step] = b.call(helper.name, [b.select(isSame, i32(3), i32(0))], ['i32']);
        let sum = b.binary('add', start, step);
        for (let count = 0; count < 2000; count++) sum = b.binary('add', sum, i32(1));
        b.return([sum]);
      });
      [total] = b.call(`group${group}.add`, [total], ['i32']);
    }
    printf(module, b, '%d', total);
  });
}

for (const toolchain of toolchains.filter(({ options }) => options.optimize)) {
  t.test(`a split program under ${toolchain.name}`, async (t) => {
    const units = generateUnits(largeProgramWithHelper(), toolchain.options, true);
    t.same(
      units.map(({ text }) => text.includes('available_externally')),
      toolchain.options.backend === 'llvm' ? [false, true] : [false],
      'a second unit borrows the small function, but GCC gets one unit',
    );
    t.same(run(largeProgramWithHelper(), toolchain, true), [`${16 * 2006}`]);
  });
}
