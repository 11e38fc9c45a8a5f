// A format string is one call of `neat_format`, which allocates once. Its first argument is a
// program of one letter for each part; runtime/core/format.c lists the letters.

import type { EnumType } from '../../check/typed/declarations.ts';
import type { ExprOf } from '../../check/typed/tree.ts';
import { doubleType, longType, stringType } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import type { Span } from '../../source/file.ts';
import { hasEffects } from '../analysis/children.ts';
import { siteOf } from '../emit/checks.ts';
import { type Emitter, routine, word } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { utf8Bytes } from '../emit/lowering.ts';
import { makeValue, type Value } from '../emit/operands.ts';
import { routineFor } from '../ownership/copies.ts';
import { keep, protect } from '../ownership/ownership.ts';
import { convertNumeric } from './arithmetic.ts';
import { duplicate, wholeBlock } from './arrays.ts';

interface Piece {
  readonly program: string;
  readonly args: readonly ir.Value[];
}

const longestRun = 255;

function literalPiece(bytes: string): Piece {
  let program = '';
  for (let start = 0; start < bytes.length; start += longestRun) {
    const run = bytes.slice(start, start + longestRun);
    program += `t${String.fromCharCode(run.length)}${run}`;
  }
  return { program, args: [] };
}

/** The length and address of an entry's name. */
function enumName(f: Emitter, type: EnumType, value: ir.Value, span: Span): readonly ir.Value[] {
  const described = {
    ...routineFor('name', type, ['i32', 'ptr', 'i64']),
    results: ['i64', 'ptr'],
  } as const;
  const name = routine(f.unit, described, (g, [number, ...site]) => {
    const known = g.compare('ult', number, ir.int('i32', type.entries.length));
    g.require(known, () => g.abort('neat_fail_enum', [number, g.unit.text(type.name), ...site]));
    if (type.entries.length === 0) return [word(0), ir.nullPointer];
    const names = (): ir.Datum[] =>
      type.entries.map(utf8Bytes).flatMap((entry) => [word(entry.length), g.unit.bytes(entry)]);
    const table = g.unit.table('names', type, described.label, names);
    const entry = g.element(table, g.convert('zext', number, 'i64'), 16, true);
    return [g.load('i64', entry), g.load('ptr', entry, 8)];
  });
  return f.call(name, [value, ...siteOf(f, span)], ['i64', 'ptr']);
}

function pieceOf(f: Emitter, value: Value, span: Span): Piece | undefined {
  const { type, parts } = value;
  const asLong = (): readonly ir.Value[] => convertNumeric(f, value, longType).parts;
  switch (type.kind) {
    case 'array':
      if (type.element !== stringType.element) return undefined;
      return { program: 's', args: parts.slice(0, 2) };
    case 'integer':
      return { program: type.name === 'char' ? 'c' : 'd', args: asLong() };
    case 'bool':
      return { program: 'b', args: asLong() };
    case 'float':
      return { program: 'f', args: convertNumeric(f, value, doubleType).parts };
    case 'enum':
      return { program: 's', args: enumName(f, type, parts[0], span) };
    case 'pointer':
      return { program: 'p', args: parts };
    case 'null':
      return literalPiece('null');
    default:
      return undefined;
  }
}

function callFormat(f: Emitter, pieces: readonly Piece[]): ir.Value {
  const program = f.unit.bytes(pieces.map((piece) => piece.program).join(''));
  const args: ir.Value[] = [program];
  for (const piece of pieces) args.push(...piece.args);
  const parameters = args.map(({ type }) => ir.cScalar(type));
  const signature = { parameters, result: ir.cScalar('ptr'), fixed: 1 };
  return f.callC('neat_format', signature, args, { freshResult: true })[0];
}

export function lowerFormat(f: FunctionEmitter, node: ExprOf<'format'>): Value {
  return f.enclosed(() => {
    const pieces = node.parts.map((part, index) => {
      if (part.kind === 'string') return literalPiece(part.bytes);
      let value = protect(f, f.evaluate(part), f.during(node.parts, index + 1));
      const { type } = value;
      if (type.kind === 'array' && type.mutable && node.parts.slice(index + 1).some(hasEffects)) {
        value = keep(f, duplicate(f, type, value));
      }
      const piece = pieceOf(f, value, part.span);
      if (!piece) throw new Error(`a value of kind ${type.kind} cannot be formatted`);
      return piece;
    });
    return wholeBlock(f, node.type, callFormat(f, pieces));
  });
}

/** The block of a string that shows `value` in a failure report, or null if there is none. */
export function describeValue(f: Emitter, value: Value, span: Span): ir.Value {
  const piece = pieceOf(f, makeValue(value.type, value.parts), span);
  if (!piece) return ir.nullPointer;
  const quote = value.type.kind === 'array' ? [literalPiece('"')] : [];
  return callFormat(f, [...quote, piece, ...quote]);
}
