/** Random C types, each with a value that C and Neat can both make and check. */
import type { Random } from '../../../harness/generate/random.ts';

export interface Scalar {
  readonly kind: 'integer' | 'bool' | 'float' | 'pointer';
  readonly c: string;
  readonly neat: string;
  readonly bits: number;
  readonly signed?: boolean;
}

/** A scalar within a value, such as `.f2[1].f0`. A float holds `value / 4`. */
export interface Leaf {
  readonly path: string;
  readonly type: Scalar;
  readonly value: bigint;
}

export interface RandomRecord {
  readonly name: string;
  readonly definition: string;
  readonly leaves: readonly Leaf[];
  /** GCC and clang themselves disagree about it, and Neat follows GCC. */
  readonly needsGcc: boolean;
}

const integer = (c: string, neat: string, bits: number, signed: boolean): Scalar => ({
  kind: 'integer',
  c,
  neat,
  bits,
  signed,
});

const integers = [
  integer('signed char', 'char', 8, true),
  integer('unsigned char', 'char', 8, false),
  integer('short', 'short', 16, true),
  integer('unsigned short', 'short', 16, false),
  integer('int', 'int', 32, true),
  integer('unsigned', 'int', 32, false),
  integer('long long', 'long', 64, true),
];
const float: Scalar = { kind: 'float', c: 'float', neat: 'float', bits: 32 };
const double: Scalar = { kind: 'float', c: 'double', neat: 'double', bits: 64 };

export const scalars: readonly Scalar[] = [
  ...integers,
  float,
  float,
  float,
  double,
  double,
  { kind: 'bool', c: '_Bool', neat: 'bool', bits: 1 },
  { kind: 'pointer', c: 'void *', neat: 'void*', bits: 47 },
];

export function randomLeaf(random: Random, type: Scalar, path = '', bits = type.bits): Leaf {
  const word = [0, 1, 2].reduce((sum) => (sum << 24n) | BigInt(random.below(2 ** 24)), 0n);
  if (type.kind === 'float') return { path, type, value: BigInt.asIntN(16, word) };
  return { path, type, value: (type.signed ? BigInt.asIntN : BigInt.asUintN)(bits, word) };
}

interface Member {
  readonly text: string;
  readonly leaves: readonly Leaf[];
  readonly needsGcc?: boolean;
  readonly isBitField?: boolean;
}

function randomMember(random: Random, name: string, earlier: readonly RandomRecord[]): Member {
  const type = random.pick(scalars);
  const leaves = [randomLeaf(random, type, `.${name}`)];
  const whole = random.pick(integers);
  const width = 1 + random.below(whole.bits);
  const length = 1 + random.below(4);
  return random.choose<Member>([
    [24, () => ({ text: `${type.c} ${name};`, leaves })],
    [2, () => ({ text: `_Alignas(${random.pick([8, 16, 16, 32])}) ${type.c} ${name};`, leaves })],
    [
      4,
      () =>
        type.kind === 'bool'
          ? undefined
          : {
              text: `${type.c} ${name}[${length}];`,
              leaves: Array.from({ length }, (_, index) =>
                randomLeaf(random, type, `.${name}[${index}]`),
              ),
            },
    ],
    [
      4,
      () => ({
        text: `${whole.c} ${name} : ${width};`,
        leaves: [randomLeaf(random, whole, `.${name}`, width)],
        isBitField: true,
      }),
    ],
    [
      1,
      () => ({
        text: `${whole.c} : ${random.pick([0, width, width])};`,
        leaves: [],
        needsGcc: true,
      }),
    ],
    [
      4,
      () =>
        random.from(
          earlier.filter(({ leaves }) => leaves.length <= 3),
          (inner) => ({
            text: `${inner.name} ${name};`,
            leaves: inner.leaves.map((leaf) => ({ ...leaf, path: `.${name}${leaf.path}` })),
            needsGcc: inner.needsGcc,
          }),
        ),
    ],
  ]);
}

export function randomRecord(random: Random, earlier: readonly RandomRecord[]): RandomRecord {
  const name = `record${earlier.length}`;
  const members = random.several(1, random.pick([2, 3, 5]), (index) =>
    randomMember(random, `f${index}`, earlier),
  );
  const filled = members.filter(({ leaves }) => leaves.length > 0);
  if (filled.length === 0) return randomRecord(random, earlier);
  const isUnion = random.chance(15);
  const isPacked = random.chance(10);
  const head = `${isUnion ? 'union' : 'struct'}${isPacked ? ' __attribute__((packed))' : ''}`;
  const hasBitField = members.some(({ isBitField }) => isBitField);
  return {
    name,
    definition: `typedef ${head} { ${members.map(({ text }) => text).join(' ')} } ${name};`,
    leaves: (isUnion ? [random.pick(filled)] : members).flatMap(({ leaves }) => leaves),
    needsGcc: members.some(({ needsGcc }) => needsGcc) || (hasBitField && (isUnion || isPacked)),
  };
}
