import fc from 'fast-check';
import t from 'tap';
import { parseHeader } from '../c/header.ts';
import { compareWithCompiler, preprocess } from './oracle.ts';

t.setTimeout(600_000);

const includes = (names: string) =>
  names
    .split(' ')
    .map((name) => `#include <${name}>\n`)
    .join('');

const portable = 'stdio.h stdlib.h math.h time.h pthread.h stdint.h limits.h signal.h sys/stat.h';
const realHeaders = [
  ['linux', includes(`${portable} zlib.h sqlite3.h`)],
  [
    'linux',
    `#define _GNU_SOURCE\n${includes(`${portable} netinet/ip.h netinet/tcp.h sys/epoll.h sys/ioctl.h dirent.h regex.h elf.h`)}`,
  ],
  ['windows', includes(portable)],
  ['windows', includes('windows.h')],
] as const;

for (const [system, source] of realHeaders) {
  t.test(`${system}: ${source.match(/\w+\.h/g)?.join(' ')}`, async (t) => {
    const { records, fields, constants, disagreements } = compareWithCompiler(system, source);
    t.comment(`${records} records, ${fields} fields, ${constants} constants`);
    t.same(disagreements, []);
    t.ok(records > 20 && fields > 100 && constants > 300, 'the header was read');

    const text = preprocess(system, source);
    const { tags } = parseHeader(text, system);
    const defined = text.replace(/^#.*/gm, '').matchAll(/\b(?:struct|union) (\w+)\s*\{/g);
    const lost = Array.from(defined, (match) => match[1]).filter((tag) => {
      const type = tags.get(tag);
      return type?.kind === 'record' && type.record.body === undefined;
    });
    t.same(lost, [], 'every record with a body has a layout');
  });
}

const integers = [
  ['char', 8],
  ['unsigned short', 16],
  ['int', 32],
  ['unsigned', 32],
  ['long long', 64],
] as const;

const rarely = (text: string) => fc.constantFrom('', '', '', '', '', text);

const member = fc.oneof(
  fc
    .tuple(fc.constantFrom(...integers), fc.nat(64), fc.nat(5))
    .map(([[type, bits], width, choice]) => {
      if (choice === 0) return `${type} : ${width % 2 === 0 ? 0 : width % bits};`;
      return `${type} NAME : ${(width % bits) + 1};`;
    }),
  fc
    .tuple(
      fc.constantFrom('char', 'short', 'long', 'double', 'long double', 'void *', '_Bool', 'float'),
      rarely('[3]'),
      rarely(' __attribute__((aligned(8)))'),
      rarely(' __attribute__((packed))'),
    )
    .map(([type, ...rest]) => `${type} NAME${rest.join('')};`),
  fc.constantFrom('union { int NAME; char NAME[5]; };', 'struct { char NAME; short NAME : 3; };'),
);

const record = fc.tuple(
  fc.constantFrom('struct', 'struct', 'struct', 'union'),
  fc.array(member, { minLength: 1, maxLength: 7 }),
  rarely('__attribute__((packed))'),
  fc.constantFrom('', '', '', '1', '2', '4'),
);

for (const system of ['linux', 'windows'] as const) {
  t.test(`${system}: generated records with bit-fields, packing and alignment`, async (t) => {
    let names = 0;
    const records = fc.sample(record, { seed: 1, numRuns: 1500 });
    const source = records
      .map(([keyword, members, packed, limit], index) => {
        const body = members.join(' ').replaceAll('NAME', () => `f${names++}`);
        return `#pragma pack(${limit})\n${keyword} r${index} { ${body} } ${packed};\n`;
      })
      .join('');
    const comparison = compareWithCompiler(system, source);
    t.equal(comparison.records, records.length);
    t.same(comparison.disagreements, []);
  });
}
