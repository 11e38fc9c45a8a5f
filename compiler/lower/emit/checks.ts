// Run-time checks. A debug build calls the runtime for each, which is the least code to compile.

import * as ir from '../../ir/index.ts';
import type { Span } from '../../source/file.ts';
import { type Emitter, positionOf, word } from './emitter.ts';
import { perUnit, type Unit, utf8Bytes } from './lowering.ts';

const fileNames = perUnit(() => new Map<string, ir.Value>());

function fileName(unit: Unit, path: string): ir.Value {
  const known = fileNames(unit);
  const name = known.get(path) ?? unit.text(path);
  known.set(path, name);
  return name;
}

/** The two arguments that tell the runtime where a failure is. */
export function siteOf(f: Emitter, span: Span): ir.Value[] {
  f.at(span);
  const { file, line, column } = positionOf(span);
  return [fileName(f.unit, file), word((BigInt(line) << 32n) | BigInt(column))];
}

function check(
  f: Emitter,
  name: string,
  values: readonly ir.Value[],
  span: Span,
  holds: () => ir.Value,
): void {
  const args = values.concat(siteOf(f, span));
  if (f.unit.options.optimize) f.require(holds(), () => f.abort(`neat_fail_${name}`, args));
  else f.runtime(`neat_check_${name}`, args);
}

export function checkIndex(f: Emitter, index: ir.Value, length: ir.Value, span: Span): void {
  if (!f.unit.options.boundsChecks) return;
  const known = index.kind === 'int' && length.kind === 'int';
  if (known && index.value >= 0 && index.value < length.value) return;
  check(f, 'index', [index, length], span, () => f.compare('ult', index, length));
}

export function checkSlice(
  f: Emitter,
  [from, to, length]: readonly [ir.Value, ir.Value, ir.Value],
  span: Span,
): void {
  if (!f.unit.options.boundsChecks) return;
  check(f, 'slice', [from, to, length], span, () =>
    f.binary('and', f.compare('ule', to, length), f.compare('ule', from, to)),
  );
}

export function checkNotNull(f: Emitter, pointer: ir.Value, span: Span): void {
  if (pointer.kind === 'symbol' || f.neverNull.has(pointer) || f.checked.has(pointer)) return;
  const site = siteOf(f, span);
  if (f.unit.options.optimize) f.require(f.notNull(pointer), () => f.abort('neat_fail_null', site));
  else f.runtime('neat_check_null', [pointer, ...site]);
  f.checked.add(pointer);
}

export function checkDivisor(f: Emitter, divisor: ir.Value, span: Span): void {
  if (divisor.kind === 'int' && divisor.value !== 0n) return;
  const site = siteOf(f, span);
  const nonzero = f.compare('ne', divisor, ir.zero(divisor.type));
  f.require(nonzero, () => f.abort('neat_fail_division', site));
}

/** Ends the program with `cause` and the position. */
export function failAt(f: Emitter, cause: string, span: Span): void {
  f.abort('neat_fail', [f.unit.text(cause), ...siteOf(f, span)]);
}

export function printLine(f: Emitter, text: string): void {
  const bytes = utf8Bytes(text);
  f.runtime('neat_print', [word(bytes.length), f.unit.bytes(bytes)]);
}
