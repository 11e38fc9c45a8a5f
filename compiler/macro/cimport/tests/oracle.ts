// Asks the real C compiler whether it agrees with what the importer made of a header.

import { execFileSync } from 'node:child_process';
import { noSpan } from '../../../source/file.ts';
import { parseHeader } from '../c/header.ts';
import { layoutOf } from '../c/layout.ts';
import type { CType, Header, System } from '../c/model.ts';
import { contentsOf } from '../contents.ts';
import { Nodes } from '../nodes.ts';
import { Scope } from '../scope.ts';

const compilers = { linux: 'gcc', windows: 'x86_64-w64-mingw32-gcc' };

export function runCompiler(system: System, args: string[], input: string): string {
  const options = { input, encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' } as const;
  return execFileSync(compilers[system], [...args, '-w', '-x', 'c', '-'], options);
}

export function preprocess(system: System, source: string): string {
  return runCompiler(system, ['-dD', '-E'], source);
}

export function lookupIn(header: Header, linked: string[] = []) {
  const linker = {
    prefix: 'neat_c',
    add: (code: string) => void linked.push(code),
    complaints: () => '',
  };
  const { lookup } = contentsOf(new Scope(header, new Nodes(noSpan), linker));
  return (name: string) => lookup?.(name);
}

export interface Comparison {
  readonly records: number;
  readonly fields: number;
  readonly constants: number;
  readonly disagreements: string[];
}

/** Compares each record's size, alignment and fields, and the value of each integer constant. */
export function compareWithCompiler(system: System, source: string): Comparison {
  const text = preprocess(system, source);
  const header = parseHeader(text, system);
  /** C declarators with their initializers, and the bytes that each should come to. */
  const probes: { what: string; definition: (name: string) => string; bytes: bigint }[] = [];
  const number = (what: string, value: number | bigint) => {
    const definition = (name: string) => `long long ${name} = ${what};`;
    probes.push({ what, definition, bytes: BigInt.asUintN(64, BigInt(value)) });
  };

  const lookup = lookupIn(header);
  const withdrawn = new Set(Array.from(text.matchAll(/^#undef (\w+)/gm), (match) => match[1]));
  for (const name of new Set([...header.defines.keys(), ...header.entities.keys()])) {
    const alias = withdrawn.has(name) ? undefined : lookup(name);
    if (alias?.kind !== 'alias' || alias.target.kind !== 'integer') continue;
    const isNarrowed = header.entities.get(name)?.kind === 'enumerator' && alias.target.value < 0n;
    number(
      isNarrowed && alias.target.value >= -(2n ** 31n) ? `(int) ${name}` : name,
      alias.target.value,
    );
  }
  const constants = probes.length;

  const records = [...namedRecords(header)];
  let fields = 0;
  for (const [spelling, type] of records) {
    if (type.kind !== 'record' || type.record.body === undefined) continue;
    number(`sizeof(${spelling})`, layoutOf(type).size);
    number(`__alignof__(${spelling})`, layoutOf(type).align);
    for (const { name, bitOffset, width } of type.record.body.fields) {
      fields++;
      if (width === undefined) number(`__builtin_offsetof(${spelling}, ${name})`, bitOffset / 8);
      else {
        const definition = (probe: string) => `${spelling} ${probe} = { .${name} = -1 };`;
        const bytes = ((1n << BigInt(width)) - 1n) << BigInt(bitOffset);
        probes.push({ what: `bits of ${spelling}.${name}`, definition, bytes });
      }
    }
  }

  // The names of fields and types are meant literally, so the macros go before they are used.
  const lines = probes.map(({ definition }, index) => definition(`neat_probe${index}`));
  const undefines = [...header.defines.keys()].map((name) => `#undef ${name}`);
  const program = [source, ...lines.slice(0, constants), ...undefines, ...lines.slice(constants)];
  const data = readData(runCompiler(system, ['-S', '-o', '-'], program.join('\n')));
  const disagreements = probes
    .map(({ what, bytes }, index) => ({ what, bytes, actual: data.get(index) }))
    .filter(({ bytes, actual }) => bytes !== actual)
    .map(({ what, bytes, actual }) => `${what}: ${bytes} here, ${actual} in C`);
  return { records: records.length, fields, constants, disagreements };
}

function* namedRecords(header: Header): Generator<[string, CType]> {
  for (const [tag, type] of header.tags) {
    if (type.kind !== 'record' || type.record.body === undefined) continue;
    yield [`${type.record.isUnion ? 'union' : 'struct'} ${tag}`, type];
  }
  for (const [name, entity] of header.entities) {
    if (entity.kind !== 'typedef' || entity.type.kind !== 'record') continue;
    if (entity.type.record.identity === `typedef ${name}`) yield [name, entity.type];
  }
}

const directiveSizes: Record<string, number> = { byte: 1, value: 2, word: 2, long: 4, quad: 8 };

/** The bytes of each probe in the assembly, as one little-endian number. */
function readData(assembly: string): Map<number, bigint> {
  const data = new Map<number, bigint>();
  for (const [, index, body] of assembly.matchAll(/^neat_probe(\d+):\n((?:\t.*\n)*)/gm)) {
    let value = 0n;
    let offset = 0;
    for (const [, directive, operand] of body.matchAll(/^\t\.(\w+)[ \t]+(-?\d+)$/gm)) {
      const size = directiveSizes[directive];
      if (size) value |= BigInt.asUintN(size * 8, BigInt(operand)) << BigInt(offset * 8);
      offset += size ?? Number(operand);
    }
    data.set(Number(index), value);
  }
  return data;
}
