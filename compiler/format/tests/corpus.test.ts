// The formatter on every Neat file of this project.

import t from 'tap';
import { formatText, layOut } from '../index.ts';
import { read } from '../reading.ts';
import { areSamePrograms } from '../verification.ts';
import { scramble, withComments } from './scrambling.ts';
import { parses, sourcesIn } from './sources.ts';

t.setTimeout(300_000);

t.test('the library, the benchmarks and the examples are formatted', async (t) => {
  const sources = ['std', 'bench', 'examples'].flatMap(sourcesIn);
  const unformatted = sources.filter(({ path, text }) => formatText(path, text) !== text);
  t.ok(sources.length > 100);
  t.strictSame(
    unformatted.map(({ path }) => path),
    [],
    'mend with `dist/neat.cjs fmt std bench examples`',
  );
});

t.test('every case settles in one pass, whatever its white space', async (t) => {
  const cases = sourcesIn('conformance').filter(({ text }) => !/[\r\ufeff\0]/.test(text));
  const faults: string[] = [];
  for (const [index, source] of cases.entries()) {
    const { path, text } = source;
    if (!parses(source)) {
      if (!/refuse_|\/\/~ ERROR/.test(path + text)) faults.push(`${path} is refused`);
      continue;
    }
    const reading = (text: string) => read({ id: 0, path, text });
    const original = reading(text);
    const formatted = layOut(original);
    const again = reading(formatted);
    if (!areSamePrograms(original, again)) faults.push(`${path} is changed`);
    if (layOut(again) !== formatted) faults.push(`${path} does not settle`);
    if (layOut(reading(scramble(text, index))) !== formatted) faults.push(`${path} is unsteady`);
    if (index % 20 !== 0) continue;
    const commented = formatText(path, withComments(text, index));
    if (layOut(reading(commented)) !== commented) faults.push(`${path} fails with comments`);
  }
  t.ok(cases.length > 2000);
  t.strictSame(faults, []);
});
