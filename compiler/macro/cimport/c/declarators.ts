// C declarators: the pointers, brackets and parameter lists around a declared name.

import { type Attributes, readAttributes, resized } from './attributes.ts';
import { parseInteger } from './expressions.ts';
import { arrayOf } from './layout.ts';
import { type CType, type FunctionType, giveUp } from './model.ts';
import type { Reader } from './reader.ts';
import { parseSpecifiers, qualifiers, type Specifiers, startsSpecifiers } from './specifiers.ts';
import { decayed } from './typing.ts';

export interface Declarator {
  readonly name: string | undefined;
  readonly type: CType;
  readonly attributes: Attributes;
}

/** Makes a type of the one that stands further out in the declaration. */
type Derivation = (type: CType) => CType;

const mostDerivations = 100;

export function atTypeName(reader: Reader, ahead = 0): boolean {
  return startsSpecifiers(reader.header, reader.peek(ahead));
}

// type-name = specifiers declarator, without a name
export function parseTypeName(reader: Reader): CType {
  const { name, type } = reader.nested(() => parseDeclarator(reader, parseSpecifiers(reader)));
  return name === undefined ? type : giveUp();
}

/** The length of an array that is a parameter is not evaluated: it may name another parameter. */
export function parseDeclarator(
  reader: Reader,
  specifiers: Specifiers,
  isParameter = false,
): Declarator {
  const attributes = { ...specifiers.attributes };
  const { name, derivations } = parseDerivations(reader, attributes, isParameter);
  if (derivations.length > mostDerivations) giveUp();
  const base = resized(specifiers.type, attributes);
  return { name, type: derivations.reduce((type, derive) => derive(type), base), attributes };
}

const pointerTo: Derivation = (target) => ({ kind: 'pointer', target });

// declarator = {"*" | qualifier} [identifier | "(" declarator ")"] {array | parameters}
function parseDerivations(
  reader: Reader,
  attributes: Attributes,
  isParameter: boolean,
): { name: string | undefined; derivations: Derivation[] } {
  const pointers: Derivation[] = [];
  for (;;) {
    if (reader.accept('*')) pointers.push(pointerTo);
    else if (qualifiers.has(reader.peek()) || reader.peek() === '_Atomic') reader.position++;
    else if (!readAttributes(reader, attributes)) break;
  }
  let inner = { name: reader.acceptIdentifier(), derivations: [] as Derivation[] };
  if (inner.name === undefined && atNestedDeclarator(reader)) {
    reader.position++;
    inner = reader.nested(() => parseDerivations(reader, attributes, isParameter));
    reader.expect(')');
  }
  const suffixes: Derivation[] = [];
  for (;;) {
    if (reader.peek() === '(') {
      const signature = reader.nested(() => parseParameters(reader));
      suffixes.push((result) => ({ kind: 'function', result, ...signature }));
    } else if (reader.peek() === '[' && reader.peek(1) !== '[') {
      const decays = isParameter && suffixes.length === 0 && inner.derivations.length === 0;
      suffixes.push(parseArraySuffix(reader, decays));
    } else if (!readAttributes(reader, attributes)) break;
  }
  return { name: inner.name, derivations: pointers.concat(suffixes.reverse(), inner.derivations) };
}

/** Tells `int (*f)` from `int (int)`, where the parenthesis is a list of parameters. */
function atNestedDeclarator(reader: Reader): boolean {
  if (reader.peek() !== '(') return false;
  const { position } = reader;
  reader.position++;
  while (reader.accept('__attribute__')) reader.skip();
  const isNested = reader.peek() !== ')' && reader.peek() !== '...' && !atTypeName(reader);
  const isConvention = reader.peek(1) === '*' && /^__(cdecl|stdcall)$/.test(reader.peek());
  reader.position = position;
  return isNested || isConvention;
}

// array = "[" [constant] "]"
function parseArraySuffix(reader: Reader, decays: boolean): Derivation {
  if (decays) {
    reader.skip();
    return pointerTo;
  }
  reader.expect('[');
  const length = reader.peek() === ']' ? undefined : parseInteger(reader);
  reader.expect(']');
  return (element) => arrayOf(element, length);
}

// parameters = "(" ["void" | parameter {"," parameter} ["," "..."]] ")"
function parseParameters(reader: Reader): Pick<FunctionType, 'parameters' | 'variadic'> {
  const parameters: FunctionType['parameters'][number][] = [];
  let variadic = false;
  reader.expect('(');
  while (!reader.accept(')')) {
    if (parameters.length > 0) reader.expect(',');
    variadic = reader.accept('...');
    if (variadic) continue;
    const { name, type } = parseDeclarator(reader, parseSpecifiers(reader), true);
    parameters.push({ name, type: decayed(type) });
  }
  const isEmpty = parameters.length === 1 && parameters[0].type.kind === 'void';
  return { parameters: isEmpty ? [] : parameters, variadic };
}
