// Run-time checks. A debug build calls the runtime for each, which is the least code to compile.

import * as ir from '../../ir/index.ts';
import type { Span } from '../../source/file.ts';
import { type Emitter, positionOf, word } from './emitter.ts';
import { type Lowering, perProgram, utf8Bytes } from './lowering.ts';

const fileNames = perProgram(() => new Map<string, ir.Value>());

function fileName(lowering: Lowering, path: string): ir.Value {
  const known = fileNames(lowering);
  const name = known.get(path) ?? lowering.text(path);
  known.set(path, name);
  return name;
}

/** The two arguments that tell the runtime where a failure is. */
export function siteOf(emitter: Emitter, span: Span): ir.Value[] {
  emitter.at(span);
  const { file, line, column } = positionOf(span);
  return [fileName(emitter.lowering, file), word((BigInt(line) << 32n) | BigInt(column))];
}

function check(
  emitter: Emitter,
  name: string,
  values: readonly ir.Value[],
  span: Span,
  holds: () => ir.Value,
): void {
  const args = values.concat(siteOf(emitter, span));
  if (emitter.lowering.options.optimize)
    emitter.require(holds(), () => emitter.abort(`neat_fail_${name}`, args));
  else emitter.runtime(`neat_check_${name}`, args);
}

export function checkIndex(emitter: Emitter, index: ir.Value, length: ir.Value, span: Span): void {
  if (!emitter.lowering.options.boundsChecks) return;
  const known = index.kind === 'int' && length.kind === 'int';
  if (known && index.value >= 0 && index.value < length.value) return;
  check(emitter, 'index', [index, length], span, () => emitter.compare('ult', index, length));
}

export function checkSlice(
  emitter: Emitter,
  [from, to, length]: readonly [ir.Value, ir.Value, ir.Value],
  span: Span,
): void {
  if (!emitter.lowering.options.boundsChecks) return;
  check(emitter, 'slice', [from, to, length], span, () =>
    emitter.binary('and', emitter.compare('ule', to, length), emitter.compare('ule', from, to)),
  );
}

export function checkNotNull(emitter: Emitter, pointer: ir.Value, span: Span): void {
  if (pointer.kind === 'symbol' || emitter.neverNull.has(pointer) || emitter.checked.has(pointer))
    return;
  const site = siteOf(emitter, span);
  if (emitter.lowering.options.optimize)
    emitter.require(emitter.notNull(pointer), () => emitter.abort('neat_fail_null', site));
  else emitter.runtime('neat_check_null', [pointer, ...site]);
  emitter.checked.add(pointer);
}

export function checkDivisor(emitter: Emitter, divisor: ir.Value, span: Span): void {
  if (divisor.kind === 'int' && divisor.value !== 0n) return;
  const site = siteOf(emitter, span);
  const nonzero = emitter.compare('ne', divisor, ir.zero(divisor.type));
  emitter.require(nonzero, () => emitter.abort('neat_fail_division', site));
}

/** Ends the program with `cause` and the position. */
export function failAt(emitter: Emitter, cause: string, span: Span): void {
  emitter.abort('neat_fail', [emitter.lowering.text(cause), ...siteOf(emitter, span)]);
}

export function printLine(emitter: Emitter, text: string): void {
  const bytes = utf8Bytes(text);
  emitter.runtime('neat_print', [word(bytes.length), emitter.lowering.bytes(bytes)]);
}
