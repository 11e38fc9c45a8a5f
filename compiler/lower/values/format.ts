// A format string is one call of `neat_format`, which allocates once. Its first argument is a
// program of one letter for each part; runtime/core/format.c lists the letters.

import type { EnumType } from '../../check/typed/declarations.ts';
import type { ExprOf } from '../../check/typed/tree.ts';
import { doubleType, longType, stringType } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import type { Span } from '../../source/file.ts';
import { hasEffects } from '../analysis/behaviours.ts';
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
function enumName(
  emitter: Emitter,
  type: EnumType,
  value: ir.Value,
  span: Span,
): readonly ir.Value[] {
  const described = {
    ...routineFor('name', type, ['i32', 'ptr', 'i64']),
    results: ['i64', 'ptr'],
  } as const;
  const name = routine(emitter.lowering, described, (inner, [number, ...site]) => {
    const known = inner.compare('ult', number, ir.int('i32', type.entries.length));
    inner.require(known, () =>
      inner.abort('neat_fail_enum', [number, inner.lowering.text(type.name), ...site]),
    );
    if (type.entries.length === 0) return [word(0), ir.nullPointer];
    const names = (): ir.Datum[] =>
      type.entries
        .map(utf8Bytes)
        .flatMap((entry) => [word(entry.length), inner.lowering.bytes(entry)]);
    const table = inner.lowering.table('names', type, described.label, names);
    const entry = inner.element(table, inner.convert('zext', number, 'i64'), 16, true);
    return [inner.load('i64', entry), inner.load('ptr', entry, 8)];
  });
  return emitter.call(name, [value, ...siteOf(emitter, span)], ['i64', 'ptr']);
}

function pieceOf(emitter: Emitter, value: Value, span: Span): Piece | undefined {
  const { type, parts } = value;
  const asLong = (): readonly ir.Value[] => convertNumeric(emitter, value, longType).parts;
  switch (type.kind) {
    case 'array':
      if (type.element !== stringType.element) return undefined;
      return { program: 's', args: parts.slice(0, 2) };
    case 'integer':
      return { program: type.name === 'char' ? 'c' : 'd', args: asLong() };
    case 'bool':
      return { program: 'b', args: asLong() };
    case 'float':
      return { program: 'f', args: convertNumeric(emitter, value, doubleType).parts };
    case 'enum':
      return { program: 's', args: enumName(emitter, type, parts[0], span) };
    case 'pointer':
      return { program: 'p', args: parts };
    case 'null':
      return literalPiece('null');
    default:
      return undefined;
  }
}

function callFormat(emitter: Emitter, pieces: readonly Piece[]): ir.Value {
  const program = emitter.lowering.bytes(pieces.map((piece) => piece.program).join(''));
  const args: ir.Value[] = [program];
  for (const piece of pieces) args.push(...piece.args);
  const parameters = args.map(({ type }) => ir.cScalar(type));
  const signature = { parameters, result: ir.cScalar('ptr'), fixed: 1 };
  return emitter.callC('neat_format', signature, args, { freshResult: true })[0];
}

export function lowerFormat(emitter: FunctionEmitter, node: ExprOf<'format'>): Value {
  return emitter.enclosed(() => {
    const pieces = node.parts.map((part, index) => {
      if (part.kind === 'string') return literalPiece(part.bytes);
      let value = protect(emitter, emitter.evaluate(part), emitter.during(node.parts, index + 1));
      const { type } = value;
      if (type.kind === 'array' && type.mutable && node.parts.slice(index + 1).some(hasEffects)) {
        value = keep(emitter, duplicate(emitter, type, value));
      }
      const piece = pieceOf(emitter, value, part.span);
      if (!piece) throw new Error(`a value of kind ${type.kind} cannot be formatted`);
      return piece;
    });
    return wholeBlock(emitter, node.type, callFormat(emitter, pieces));
  });
}

/** The block of a string that shows `value` in a failure report, or null if there is none. */
export function describeValue(emitter: Emitter, value: Value, span: Span): ir.Value {
  const piece = pieceOf(emitter, makeValue(value.type, value.parts), span);
  if (!piece) return ir.nullPointer;
  const quote = value.type.kind === 'array' ? [literalPiece('"')] : [];
  return callFormat(emitter, [...quote, piece, ...quote]);
}
