// With `-g`, each variable has stack memory in which a debugger finds it, or finds its address.

import type { Fn, Local } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import type { Type } from '../../check/typed/types.ts';
import type * as ir from '../../ir/index.ts';
import { positionAt } from '../../source/file.ts';
import { debugTypeOf } from '../emit/debug-types.ts';
import { positionOf } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import type { Lowering } from '../emit/lowering.ts';
import { addressOf } from '../emit/memory.ts';
import type { Place } from '../emit/operands.ts';
import { inMemory, partTypes, sizeOf } from '../emit/shapes.ts';

function variableOf(
  emitter: FunctionEmitter,
  local: Local,
  parameter: number | undefined,
): ir.DebugVariable | undefined {
  if (!emitter.lowering.options.debugVariables) return;
  if (local.name === '' || local.span.file.id < 0 || sizeOf(local.type) === 0) return;
  // A variable of a function further out is in scope from the first line of this one.
  const start = local.owner === emitter.fn ? local.span : emitter.fn.span;
  const { file, end } = emitter.scope.span;
  return {
    name: local.name,
    type: debugTypeOf(emitter.lowering, local.type),
    position: positionOf(start),
    lastLine: file === start.file ? positionAt(file, end).line : undefined,
    parameter,
  };
}

/** Stack memory that the debugger knows as `local`, if it should know it. */
export function debugSlot(
  emitter: FunctionEmitter,
  local: Local,
  parameter?: number,
): ir.Slot | undefined {
  const variable = variableOf(emitter, local, parameter);
  if (!variable) return;
  const { size, align } = layoutOf(local.type);
  return emitter.slot(size, align, variable);
}

/** Tells the debugger that `local` is at `place`. */
export function showAt(
  emitter: FunctionEmitter,
  local: Local,
  place: Place,
  parameter?: number,
): void {
  const variable = variableOf(emitter, local, parameter);
  if (!variable) return;
  const type = { kind: 'reference', target: variable.type } as const;
  emitter.store(emitter.slot(8, 8, { ...variable, type }), addressOf(emitter, place));
}

function partsOf(name: string, type: Type): ir.DebugParameter[] {
  if (inMemory(type)) return [{ name, part: 'address' }];
  if (type.kind === 'array') return ['length', 'ptr', 'base'].map((part) => ({ name, part }));
  const parts = partTypes(type);
  return parts.length === 1 ? [{ name }] : parts.map((_, index) => ({ name, part: `${index}` }));
}

/** What each parameter of the IR function carries. One that the source lacks has no name. */
export function describeParameters(fn: Fn, hasContext: boolean): ir.DebugParameter[] {
  const context = fn.receiver ? { name: 'this' } : { name: '', part: 'frame' };
  return [
    ...(inMemory(fn.result) ? [{ name: '', part: 'result' }] : []),
    ...(hasContext ? [context] : []),
    ...fn.params.flatMap(({ name, type }) => partsOf(name, type)),
  ];
}

const scalarKinds: readonly Type['kind'][] = [
  'integer',
  'float',
  'bool',
  'enum',
  'pointer',
  'object',
  'map',
];

const returnedBool: ir.DebugType = { kind: 'basic', name: 'bit', size: 1, encoding: 'bool' };

/** For the value that gdb's `finish` shows. */
export function describeResult(lowering: Lowering, { result }: Fn): ir.DebugType | undefined {
  if (!lowering.options.debugVariables || !scalarKinds.includes(result.kind)) return undefined;
  // Outside of memory a `bool` is one bit, and the rest of its register holds anything.
  if (result.kind === 'bool') return returnedBool;
  return debugTypeOf(lowering, result);
}
