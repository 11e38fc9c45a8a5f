import t from 'tap';
import { Memory } from '../generate/model/memory.ts';
import { readMember, withMember } from '../generate/model/unions.ts';
import { generateProgram, generateVersions } from '../generate/programs.ts';
import { int, numbers, token } from '../generate/types.ts';

const programs = Array.from({ length: 100 }, (_, seed) => generateProgram(seed));

t.test('a seed gives one program, and another seed another', async (t) => {
  t.same(generateProgram(7), programs[7]);
  t.equal(new Set(programs.map(({ output }) => output)).size, programs.length);
});

t.test('a few programs use every construct between them', async (t) => {
  const all = programs.map(({ source }) => source).join('');
  const constructs = [
    'break;',
    'continue;',
    'breakelse',
    'return new Failure',
    ')?)',
    'while (',
    'if (auto ',
    '.case {',
    '.case(',
    'override ',
    '.instanceOf(',
    'new &f',
    'print("~Struct',
    '~= ',
    '.dup',
    '% $ .. $]',
    '.remove(',
    '({\n',
    'twice(',
    'repeat(',
    '.map(',
    '0 .. $ - 1]',
    'with (',
    'onExit',
    'interface ',
    'Levels - 1',
    '.freeze;',
    'union ',
    '(&v',
    '(&f',
    '(new (n',
    'auto lambda',
    'hub.react()',
    ' super(',
    'void disturb',
    'onThreads((',
    'unused17',
    'auto (v',
    'while (auto ',
    'default: ',
    '.require(',
    'for (key',
    ' = () => ',
  ];
  t.same(
    constructs.filter((construct) => !all.includes(construct)),
    [],
  );
});

t.test('programs are short, and few have threads', async (t) => {
  const lengths = programs.map(({ source }) => source.split('\n').length);
  t.ok(Math.min(...lengths) >= 90 && Math.max(...lengths) <= 170);
  t.ok(programs.filter(({ source }) => source.includes('std.thread')).length <= 10);
});

t.test('versions of a program differ only inside bodies', async (t) => {
  const versions = generateVersions(7, 6).map(({ source }) => source);
  const outline = (source: string) => source.split('\n').filter((line) => /^\S/.test(line));
  t.equal(versions.length, 6);
  for (const [at, source] of versions.slice(1).entries()) {
    t.not(source, versions[at]);
    t.same(outline(source), outline(versions[0]));
  }
});

t.test('a member of a union shares its bytes with the others', async (t) => {
  const [, , short, , float] = numbers;
  const two = withMember(0n, float, 2);
  t.equal(readMember(two, int), 0x4000_0000n);
  t.equal(readMember(withMember(two, short, -1n), int), 0x4000_ffffn);
  t.throws(() => withMember(0n, float, Number.NaN), /NaN/);
});

t.test('appending moves the elements only out of a block that nothing else holds', async (t) => {
  const item = (id: bigint) => ({ kind: 'fields', type: token, items: [id, 0n] }) as const;
  const trace = (shared: boolean) => {
    const memory = new Memory();
    const array = memory.array([item(1n)]);
    if (shared) memory.copy(array);
    const longer = memory.append(array, 1, () => [item(2n)], true);
    memory.destroy(array);
    memory.destroy(longer);
    return memory.output.join(' ');
  };
  t.equal(trace(false), '-1.0 -2.0');
  t.equal(trace(true), '+1.1 -1.1 -2.0');
});
