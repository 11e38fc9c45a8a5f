/** A table of C signatures, as a Neat program, a C file and the output that they must give. */

const fieldTypes = {
  ubyte: { c: 'unsigned char', size: 1 },
  short: { c: 'short', size: 2 },
  int: { c: 'int', size: 4 },
  float: { c: 'float', size: 4 },
  long: { c: 'long long', size: 8 },
  double: { c: 'double', size: 8 },
};
type Field = keyof typeof fieldTypes;

export function structSize(fields: readonly Field[]): number {
  const roundUp = (offset: number, align: number) => Math.ceil(offset / align) * align;
  const sizes = fields.map((field) => fieldTypes[field].size);
  const end = sizes.reduce((offset, size) => roundUp(offset, size) + size, 0);
  return roundUp(end, Math.max(...sizes));
}

/** Bytes of every size, every short mix of integers and floats, and some long mixes. */
export function shapes(): Field[][] {
  const extend = (lists: Field[][], fields: Field[]) =>
    lists.flatMap((list) => fields.map((field) => [...list, field]));
  const singles = extend([[]], ['short', 'int', 'float', 'long', 'double']);
  const pairs = extend(singles, ['ubyte', 'int', 'float', 'double']);
  const triples = extend(extend(extend([[]], ['int', 'float']), ['short', 'float']), [
    'float',
    'long',
  ]);
  const repeat = (field: Field, count: number) => new Array<Field>(count).fill(field);
  return [
    ...Array.from({ length: 40 }, (_, index) => repeat('ubyte', index + 1)),
    ...singles,
    ...pairs,
    ...triples,
    ...[3, 7].map((count) => repeat('short', count)),
    ...[4, 5, 10].map((count) => repeat('float', count)),
    ...[3, 4, 5].map((count) => repeat('double', count)),
    ['double', 'float', 'float'],
    ['float', 'float', 'float', 'int'],
    ['ubyte', 'double', 'short', 'float', 'long', 'int'],
  ];
}

/** The integers and floats before the structs: none, all registers but one or two, and all. */
const pressures = [
  [0, 0],
  [2, 0],
  [4, 6],
  [5, 7],
  [6, 8],
];

const fieldValue = (seed: number, index: number) => (seed + index * 7) % 101;

function digest(fields: readonly Field[], seed: number): number {
  return fields.reduce((sum, _, index) => sum + fieldValue(seed, index) * (index + 1), 0);
}

/** `make` and `digest` go through pointers, so that they do not depend on what is tested. */
function helpers(fields: readonly Field[], id: number, isC: boolean): string {
  const type = (field: Field) => (isC ? fieldTypes[field].c : field);
  const cast = (to: string) => (isC ? `(${to})` : `cast(${to}) `);
  const at = isC ? 's->' : '(*s).';
  const members = fields.map((field, i) => `${type(field)} f${i};`).join(' ');
  const sets = fields.map(
    (field, i) => `${at}f${i} = ${cast(type(field))}((seed + ${i * 7}) % 101);`,
  );
  const terms = fields.map((_, i) => `(${cast('int')}${at}f${i}) * ${i + 1}`);
  return `${isC ? `typedef struct { ${members} } S${id};` : `struct S${id} { ${members} }`}
void make${id}(S${id}* s, int seed) { ${sets.join(' ')} }
int digest${id}(S${id}* s) { return ${terms.join(' + ')}; }
`;
}

function row(fields: readonly Field[], id: number, [integers, floats]: number[]) {
  const name = `${id}_${integers}_${floats}`;
  const S = `S${id}`;
  const scalars = [
    ...Array.from({ length: integers }, (_, i) => `int i${i}`),
    ...Array.from({ length: floats }, (_, i) => `double d${i}`),
  ];
  const parameters = [...scalars, `${S} a`, 'int between', `${S} b`, 'double after'];
  const types = parameters.map((parameter) => parameter.split(' ')[0]).join(', ');
  const weighed = [...scalars.map((scalar) => scalar.split(' ')[1]), 'between', 'after'];
  const values = weighed.map((_, index) => index + 3);
  const args = [...values.slice(0, -2), 'a', values.at(-2), 'b', values.at(-1)].join(', ');
  const sum = weighed.map((each, index) => `${each} * ${index + 1}`).join(' + ');
  const callee = (mut: string, cast: string) =>
    `(${parameters.join(', ')}) { ${mut}${S} r; ${mut}${S} x = a; ${mut}${S} y = b; ` +
    `make${id}(&r, digest${id}(&x) * 3 + digest${id}(&y) + ${cast}(${sum})); return r; }`;
  const caller = (mut: string, target: string) =>
    `{ ${mut}${S} a; ${mut}${S} b; make${id}(&a, 1); make${id}(&b, 50); ` +
    `${mut}${S} r = ${target}(${args}); return digest${id}(&r) + digest${id}(&a); }`;
  const scalarSum = values.reduce((total, value, index) => total + value * (index + 1), 0);
  const seed = digest(fields, 1) * 3 + digest(fields, 50) + scalarSum;
  const result = digest(fields, seed) + digest(fields, 1);
  return {
    c: `${S} inC${name}${callee('', '(int)')}\nint fromC${name}(${S} (*f)(${types})) ${caller('', 'f')}\n`,
    neat: `extern(C) ${S} inC${name}(${types});
extern(C) int fromC${name}(${S} function(${types}));
${S} inNeat${name}${callee('mut ', 'cast(int) ')}
int fromNeat${name}() ${caller('mut ', `inC${name}`)}
`,
    call: `    printf("${name} %d %d\\n", fromNeat${name}(), fromC${name}(&inNeat${name}));\n`,
    line: `${name} ${result} ${result}`,
  };
}

export function signatureTable(): { neat: string; c: string; expected: string[] } {
  const all = shapes();
  // A large struct is in memory wherever it stands, so two places are enough for it.
  const rows = all.flatMap((fields, id) =>
    pressures
      .filter((_, index) => structSize(fields) <= 16 || index % 4 === 0)
      .map((pressure) => row(fields, id, pressure)),
  );
  const side = (isC: boolean) =>
    all.map((fields, id) => helpers(fields, id, isC)).join('') +
    rows.map(({ c, neat }) => (isC ? c : neat)).join('');
  const main = `void main() {\n${rows.map(({ call }) => call).join('')}}\n`;
  return {
    neat: `module table;\nextern(C) int printf(char*, ...);\n${side(false)}${main}`,
    c: side(true),
    expected: rows.map(({ line }) => line),
  };
}
