// Random macros give in Neat what they give in C, in all 64 bits. Takes `--count` and `--seed`.

import t from 'tap';
import { Random } from '../../../../harness/generate/random.ts';
import { printed, program, Workspace } from '../../../driver/tests/workspace.ts';
import { campaignOptions } from '../../../tests/fuzz/campaign.ts';

t.setTimeout(0);
const { seed, count } = campaignOptions(300);
const random = new Random(seed);

const integerTypes = [
  'signed char',
  'unsigned char',
  'short',
  'unsigned short',
  'int',
  'unsigned',
  'long long',
  'unsigned long long',
];
const numbers = `0 1 2 7 200 255 0x8000 65535 0x7fffffff 0x80000000 0xffffffff 2147483648
  4000000000 0x123456789abcdef0 0xffffffffffffffff`.split(/\s+/);

function literal(): string {
  return random.chance(5)
    ? "'\\xf0'"
    : random.pick(numbers) + random.pick(['', '', '', 'u', 'L', 'ULL']);
}

/** Free of undefined behaviour, given `-fwrapv`. */
function expression(depth: number, names: readonly string[]): string {
  if (depth === 0)
    return names.length > 0 && random.chance(65) ? `(${random.pick(names)})` : literal();
  const inner = () => expression(random.below(depth), names);
  const joined = (operators: string, right = inner()) =>
    `(${inner()} ${random.pick(operators.split(' '))} ${right})`;
  return random.choose([
    [8, () => joined('+ - * & | ^')],
    [3, () => joined('== != < <= > >= && ||')],
    [3, () => joined('<< >>', `(${inner()} & 31)`)],
    [3, () => joined('/ %', `((${inner()} | 2) & ~1)`)],
    [2, () => `(${random.pick(['-', '~', '!', '+'])}${inner()})`],
    [4, () => `((${random.pick([...integerTypes, '_Bool', 'char'])}) ${inner()})`],
    [2, () => `(${inner()} ? ${inner()} : ${inner()})`],
    [1, () => `sizeof(${inner()} + 0)`],
    [1, () => `((double) ${inner()} < ${inner()})`],
  ]);
}

/** A value as each language writes it: a Neat variable, a literal, or a result of C's. */
const operands = [
  { neat: 'small', c: '(short) -300' },
  { neat: 'byte', c: '(unsigned char) 200' },
  { neat: 'negative', c: '-7' },
  { neat: 'large', c: '2000000000' },
  { neat: 'wide', c: '-5000000000LL' },
  { neat: '40', c: '40' },
  { neat: '0xf000_0000', c: '0xf0000000' },
  ...integerTypes.map((_, index) => ({ neat: `given${index}()`, c: `given${index}()` })),
];
const variables =
  'short small = -300; ubyte byte = 200; int negative = -7, large = 2000000000; long wide = -5000000000;';

const header = integerTypes.map(
  (type, index) => `static inline ${type} given${index}(void) { return 0xfedcba98f654b2c1; }`,
);
const checks: string[] = [];
for (let index = 0; index < count; index++) {
  const args = random.chance(25) ? undefined : [random.pick(operands), random.pick(operands)];
  const use = (language: 'c' | 'neat') =>
    `M${index}${args ? `(${args.map((arg) => arg[language]).join(', ')})` : ''}`;
  const definition = `M${index}${args ? '(a, b)' : ''} ${expression(1 + random.below(4), args ? ['a', 'b'] : [])}`;
  header.push(
    `#define ${definition}`,
    `static inline long long wanted${index}(void) { return ${use('c')}; }`,
  );
  const shown = `${use('neat')} with ${definition}`.replaceAll('\\', '\\\\');
  checks.push(
    `if (cast(long) ${use('neat')} == wanted${index}()) agreed++; else print("${shown}");`,
  );
}

const space = new Workspace(t, {
  'random.h': `${header.join('\n')}\n`,
  'app.nt': program(
    [variables, 'mut int agreed;', ...checks, 'print("$agreed agree");'].join('\n'),
    'macro import std.macro.cimport;\nimport c_header("random.h", "-fwrapv");',
  ),
});
t.strictSame(space.neat('run app.nt -I.'), printed(`${count} agree\n`));
