// Two hashes. `__hash` is the language's, and fixes the order of a map's keys. Its low bits are
// poor, so lookups use the other, whose values no program can see.

import type { Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { heldTypes, reaches } from '../analysis/traits.ts';
import { objectOrNull } from '../emit/class-layout.ts';
import { type Emitter, routine, word } from '../emit/emitter.ts';
import { elementAt, fieldOf, fieldsOf, forMember, peek, tagOf } from '../emit/memory.ts';
import { makeValue, type Value } from '../emit/operands.ts';
import { partTypes, sizeOf } from '../emit/shapes.ts';
import { routineFor } from '../ownership/copies.ts';
import { laneOf } from './arithmetic.ts';
import { comparesByBytes } from './equality.ts';

const int = (value: number): ir.Value => ir.int('i32', value);

function isComposite(type: Type): boolean {
  return ['array', 'vector', 'tuple', 'struct', 'sum'].includes(type.kind);
}

/** Whether Neat 0.7 takes it as a key, so that programs may depend on the order of `keys`. */
export function hasDocumentedHash(type: Type): boolean {
  const isUndocumented = (part: Type): boolean => {
    if (part.kind === 'integer' || part.kind === 'float') {
      return !['int', 'char', 'float'].includes(part.name);
    }
    return !isComposite(part) && part.kind !== 'enum' && part.kind !== 'symbol';
  };
  return !reaches([type], isUndocumented, (part) =>
    part.kind === 'vector' ? [part.element] : heldTypes(part),
  );
}

/** A scalar as 64 bits. */
function bitsOf(f: Emitter, value: Value): ir.Value {
  const [part] = value.parts;
  if (part.type === 'ptr') return f.convert('ptrtoint', objectOrNull(f, value.type, part), 'i64');
  if (!ir.isFloat(part.type)) return f.convert('zext', part, 'i64');
  return f.convert('zext', f.convert('bitcast', part, part.type === 'f32' ? 'i32' : 'i64'), 'i64');
}

/** The two zeros are equal, so they must hash alike. Adding a positive one makes it the only one. */
function withoutNegativeZero(f: Emitter, value: Value): Value {
  if (value.type.kind !== 'float') return value;
  const [part] = value.parts;
  return makeValue(value.type, [f.binary('fadd', part, ir.zero(part.type))]);
}

/** Folds `step` over the elements or fields of a value. */
function foldItems(
  f: Emitter,
  value: Value,
  initial: ir.Value,
  step: (state: ir.Value, item: Value) => ir.Value,
): ir.Value {
  const { type, parts } = value;
  if (type.kind === 'array') {
    return f.fold(parts[0], [initial], (index, [state]) => [
      step(state, peek(f, elementAt(f, type.element, parts[1], index, 'element'))),
    ])[0];
  }
  if (type.kind === 'vector') {
    return f.fold(word(type.length), [initial], (index, [state]) => [
      step(state, laneOf(f, value, index)),
    ])[0];
  }
  return fieldsOf(type).reduce((state, _, i) => step(state, peek(f, fieldOf(value, i))), initial);
}

function absolute(f: Emitter, value: ir.Value): ir.Value {
  return f.select(f.compare('slt', value, int(0)), f.binary('sub', int(0), value), value);
}

export function languageHash(f: Emitter, value: Value): ir.Value {
  const { type } = value;
  if (type.kind === 'macro') return languageHash(f, makeValue(type.representation, value.parts));
  if (type.kind === 'array' && type.element.kind === 'integer' && type.element.name === 'char') {
    return f.runtime('neat_language_hash', value.parts.slice(0, 2), 'i32');
  }
  if (!isComposite(type)) {
    if (value.parts.length === 0) return int(0);
    const bits = bitsOf(f, withoutNegativeZero(f, value));
    const folded = f.convert(
      'trunc',
      f.binary('xor', bits, f.binary('lshr', bits, word(32))),
      'i32',
    );
    return absolute(f, f.binary('mul', folded, int(2654435761)));
  }
  const described = { ...routineFor('hash', type, partTypes(type)), results: ['i32'] } as const;
  const name = routine(f.unit, described, (g, parts) => {
    const whole = makeValue(type, parts, 'stable');
    if (type.kind === 'sum') {
      const hashMember = (member: Value, index: number): void =>
        g.return([g.binary('xor', languageHash(g, member), int(index))]);
      forMember(g, whole, () => true, hashMember);
      return [int(0)];
    }
    const mixed = foldItems(g, whole, int(0x811c9dc5), (state, item) =>
      g.binary('mul', g.binary('xor', state, languageHash(g, item)), int(0x01000193)),
    );
    return [absolute(g, mixed)];
  });
  return f.call(name, value.parts, ['i32'])[0];
}

/** Multiplying by 2^64 divided by the golden ratio spreads every input bit into the high bits. */
function mix(f: Emitter, state: ir.Value, bits: ir.Value): ir.Value {
  const folded =
    state.kind === 'int' ? state : f.binary('xor', state, f.binary('lshr', state, word(29)));
  return f.binary('mul', f.binary('xor', folded, bits), word(0x9e3779b97f4a7c15n));
}

function mixValue(f: Emitter, state: ir.Value, value: Value): ir.Value {
  const { type, parts } = value;
  if (type.kind === 'macro') return mixValue(f, state, makeValue(type.representation, parts));
  if (type.kind === 'array' && comparesByBytes(type.element)) {
    const size = f.binary('mul', parts[0], word(sizeOf(type.element)));
    return f.runtime('neat_hash_bytes', [state, parts[1], size], 'i64');
  }
  if (type.kind === 'union') {
    return f.runtime('neat_hash_bytes', [state, parts[0], word(sizeOf(type))], 'i64');
  }
  if (!isComposite(type)) {
    if (parts.length === 0) return state;
    return mix(f, state, bitsOf(f, withoutNegativeZero(f, value)));
  }
  const described = {
    ...routineFor('mix', type, ['i64', ...partTypes(type)]),
    results: ['i64'],
    attributes: { inline: 'hint' },
  } as const;
  const name = routine(f.unit, described, (g, [start, ...rest]) => {
    const whole = makeValue(type, rest, 'stable');
    if (type.kind !== 'sum') {
      const seed = type.kind === 'array' ? mix(g, start, rest[0]) : start;
      return [foldItems(g, whole, seed, (before, item) => mixValue(g, before, item))];
    }
    const tagged = mix(g, start, g.convert('zext', tagOf(g, whole), 'i64'));
    const mixMember = (member: Value): void => g.return([mixValue(g, tagged, member)]);
    forMember(g, whole, (member) => sizeOf(member) > 0, mixMember);
    return [tagged];
  });
  return f.call(name, [state, ...parts], ['i64'])[0];
}

/** A hash whose upper 32 bits are the ones to use. */
export function lookupHash(f: Emitter, value: Value): ir.Value {
  return mixValue(f, word(0), value);
}
