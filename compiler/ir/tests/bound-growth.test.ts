import t from 'tap';
import * as ir from '../index.ts';
import { boundGrowth } from '../passes/bound-growth.ts';

/** Takes each function's size and callees, and gives the names of those that are kept apart. */
function keptApart(functions: Record<string, [number, ...string[]]>): string[] {
  const module = ir.createModule();
  for (const [name, [size, ...callees]] of Object.entries(functions)) {
    const signature = { parameters: [], results: [] };
    const b = new ir.Builder(
      ir.addFunction(module, name, signature, { exported: name === 'main' }),
    );
    for (let count = 0; count < size; count++) b.call('external', []);
    for (const callee of callees) b.call(callee, []);
    b.return();
  }
  boundGrowth(module);
  const all = [...module.functions.values()];
  return all.filter(({ attributes }) => attributes.inline === 'never').map(({ name }) => name);
}

t.test('only the largest callees of a caller that would grow too large stay apart', async (t) => {
  t.same(keptApart({ main: [10, 'a', 'b'], a: [900], b: [800] }), []);
  t.same(keptApart({ main: [10, 'a', 'b', 'c'], a: [800], b: [900], c: [700] }), ['b']);
});

t.test('a callee counts with all that it takes in', async (t) => {
  t.same(keptApart({ main: [900, 'a'], a: [10, 'b'], b: [1500] }), ['a']);
});

t.test('small callees, and those with several calls, are left to the optimizer', async (t) => {
  t.same(keptApart({ main: [3000, 'a', 'b', 'b'], a: [100], b: [900] }), []);
});
