// C types as Neat types.

import { typeEntity } from '../../check/core/entities.ts';
import { syntaxFor } from '../../check/core/macro-hooks.ts';
import { cBoolType } from '../../check/types/c-bool.ts';
import type { CSign, CSigns, Expression, Field, Struct, Union } from '../../syntax/tree.ts';
import { holdsOpaque, layoutOf } from './c/layout.ts';
import { memberPath } from './c/member-macros.ts';
import type { CRecord, CType, FunctionType, Layout, PlacedField, RecordBody } from './c/model.ts';
import { targetOf } from './c/typing.ts';
import type { Nodes } from './nodes.ts';
import type { Scope } from './scope.ts';

const integerNames: Readonly<Record<number, string>> = {
  1: 'char',
  2: 'short',
  4: 'int',
  8: 'long',
};

/** A larger struct is in memory whatever it holds, unless it is one wide SIMD vector. */
function isPassable(type: CType): boolean {
  const body = type.kind === 'record' ? type.record.body : undefined;
  return !holdsOpaque(type) || (body !== undefined && body.size > 16 && body.align <= 16);
}

/** Whether Neat can pass and return every type in the signature as C does. */
export function isCallable({ result, parameters }: FunctionType): boolean {
  if (result.kind === 'array' || result.kind === 'function' || !isPassable(result)) return false;
  return parameters.every(({ type }) => type.kind !== 'void' && isPassable(type));
}

export function signOf(type: CType): CSign | undefined {
  let inner = type;
  while (inner.kind === 'pointer' || inner.kind === 'array') inner = targetOf(inner);
  if (inner.kind === 'function') return signOf(inner.result);
  if (inner.kind !== 'integer') return undefined;
  if (inner.isPlainChar) return 'char';
  return inner.signed ? 'signed' : 'unsigned';
}

export function signsOf({ parameters, result }: FunctionType): CSigns {
  return { parameters: parameters.map(({ type }) => signOf(type)), result: signOf(result) };
}

export function neatType(scope: Scope, type: CType): Expression {
  const { nodes } = scope;
  const { typedef } = type;
  const described = scope.described.get(type);
  if (described) return described;
  // Going through the typedef keeps each node small, however deep the type is.
  if (typedef !== undefined && ['pointer', 'array', 'function'].includes(type.kind)) {
    const make = () => nodes.alias(typedef, neatType(scope, { ...type, typedef: undefined }));
    return scope.hidden(`typedef ${typedef}`, make);
  }
  switch (type.kind) {
    case 'integer':
      return nodes.identifier(integerNames[type.size]);
    case 'pointer':
      // A function type is itself a function pointer in Neat.
      if (type.target.kind === 'function') return neatType(scope, type.target);
      if (type.target.kind === 'bool' && !scope.described.has(type.target))
        return nodes.pointer(syntaxFor(typeEntity(cBoolType), nodes.span));
      return nodes.pointer(neatType(scope, type.target));
    case 'array': {
      if (type.length === undefined) return nodes.pointer(storedType(scope, type.element));
      return vectorType(scope, type.element, type.length);
    }
    case 'function':
      return functionPointerType(scope, type);
    case 'record':
      return recordType(scope, type.record);
    case 'longDouble':
    case 'opaque':
      return opaqueType(
        scope,
        type.kind === 'opaque' ? type.layout : layoutOf({ kind: type.kind }),
      );
    default:
      return nodes.identifier(type.kind);
  }
}

/** Neat's `bool` has four bytes, so a `_Bool` that has a place in memory is a `ubyte`. */
export function storedType(scope: Scope, type: CType): Expression {
  return type.kind === 'bool' ? scope.nodes.identifier('ubyte') : neatType(scope, type);
}

function vectorType(scope: Scope, element: CType, count: number): Expression {
  const { nodes } = scope;
  const length = nodes.integer(count);
  return { kind: 'vectorType', element: storedType(scope, element), length, span: nodes.span };
}

/** One that Neat could not call is still good as an address. */
function functionPointerType(scope: Scope, type: FunctionType): Expression {
  const { nodes } = scope;
  if (type.variadic || !isCallable(type)) return nodes.pointer(nodes.identifier('void'));
  const result = neatType(scope, type.result);
  const parameters = type.parameters.map((parameter) => neatType(scope, parameter.type));
  return {
    kind: 'functionType',
    flavour: 'function',
    result,
    parameters,
    cSigns: signsOf(type),
    span: nodes.span,
  };
}

function opaqueType(scope: Scope, layout: Layout): Expression {
  const { nodes } = scope;
  const cTag = `opaque ${layout.size} ${layout.align}`;
  return scope.hidden(cTag, () => {
    const type = vectorType(scope, { kind: 'bool' }, layout.size);
    const entries = [field(nodes, 'bytes', type, 0)];
    return { kind: 'struct', ...nodes.declared(`c_opaque${layout.size}`), entries, layout, cTag };
  });
}

/** The declaration of a tag that another header leaves without fields, if this one has them. */
export function completedRecord(scope: Scope, tag: string): Struct | Union | undefined {
  const type = scope.header.tags.get(tag);
  return type?.kind === 'record' && type.record.body
    ? recordDeclaration(scope, type.record, tag)
    : undefined;
}

function recordType(scope: Scope, record: CRecord): Expression {
  // A record that only a signature or a cast mentions has no name of any kind.
  record.identity ??= `untagged ${scope.linker.prefix}_${scope.nextNumber()}`;
  const cTag = record.identity;
  return scope.hidden(`record ${cTag}`, () => recordDeclaration(scope, record, cTag));
}

function recordDeclaration(scope: Scope, record: CRecord, cTag: string): Struct | Union {
  const { body, isUnion } = record;
  const declared = { ...scope.nodes.declared(cTag.replace(/^\w+ /, '')), cTag };
  const fields = (body?.fields ?? []).map((placed) => ({
    ...neatField(scope, placed),
    cSign: signOf(placed.type),
    isFlexible: body !== undefined && isFlexible(placed, body),
  }));
  const details = {
    ...declared,
    layout: body && { size: body.size, align: body.align, bitFieldBytes: body.bitFieldBytes },
    whyOpaque: record.failure,
    memberPath: (name: string) => memberPath(scope.header, name),
  };
  return isUnion
    ? { kind: 'union', ...details, fields }
    : { kind: 'struct', ...details, entries: fields };
}

/** Before C99 a flexible array had the length 0 or 1, and the headers of Windows still do that. */
function isFlexible({ type, bitOffset }: PlacedField, { fields }: RecordBody): boolean {
  if (type.kind !== 'array' || (type.length ?? 0) > 1) return false;
  return type.length !== 1 || fields.every((other) => other.bitOffset <= bitOffset);
}

function field(nodes: Nodes, name: string, type: Expression, offset: number): Field {
  const plain = { mutable: false, defaultValue: undefined };
  return { kind: 'field', ...nodes.declared(name), ...plain, type, offset };
}

function neatField(scope: Scope, { name, type, bitOffset, width }: PlacedField): Field {
  const lacksLength = type.kind === 'array' && type.length === undefined;
  const neat = lacksLength ? vectorType(scope, type.element, 0) : neatType(scope, type);
  const whole = field(scope.nodes, name, neat, Math.floor(bitOffset / 8));
  if (width === undefined && type.kind !== 'bool') return whole;
  const signed = type.kind === 'integer' && type.signed;
  return { ...whole, bits: { bitOffset: bitOffset % 8, width: width ?? 8, signed } };
}
