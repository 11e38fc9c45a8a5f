import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { tableFiles, tableFolder } from '../tables/files.ts';
import { fusedMultiplyAdd, nearestFloat, roundHalfEven } from '../tables/ieee.ts';
import { apply, cast } from '../tables/scalars.ts';

t.test('the tables in the corpus are those that the generator writes', async (t) => {
  const files = tableFiles();
  const present = readdirSync(tableFolder).filter((name) => name !== 'support');
  t.same(present.sort(), [...files.keys()].sort());
  const differs = (name: string) =>
    readFileSync(join(tableFolder, name), 'utf8') !== files.get(name);
  t.same(present.filter(differs), []);
});

t.test('the arithmetic gives the results that the manual states', async (t) => {
  t.equal(apply('/', 'int', -7n, 2n), -3n);
  t.equal(apply('%', 'int', -7n, 3n), 2n);
  t.equal(apply('%', 'double', 7, -3), -2);
  t.equal(apply('+', 'ubyte', 200n, 100n), 44n);
  t.equal(apply('>>>', 'short', -1n, 17n), 32767n);
  t.equal(cast('int', 1e30), 2147483647n);
  t.same([0.5, 1.5, 2.5, -3.5].map(roundHalfEven), [0, 2, 2, -4]);
});

t.test('exact rounding agrees with the processor wherever that rounds once', async (t) => {
  const anyDouble = fc.double();
  const property = fc.property(anyDouble, anyDouble, fc.bigInt(), (a, b, whole) => {
    return (
      Object.is(fusedMultiplyAdd('double', a, b, -0), a * b) &&
      Object.is(fusedMultiplyAdd('double', a, 1, b), a + b) &&
      nearestFloat('double', whole, 0) === Number(whole)
    );
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 3000 }));
  t.equal(fusedMultiplyAdd('double', 1 + 2 ** -52, 1 - 2 ** -52, -1), -(2 ** -104));
  t.equal(nearestFloat('float', 2n ** 60n + 2n ** 36n + 1n, 0), 2 ** 60 + 2 ** 37);
});
