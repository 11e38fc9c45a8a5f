// Attributes and assembler labels. Only those that change a layout, a symbol or a call are kept.

import { atTypeName, parseTypeName } from './declarators.ts';
import { parseInteger } from './expressions.ts';
import { layoutOf } from './layout.ts';
import { type CType, giveUp, integerType, type System } from './model.ts';
import type { Reader } from './reader.ts';

export interface Attributes {
  packed: boolean;
  /** 0 if there is none. */
  aligned: number;
  /** The size in bytes that `mode` or `vector_size` gives the type. */
  mode?: number;
  vectorSize?: number;
  transparent?: boolean;
  label?: string;
  /** The system whose calling convention the function asks for. */
  convention?: System;
}

export function noAttributes(): Attributes {
  return { packed: false, aligned: 0 };
}

const modeSizes = new Map(
  Object.entries({ QI: 1, byte: 1, HI: 2, SI: 4, DI: 8, word: 8, pointer: 8, TI: 16 }),
);
const greatestAlignment = 16;

/** Adds what stands at the cursor to `attributes`, and says whether there was anything. */
export function readAttributes(reader: Reader, attributes: Attributes): boolean {
  const start = reader.position;
  for (;;) {
    switch (reader.peek()) {
      case '__attribute__':
      case '__attribute':
        reader.take();
        reader.expect('(');
        reader.expect('(');
        while (!reader.accept(')')) if (!reader.accept(',')) readAttribute(reader, attributes);
        reader.expect(')');
        break;
      case '[':
        if (reader.peek(1) !== '[') return reader.position > start;
        readStandardAttributes(reader, attributes);
        break;
      case 'alignas':
      case '_Alignas':
        reader.take();
        readAlignment(reader, attributes);
        break;
      case '__asm__':
      case '__asm':
      case 'asm': {
        const from = ++reader.position;
        reader.skip();
        const strings = reader.tokens.slice(from + 1, reader.position - 1);
        attributes.label = strings.map((token) => token.slice(1, -1)).join('');
        break;
      }
      case '__declspec':
        reader.take();
        reader.skip();
        break;
      default:
        return reader.position > start;
    }
  }
}

// standard-attributes = "[" "[" {[identifier "::"] attribute | ","} "]" "]"
function readStandardAttributes(reader: Reader, attributes: Attributes): void {
  reader.position += 2;
  while (!reader.accept(']')) {
    if (reader.peek(1) === ':') reader.position += 3;
    if (!reader.accept(',')) readAttribute(reader, attributes);
  }
  reader.expect(']');
}

function readAttribute(reader: Reader, attributes: Attributes): void {
  const written = reader.take();
  const name = written.startsWith('__') ? written.slice(2, -2) : written;
  if (name === 'packed') attributes.packed = true;
  else if (name === 'transparent_union') attributes.transparent = true;
  else if (name === 'ms_abi') attributes.convention = 'windows';
  else if (name === 'sysv_abi') attributes.convention = 'linux';
  else if (name === 'aligned') readAlignment(reader, attributes);
  else if (name === 'vector_size') attributes.vectorSize = parseInteger(reader);
  else if (name === 'mode') {
    attributes.mode = modeSizes.get(reader.peek(1).replaceAll('__', '')) ?? giveUp();
  }
  if (reader.peek() === '(') reader.skip();
}

function readAlignment(reader: Reader, attributes: Attributes): void {
  let align = greatestAlignment;
  if (reader.accept('(')) {
    align = atTypeName(reader) ? layoutOf(parseTypeName(reader)).align : parseInteger(reader);
    reader.expect(')');
  }
  if (align !== 0 && !(align <= 2 ** 16 && Number.isInteger(Math.log2(align)))) giveUp();
  attributes.aligned = Math.max(attributes.aligned, align);
}

export function resized(type: CType, { mode, vectorSize }: Attributes): CType {
  const size = vectorSize ?? mode;
  if (size === undefined) return type;
  if (!(size <= 2 ** 16 && Number.isInteger(Math.log2(size)))) giveUp();
  if (vectorSize === undefined && size <= 8 && type.kind === 'integer') {
    return integerType(size, type.signed);
  }
  return { kind: 'opaque', layout: { size, align: size } };
}
