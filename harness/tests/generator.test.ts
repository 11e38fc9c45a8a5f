import t from 'tap';
import { Memory } from '../generate/memory.ts';
import { generateProgram } from '../generate/programs.ts';
import { token } from '../generate/types.ts';

const programs = Array.from({ length: 40 }, (_, seed) => generateProgram(seed));

t.test('a seed gives one program, and another seed another', async (t) => {
  t.same(generateProgram(7), programs[7]);
  t.equal(new Set(programs.map(({ output }) => output)).size, programs.length);
});

t.test('a few programs use every construct between them', async (t) => {
  const all = programs.map(({ source }) => source).join('');
  const constructs = [
    ...['break;', 'continue;', 'breakelse', 'return new Failure', ')?)', 'while (', 'if (auto '],
    ...['.case {', '.case(', 'override ', '.instanceOf(', 'new &step', 'print("~Struct', '~= '],
    ...['.dup', '% $ .. $]', '.remove(', '({\n', 'twiceByDelegate(n', '.zip('],
  ];
  t.same(
    constructs.filter((construct) => !all.includes(construct)),
    [],
  );
});

t.test('appending moves the elements only out of a block that nothing else holds', async (t) => {
  const item = (id: bigint) => ({ kind: 'fields', type: token, items: [id, 0n] }) as const;
  const trace = (shared: boolean) => {
    const memory = new Memory();
    const array = memory.array([item(1n)]);
    if (shared) memory.copy(array);
    memory.destroy(memory.append(array, 1, () => [item(2n)], true));
    return memory.output.join(' ');
  };
  t.equal(trace(false), '-1.0 -2.0');
  t.equal(trace(true), '+1.1 -1.1 -2.0');
});
