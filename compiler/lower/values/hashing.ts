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
function bitsOf(emitter: Emitter, value: Value): ir.Value {
  const [part] = value.parts;
  if (part.type === 'ptr')
    return emitter.convert('ptrtoint', objectOrNull(emitter, value.type, part), 'i64');
  if (!ir.isFloat(part.type)) return emitter.convert('zext', part, 'i64');
  return emitter.convert(
    'zext',
    emitter.convert('bitcast', part, part.type === 'f32' ? 'i32' : 'i64'),
    'i64',
  );
}

function foldHalves(emitter: Emitter, bits: ir.Value): ir.Value {
  return emitter.binary('xor', bits, emitter.binary('lshr', bits, word(32)));
}

/** The two zeros are equal, so they must hash alike. Adding a positive one makes it the only one. */
function withoutNegativeZero(emitter: Emitter, value: Value): Value {
  if (value.type.kind !== 'float') return value;
  const [part] = value.parts;
  return makeValue(value.type, [emitter.binary('fadd', part, ir.zero(part.type))]);
}

/** Folds `step` over the elements or fields of a value. */
function foldItems(
  emitter: Emitter,
  value: Value,
  initial: ir.Value,
  step: (state: ir.Value, item: Value) => ir.Value,
): ir.Value {
  const { type, parts } = value;
  if (type.kind === 'array') {
    return emitter.fold(parts[0], [initial], (index, [state]) => [
      step(state, peek(emitter, elementAt(emitter, type.element, parts[1], index, 'element'))),
    ])[0];
  }
  if (type.kind === 'vector') {
    return emitter.fold(word(type.length), [initial], (index, [state]) => [
      step(state, laneOf(emitter, value, index)),
    ])[0];
  }
  return fieldsOf(type).reduce(
    (state, _, i) => step(state, peek(emitter, fieldOf(value, i))),
    initial,
  );
}

function absolute(emitter: Emitter, value: ir.Value): ir.Value {
  return emitter.select(
    emitter.compare('slt', value, int(0)),
    emitter.binary('sub', int(0), value),
    value,
  );
}

export function languageHash(emitter: Emitter, value: Value): ir.Value {
  const { type } = value;
  if (type.kind === 'macro')
    return languageHash(emitter, makeValue(type.representation, value.parts));
  if (type.kind === 'array' && type.element.kind === 'integer' && type.element.name === 'char') {
    return emitter.runtime('neat_language_hash', value.parts.slice(0, 2), 'i32');
  }
  if (!isComposite(type)) {
    if (value.parts.length === 0) return int(0);
    const bits = bitsOf(emitter, withoutNegativeZero(emitter, value));
    const folded = emitter.convert('trunc', foldHalves(emitter, bits), 'i32');
    return absolute(emitter, emitter.binary('mul', folded, int(2654435761)));
  }
  const described = { ...routineFor('hash', type, partTypes(type)), results: ['i32'] } as const;
  const name = routine(emitter.lowering, described, (inner, parts) => {
    const whole = makeValue(type, parts, 'stable');
    if (type.kind === 'sum') {
      const hashMember = (member: Value, index: number): void =>
        inner.return([inner.binary('xor', languageHash(inner, member), int(index))]);
      forMember(inner, whole, () => true, hashMember);
      return [int(0)];
    }
    const mixed = foldItems(inner, whole, int(0x811c9dc5), (state, item) =>
      inner.binary('mul', inner.binary('xor', state, languageHash(inner, item)), int(0x01000193)),
    );
    return [absolute(inner, mixed)];
  });
  return emitter.call(name, value.parts, ['i32'])[0];
}

/** Multiplying by 2^64 divided by the golden ratio spreads every input bit into the high bits. */
function mix(emitter: Emitter, state: ir.Value, bits: ir.Value): ir.Value {
  const folded =
    state.kind === 'int'
      ? state
      : emitter.binary('xor', state, emitter.binary('lshr', state, word(29)));
  return emitter.binary('mul', emitter.binary('xor', folded, bits), word(0x9e3779b97f4a7c15n));
}

function mixValue(emitter: Emitter, state: ir.Value, value: Value): ir.Value {
  const { type, parts } = value;
  if (type.kind === 'macro') return mixValue(emitter, state, makeValue(type.representation, parts));
  if (type.kind === 'array' && comparesByBytes(type.element)) {
    const size = emitter.binary('mul', parts[0], word(sizeOf(type.element)));
    return emitter.runtime('neat_hash_bytes', [state, parts[1], size], 'i64');
  }
  if (type.kind === 'union') {
    return emitter.runtime('neat_hash_bytes', [state, parts[0], word(sizeOf(type))], 'i64');
  }
  if (!isComposite(type)) {
    if (parts.length === 0) return state;
    const bits = bitsOf(emitter, withoutNegativeZero(emitter, value));
    // A product's middle bits make the tag, and miss those of the input that lie above them.
    return mix(emitter, state, sizeOf(type) > 4 ? foldHalves(emitter, bits) : bits);
  }
  const described = {
    ...routineFor('mix', type, ['i64', ...partTypes(type)]),
    results: ['i64'],
    attributes: { inline: 'hint' },
  } as const;
  const name = routine(emitter.lowering, described, (inner, [start, ...rest]) => {
    const whole = makeValue(type, rest, 'stable');
    if (type.kind !== 'sum') {
      const seed = type.kind === 'array' ? mix(inner, start, rest[0]) : start;
      return [foldItems(inner, whole, seed, (before, item) => mixValue(inner, before, item))];
    }
    const tagged = mix(inner, start, inner.convert('zext', tagOf(inner, whole), 'i64'));
    const mixMember = (member: Value): void => inner.return([mixValue(inner, tagged, member)]);
    forMember(inner, whole, (member) => sizeOf(member) > 0, mixMember);
    return [tagged];
  });
  return emitter.call(name, [state, ...parts], ['i64'])[0];
}

/** A word below 2^32. */
export function lookupHash(emitter: Emitter, value: Value): ir.Value {
  return emitter.binary('lshr', mixValue(emitter, word(0), value), word(32));
}
