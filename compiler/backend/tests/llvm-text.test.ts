import t from 'tap';
import * as ir from '../../ir/index.ts';
import { type CodegenOptions, compilerFlags, generateUnits } from '../index.ts';
import { define, printf, program, run, toolchains } from './native.ts';

t.setTimeout(600_000);

const i32 = (value: number) => ir.int('i32', value);
const debug: CodegenOptions = {
  backend: 'llvm',
  target: 'linux',
  optimize: false,
  debugInfo: 'lines',
};

function textOf(module: ir.Module, options: Partial<CodegenOptions> = {}): string {
  return generateUnits(module, { ...debug, ...options }, false)[0].text;
}

/** Both arms of a branch only jump on, each with its own argument. */
function emptyArms(): ir.Module {
  return program((module, b) => {
    define(module, 'test.pick', [['i1'], ['i32']], (b, condition) => {
      const [yes, no, onward, done] = [b.block(), b.block(), b.block(), b.block(['i32'])];
      b.branch(condition, yes, no);
      b.enter(yes);
      b.enter(onward);
      b.jump(done, [i32(1)]);
      b.enter(no);
      b.jump(done, [i32(2)]);
      b.return(b.enter(done));
    });
    const picks = [true, false].flatMap((it) => b.call('test.pick', [ir.bool(it)], ['i32']));
    printf(module, b, '%d %d', ...picks);
  });
}

/** The block that uses a value is listed before the one that computes it. */
function useBeforeDefinition(): ir.Module {
  return program((module, b) => {
    const func = define(module, 'test.late', [['i32'], ['i32']], (b, number) => {
      const [computes, uses, other] = [b.block(), b.block(), b.block()];
      b.branch(b.compare('sgt', number, i32(0)), computes, other);
      b.enter(computes);
      const doubled = b.binary('add', number, number);
      b.branch(b.compare('sgt', doubled, i32(0)), uses, other);
      b.enter(uses);
      b.return([b.binary('add', doubled, i32(1))]);
      b.enter(other);
      b.return([i32(0)]);
    });
    func.blocks = [func.blocks[0], ...func.blocks.slice(1).reverse()];
    printf(module, b, '%d', ...b.call('test.late', [i32(20)], ['i32']));
  });
}

function emptyLoop(): ir.Module {
  return program((module, b) => {
    define(module, 'test.spin', [[], []], (b) => {
      const [first, second] = [b.block(), b.block()];
      b.enter(first);
      b.enter(second);
      b.jump(first);
    });
    printf(module, b, 'compiled');
  });
}

for (const toolchain of toolchains.filter(({ options }) => options.backend === 'llvm')) {
  t.test(`odd blocks under ${toolchain.name}`, async (t) => {
    t.same(run(emptyArms(), toolchain), ['1 2']);
    t.same(run(useBeforeDefinition(), toolchain), ['41']);
    t.same(run(emptyLoop(), toolchain), ['compiled']);
  });
}

t.test('blocks that only jump are kept for a debugger alone', async (t) => {
  const jumps = (debugInfo: CodegenOptions['debugInfo']) =>
    textOf(emptyArms(), { debugInfo }).match(/br label/g)?.length;
  t.equal(jumps('full'), 3);
  t.equal(jumps('lines'), 1, 'one tells the two edges to the phi apart');
});

t.test('a location is defined once, before its uses', async (t) => {
  const at = (line: number, column: number) => ({ file: 'test.nt', line, column });
  const module = program((module, b) => {
    b.func.debug = { name: 'main', position: at(1, 1) };
    for (const position of [at(2, 1), at(3, 1), at(2, 9)]) {
      b.position = position;
      printf(module, b, 'hello');
    }
  });
  const text = textOf(module);
  t.same(text.match(/(?<=DILocation\(line: )\d+/g), ['2', '3']);
  t.ok(text.lastIndexOf('!DILocation') < text.indexOf('!dbg'));
});

t.test('only a clang that knows the flag is told to skip the verifier', async (t) => {
  const skips = (clangVersion: number | undefined) =>
    compilerFlags({ ...debug, clangVersion }).includes('-disable-auto-upgrade-debug-info');
  t.same([undefined, 15, 16, 17, 19].map(skips), [false, false, false, true, true]);
});
