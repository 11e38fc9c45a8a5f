/**
 * Random C functions, as a header, a C file and a Neat program. Each is called directly, through a
 * pointer or with variadic arguments, and C calls a Neat function of the same type. Whoever receives
 * a value checks it. The program prints the signatures that went wrong, then how many it tried.
 */
import { Random } from '../../../harness/generate/random.ts';
import { type Leaf, type RandomRecord, randomLeaf, randomRecord, scalars } from './random-types.ts';

/** A parameter or a result, in both languages. */
interface Passed {
  readonly c: string;
  readonly neat: string;
  /** The type that `va_arg` reads. */
  readonly promoted: string;
  readonly cValue: string;
  readonly neatValue: string;
  readonly needsGcc: boolean;
  checkInC(value: string): string;
  checkInNeat(value: string): string;
}

function cValue({ type, value }: Leaf): string {
  return type.kind === 'float' ? `${Number(value) / 4}` : `(${type.c}) ${value}LL`;
}

function neatValue({ type, value }: Leaf): string {
  if (type.kind === 'bool') return `${value === 1n}`;
  return `cast(${type.neat}) (${type.kind === 'float' ? (Number(value) / 4).toFixed(2) : value})`;
}

/** The value is widened before it is compared, which shows how the caller has extended it. */
function checkInC({ type, value, path }: Leaf, base: string): string {
  return `expect((long long) (${base}${path}${type.kind === 'float' ? ' * 4' : ''}), ${value}LL);`;
}

function checkInNeat({ type, value, path }: Leaf, base: string): string {
  const number = `cast(long) (${base}${path}${type.kind === 'float' ? ' * 4' : ''})`;
  if (type.kind !== 'integer' || type.bits === 64) return `expect(${number}, ${value});`;
  return `expect(${number} & ${2 ** type.bits - 1}, ${BigInt.asUintN(type.bits, value)});`;
}

function passedScalar(leaf: Leaf): Passed {
  const { type, value } = leaf;
  const isNarrow = type.kind !== 'float' && type.bits < 32;
  // A narrow value is computed, so that the rest of its register holds other bits.
  const computed =
    type.kind === 'bool'
      ? `(noise == ${value ? 0x5a5a0000 : 1})`
      : `(${type.c}) (noise + ${value})`;
  return {
    c: type.c,
    neat: type.neat,
    promoted: isNarrow ? 'int' : type.kind === 'float' ? 'double' : type.c,
    cValue: isNarrow ? computed : cValue(leaf),
    neatValue: neatValue(leaf),
    needsGcc: false,
    checkInC: (base) => checkInC(leaf, base),
    checkInNeat: (base) => checkInNeat(leaf, base),
  };
}

function passedRecord({ name, needsGcc }: RandomRecord): Passed {
  return {
    c: name,
    neat: name,
    promoted: name,
    cValue: `${name}_value`,
    neatValue: `${name}Value()`,
    needsGcc,
    checkInC: (value) => `${name}_check(&${value});`,
    checkInNeat: (value) => `${name}Check(${value});`,
  };
}

interface Texts {
  readonly header: string;
  readonly c: string;
  readonly neat: string;
}

function recordTexts({ name, definition, leaves }: RandomRecord): Texts {
  const each = (text: (leaf: Leaf) => string) => leaves.map(text).join(' ');
  return {
    header: definition,
    c: `${name} ${name}_value = { ${each((leaf) => `${leaf.path} = ${cValue(leaf)},`)} };
__attribute__((noinline)) void ${name}_check(${name} *v) { ${each((leaf) => checkInC(leaf, '(*v)'))} }`,
    neat: `${name} ${name}Value() { mut ${name} v; ${each((leaf) => `v${leaf.path} = ${neatValue(leaf)};`)} return v; }
void ${name}Check(${name} v) { ${each((leaf) => checkInNeat(leaf, 'v'))} }`,
  };
}

function signatureTexts(
  random: Random,
  id: number,
  result: Passed,
  params: readonly Passed[],
): Texts {
  const list = (text: (param: Passed, name: string) => string, separator = ', ') =>
    params.map((param, index) => text(param, `p${index}`)).join(separator);
  const manner = random.pick(['direct', 'direct', 'pointer', 'variadic']);
  const types = list(({ c }) => c);
  const head = `${result.c} take${id}(${manner === 'variadic' ? 'int first, ...' : list(({ c }, name) => `${c} ${name}`)})`;
  const fetched = `va_list rest; va_start(rest, first); ${list(({ c, promoted }, name) => `${c} ${name} = va_arg(rest, ${promoted});`, ' ')}`;
  const give = `void give${id}(${result.c} (*callback)(${types}))`;
  const pointer = `${result.c} (*pointer${id})(${types})`;
  const args = list((param) => param.neatValue);
  const callee = manner === 'pointer' ? `pointer${id}` : `take${id}`;
  const shown = `${result.c} (${types}), ${manner}`;
  const needsGcc = [result, ...params].some((passed) => passed.needsGcc);
  return {
    header: `${head};\n${give};${manner === 'pointer' ? `\nextern ${pointer};` : ''}`,
    c: `${head} { ${manner === 'variadic' ? fetched : ''} ${list((param, name) => param.checkInC(name), ' ')} return ${result.cValue}; }
${give} { ${result.c} got = callback(${list((param) => param.cValue)}); ${result.checkInC('got')} }
${manner === 'pointer' ? `${pointer} = take${id};` : ''}`,
    neat: `${result.neat} answer${id}(${list(({ neat }, name) => `${neat} ${name}`)}) {
    ${list((param, name) => param.checkInNeat(name), ' ')}
    return ${result.neatValue};
}
void try${id}() {
    ${needsGcc ? 'if (!by_gcc) return;' : ''}
    auto got = ${callee}(${manner === 'variadic' ? '0, ' : ''}${args});
    ${result.checkInNeat('got')}
    if (went_wrong) print("${id} to C: ${shown}");
    give${id}(&answer${id});
    if (went_wrong) print("${id} from C: ${shown}");
    tried += 1;
}`,
  };
}

const common: Texts = {
  header:
    'extern int by_gcc, tried;\nvoid expect(long long got, long long wanted);\nint went_wrong(void);',
  c: `#include <stdarg.h>
#include "random.h"
#ifdef __clang__
int by_gcc = 0;
#else
int by_gcc = 1;
#endif
int tried;
static volatile int noise = 0x5a5a0000, faults;
__attribute__((noinline)) void expect(long long got, long long wanted) { faults += got != wanted; }
int went_wrong(void) { int count = faults; faults = 0; return count; }`,
  neat: 'module random;\nmacro import std.macro.cimport;\nimport c_header("random.h");',
};

/** `count` signatures that GCC and clang agree on, and among them some more that only GCC is asked about. */
export function randomSignatures(seed: number, count: number): Texts & { total: number } {
  const random = new Random(seed);
  const records: RandomRecord[] = [];
  while (records.length < 10 + count / 3) records.push(randomRecord(random, records));
  const passed = (recordShare: number) =>
    random.chance(recordShare)
      ? passedRecord(random.pick(records))
      : passedScalar(randomLeaf(random, random.pick(scalars)));
  const signatures: Texts[] = [];
  for (let portable = 0; portable < count; ) {
    // Long lists run out of registers of one kind or both.
    const most = random.pick([3, 6, 16]);
    const result = passed(60);
    const params = random.several(1, most, () => passed(most > 6 ? 20 : 50));
    if (![result, ...params].some(({ needsGcc }) => needsGcc)) portable++;
    signatures.push(signatureTexts(random, signatures.length, result, params));
  }
  const parts = [common, ...records.map(recordTexts), ...signatures];
  const joined = (language: keyof Texts) => `${parts.map((part) => part[language]).join('\n')}\n`;
  const calls = signatures.map((_, id) => `    try${id}();\n`).join('');
  const main = `void main() {\n${calls}    print("$tried tried");\n}\n`;
  return {
    header: joined('header'),
    c: joined('c'),
    neat: joined('neat') + main,
    total: signatures.length,
  };
}
