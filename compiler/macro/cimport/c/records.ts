// The bodies of C structs, unions and enums.

import { noAttributes, readAttributes } from './attributes.ts';
import { evaluate, integerConstant } from './constants.ts';
import { atTypeName, parseDeclarator } from './declarators.ts';
import { parseConditional, parseInteger } from './expressions.ts';
import { layOutRecord, type Member } from './layout.ts';
import { type CRecord, type CType, giveUp, integerType, intType, unlessSkipped } from './model.ts';
import type { Reader } from './reader.ts';
import { parseSpecifiers } from './specifiers.ts';

/** Reads a `{ }` by `rule`. If that gives up, the declaration around it is still of use. */
function parseBody<Body>(
  reader: Reader,
  rule: () => Body,
  note?: (reason: string) => void,
): Body | undefined {
  const { position } = reader;
  const body = unlessSkipped(rule, note);
  if (body === undefined) {
    reader.position = position;
    reader.skip();
  }
  return body;
}

// record = ("struct" | "union") [identifier] ["{" {members} "}"]
export function parseRecord(reader: Reader): CType {
  const { tags, system } = reader.header;
  const isUnion = reader.take() === 'union';
  const attributes = noAttributes();
  readAttributes(reader, attributes);
  const tag = reader.acceptIdentifier();
  const known = tag === undefined ? undefined : tags.get(tag);
  const type = known ?? { kind: 'record', record: { isUnion, identity: tag, body: undefined } };
  if (type.kind !== 'record') return giveUp();
  if (tag !== undefined) tags.set(tag, type);
  if (reader.peek() !== '{') return tag === undefined ? giveUp() : type;

  const note = (reason: string) => {
    type.record.failure = reason;
  };
  const members = parseBody(reader, () => parseMembers(reader), note);
  const packLimit = reader.packLimit();
  readAttributes(reader, attributes);
  if (members === undefined) return type;
  const { packed, aligned } = attributes;
  const rules = { system, isUnion, packed, aligned, packLimit };
  const body = unlessSkipped(() => layOutRecord(members, rules), note);
  type.record.body ??= body;
  if (tag !== undefined) identifyNested(type.record);
  return attributes.transparent ? transparent(type) : type;
}

/** A transparent union is passed like its first member. */
export function transparent(type: CType): CType {
  return (type.kind === 'record' && type.record.body?.fields[0]?.type) || type;
}

/** Gives the untagged record within `type`, if there is one, an identity. */
export function identify(type: CType, identity: string): void {
  let inner = type;
  // A type behind another typedef was dealt with there.
  while (inner.typedef === undefined && (inner.kind === 'pointer' || inner.kind === 'array')) {
    inner = inner.kind === 'pointer' ? inner.target : inner.element;
  }
  if (inner.kind !== 'record' || inner.record.identity !== undefined) return;
  inner.record.identity = identity;
  identifyNested(inner.record);
}

function identifyNested(record: CRecord): void {
  for (const { name, type } of record.body?.fields ?? []) {
    identify(type, `${record.identity}.${name}`);
  }
}

// members = specifiers [member {"," member}] ";"
// member = [declarator] [":" constant]
function parseMembers(reader: Reader): Member[] {
  const members: Member[] = [];
  reader.expect('{');
  while (!reader.accept('}')) {
    if (reader.peek() === '_Static_assert' || reader.peek() === 'static_assert') reader.skipTo(';');
    if (reader.accept(';')) continue;
    const specifiers = parseSpecifiers(reader);
    do {
      const { name, type, attributes } = parseDeclarator(reader, specifiers);
      const width = reader.accept(':') ? parseInteger(reader) : undefined;
      readAttributes(reader, attributes);
      if (width !== undefined && type.kind !== 'integer' && type.kind !== 'bool') giveUp();
      // Only Windows takes a record with a tag or a typedef for an anonymous member.
      const isAnonymous =
        type.kind === 'record' &&
        (type.record.identity === undefined || reader.header.system === 'windows');
      if (name === undefined && width === undefined && !isAnonymous) continue;
      members.push({ name, type, width, packed: attributes.packed, aligned: attributes.aligned });
    } while (reader.accept(','));
    if (reader.peek() !== '}') reader.expect(';');
  }
  return members;
}

// enum = "enum" [identifier] [":" specifiers] ["{" enumerators "}"]
export function parseEnum(reader: Reader): CType {
  const { tags } = reader.header;
  const attributes = noAttributes();
  reader.expect('enum');
  readAttributes(reader, attributes);
  const tag = reader.acceptIdentifier();
  // Before a number, the colon is that of an unnamed bit-field.
  const isFixed = reader.peek() === ':' && atTypeName(reader, 1) && reader.accept(':');
  const fixed = isFixed ? parseSpecifiers(reader).type : undefined;
  if (fixed && tag !== undefined) tags.set(tag, fixed);
  if (reader.peek() !== '{') return tags.get(tag ?? giveUp()) ?? intType;
  const values = parseBody(reader, () => parseEnumerators(reader)) ?? [];
  readAttributes(reader, attributes);
  if (fixed) return fixed;
  const signed = values.some((value) => value < 0n);
  const narrow = signed ? BigInt.asIntN : BigInt.asUintN;
  const size = (attributes.packed ? [1, 2, 4] : [4]).find((bytes) =>
    values.every((value) => narrow(bytes * 8, value) === value),
  );
  const type = integerType(size ?? 8, signed);
  if (tag !== undefined && !tags.has(tag)) tags.set(tag, type);
  return type;
}

// enumerators = identifier ["=" constant] {"," identifier ["=" constant]} [","]
function parseEnumerators(reader: Reader): bigint[] {
  const { header } = reader;
  const values: bigint[] = [];
  let next: bigint | undefined = 0n;
  reader.expect('{');
  while (!reader.accept('}')) {
    const name = reader.acceptIdentifier() ?? giveUp();
    readAttributes(reader, noAttributes());
    if (reader.accept('=')) {
      const { position } = reader;
      const constant = unlessSkipped(() => evaluate(parseConditional(reader), header));
      const isWhole = reader.peek() === ',' || reader.peek() === '}';
      next = constant?.kind === 'integer' && isWhole ? constant.value : undefined;
      reader.position = position;
      reader.skipTo(',', '}');
    }
    // After a value that is not understood, the members are lost only up to the next one that is.
    if (next !== undefined) {
      if (!header.entities.has(name)) {
        header.entities.set(name, { kind: 'enumerator', constant: integerConstant(next) });
      }
      values.push(next++);
    } else header.skipped.set(name, 'its value is not understood');
    if (reader.peek() !== '}') reader.expect(',');
  }
  return values;
}
