// C types as Neat types.

import type { Expression, Field, Struct, Union } from '../../syntax/tree.ts';
import { holdsOpaque, layoutOf } from './layout.ts';
import type { CRecord, CType, FunctionType, Layout, PlacedField } from './model.ts';
import type { Nodes } from './nodes.ts';
import type { Scope } from './scope.ts';

const integerNames: Readonly<Record<number, string>> = {
  1: 'char',
  2: 'short',
  4: 'int',
  8: 'long',
};

/** Whether Neat can pass and return every type in the signature as C does. */
export function isCallable({ result, parameters }: FunctionType): boolean {
  if (result.kind === 'array' || result.kind === 'function' || holdsOpaque(result)) return false;
  return parameters.every(({ type }) => type.kind !== 'void' && !holdsOpaque(type));
}

export function neatType(scope: Scope, type: CType): Expression {
  const { nodes } = scope;
  const { typedef } = type;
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
  return { kind: 'functionType', flavour: 'function', result, parameters, span: nodes.span };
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

function recordType(scope: Scope, record: CRecord): Expression {
  // A record that only a signature or a cast mentions has no name of any kind.
  record.identity ??= `untagged ${scope.linker.prefix}_${scope.nextNumber()}`;
  const cTag = record.identity;
  return scope.hidden(`record ${cTag}`, (): Struct | Union => {
    const { body } = record;
    const declared = { ...scope.nodes.declared(cTag.replace(/^\w+ /, '')), cTag };
    if (body === undefined) return { kind: 'struct', ...declared, entries: [] };
    const layout = { size: body.size, align: body.align, bitFieldBytes: body.bitFieldBytes };
    const fields = body.fields.map((placed) => neatField(scope, placed));
    if (record.isUnion) return { kind: 'union', ...declared, layout, fields };
    return { kind: 'struct', ...declared, layout, entries: fields };
  });
}

function field(nodes: Nodes, name: string, type: Expression, offset: number): Field {
  const plain = { mutable: false, defaultValue: undefined };
  return { kind: 'field', ...nodes.declared(name), ...plain, type, offset };
}

function neatField(scope: Scope, { name, type, bitOffset, width }: PlacedField): Field {
  const isFlexible = type.kind === 'array' && type.length === undefined;
  const neat = isFlexible ? vectorType(scope, type.element, 0) : neatType(scope, type);
  const whole = field(scope.nodes, name, neat, Math.floor(bitOffset / 8));
  if (width === undefined && type.kind !== 'bool') return whole;
  const signed = type.kind === 'integer' && type.signed;
  return { ...whole, bits: { bitOffset: bitOffset % 8, width: width ?? 8, signed } };
}
