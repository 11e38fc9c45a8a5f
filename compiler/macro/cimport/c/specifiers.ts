// The part of a C declaration that comes before its declarators.

import { type Attributes, noAttributes, readAttributes } from './attributes.ts';
import { atTypeName, parseTypeName } from './declarators.ts';
import { parseConditional } from './expressions.ts';
import { arrayOf, layoutOf } from './layout.ts';
import {
  type CType,
  giveUp,
  type Header,
  integerType,
  longSize,
  plainCharType,
  type System,
} from './model.ts';
import type { Reader } from './reader.ts';
import { parseEnum, parseRecord } from './records.ts';
import { typeOf } from './typing.ts';

export interface Specifiers {
  readonly type: CType;
  readonly isTypedef: boolean;
  readonly isStatic: boolean;
  readonly isThreadLocal: boolean;
  readonly isConst: boolean;
  readonly isInline: boolean;
  readonly attributes: Attributes;
}

const wordsOf = (text: string) => new Set(text.split(/\s+/));

/** Words that change nothing that a caller needs to know. */
export const qualifiers = wordsOf(`const __const __const__ volatile __volatile __volatile__
  restrict __restrict __restrict__ _Nullable _Nonnull _Null_unspecified __unaligned __cdecl
  __stdcall __fastcall extern auto register inline __inline __inline__ _Noreturn __extension__
  constexpr`);

const basicWords = wordsOf(`void char short int long float double signed __signed __signed__
  unsigned _Bool _Complex __complex__ __int128`);

const otherStarters = wordsOf(
  'struct union enum typeof __typeof __typeof__ _Atomic __attribute__ typeof_unqual __typeof_unqual__',
);

const constWords = wordsOf('const __const __const__ constexpr');
const inlineWords = wordsOf('inline __inline __inline__');
const threadWords = wordsOf('__thread _Thread_local thread_local');

function opaque(size: number, align = size): CType {
  return { kind: 'opaque', layout: { size, align } };
}

/** GCC has these built in; for other compilers, and before C23, headers define some of them. */
const builtinTypes = new Map<string, CType>([
  ['bool', { kind: 'bool' }],
  ['_Float16', opaque(2)],
  ['__bf16', opaque(2)],
  ['_Float32', { kind: 'float' }],
  ['_Float64', { kind: 'double' }],
  ['_Float32x', { kind: 'double' }],
  ['_Float64x', { kind: 'longDouble' }],
  ['_Float128', opaque(16)],
  ['__float128', opaque(16)],
  ['__int128_t', opaque(16)],
  ['__uint128_t', opaque(16)],
]);

function namedType(header: Header, name: string): CType | undefined {
  const entity = header.entities.get(name);
  if (entity?.kind === 'typedef') return { ...entity.type, typedef: name };
  if (name !== '__builtin_va_list') return builtinTypes.get(name);
  if (header.system === 'linux') return arrayOf(opaque(24, 8), 1);
  return { kind: 'pointer', target: plainCharType };
}

export function startsSpecifiers(header: Header, token: string): boolean {
  if (basicWords.has(token) || otherStarters.has(token)) return true;
  if (qualifiers.has(token)) return token !== '__extension__';
  return namedType(header, token) !== undefined;
}

// specifiers = {storage-class | qualifier | attribute | basic-word | record | enum | typeof | name}
export function parseSpecifiers(reader: Reader): Specifiers {
  const attributes = noAttributes();
  const words: string[] = [];
  let named: CType | undefined;
  let isTypedef = false;
  let isStatic = false;
  let isThreadLocal = false;
  let isConst = false;
  let isInline = false;
  for (;;) {
    const token = reader.peek();
    isStatic ||= token === 'constexpr';
    if (basicWords.has(token)) words.push(token);
    else if (token === 'typedef') isTypedef = true;
    else if (token === 'static') isStatic = true;
    else if (threadWords.has(token)) isThreadLocal = true;
    else if (constWords.has(token)) isConst = true;
    else if (inlineWords.has(token)) isInline = true;
    else if (!qualifiers.has(token) && !(token === '_Atomic' && reader.peek(1) !== '(')) {
      if (readAttributes(reader, attributes)) continue;
      // A typedef's name after another type is the name being declared.
      if (named !== undefined || words.some((word) => word !== '_Complex')) break;
      named = tryNamedType(reader);
      if (named === undefined) break;
      continue;
    }
    reader.position++;
  }
  if (named === undefined && words.length === 0)
    giveUp(`it uses \`${reader.peek()}\`, a type that is unknown or left out`);
  const real = named ?? basicType(words, reader.header.system);
  const isComplex = words.includes('_Complex') || words.includes('__complex__');
  const type = isComplex ? opaque(layoutOf(real).size * 2, layoutOf(real).align) : real;
  return { type, isTypedef, isStatic, isThreadLocal, isConst, isInline, attributes };
}

function tryNamedType(reader: Reader): CType | undefined {
  const token = reader.peek();
  if (token === 'struct' || token === 'union') return reader.nested(() => parseRecord(reader));
  if (token === 'enum') return parseEnum(reader);
  if (otherStarters.has(token)) return parseTypeOf(reader);
  const type = namedType(reader.header, token);
  if (type !== undefined) reader.position++;
  return type;
}

// typeof = ("typeof" | "_Atomic") "(" (type-name | conditional) ")"
function parseTypeOf(reader: Reader): CType {
  reader.take();
  reader.expect('(');
  const type = atTypeName(reader)
    ? parseTypeName(reader)
    : typeOf(parseConditional(reader), reader.header);
  reader.expect(')');
  return type;
}

function basicType(words: readonly string[], system: System): CType {
  const has = (word: string) => words.includes(word);
  const signed = !has('unsigned');
  if (has('void')) return { kind: 'void' };
  if (has('_Bool')) return { kind: 'bool' };
  if (has('float')) return { kind: 'float' };
  if (has('double')) return { kind: has('long') ? 'longDouble' : 'double' };
  if (has('__int128')) return opaque(16);
  if (has('char')) return words.length === 1 ? plainCharType : integerType(1, signed);
  if (has('short')) return integerType(2, signed);
  if (!has('long')) return integerType(4, signed);
  const isLongLong = words.indexOf('long') !== words.lastIndexOf('long');
  return integerType(isLongLong ? 8 : longSize(system), signed);
}
