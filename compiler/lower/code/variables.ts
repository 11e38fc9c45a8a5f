// Variables. An immutable one is only a name for its value; a `mut` one has stack memory.

import type { Local } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import type { ExprOf } from '../../check/typed/tree.ts';
import type * as ir from '../../ir/index.ts';
import { positionAt } from '../../source/file.ts';
import { isManaged } from '../analysis/traits.ts';
import { debugTypeOf } from '../emit/debug-types.ts';
import { type Emitter, positionOf } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { addressOf, write } from '../emit/memory.ts';
import {
  type Lifetime,
  makeValue,
  nothing,
  type Operand,
  type Place,
  placeAt,
  type Value,
} from '../emit/operands.ts';
import { destroy } from '../ownership/copies.ts';
import { adopt, hold, pinOwner, take } from '../ownership/ownership.ts';
import { frameFor, offsetInFrame } from './frames.ts';

function lifetimeOf(f: Emitter, local: Local): Lifetime {
  if (!local.mutable && !local.byReference) return { life: 'stable' };
  const isSelf = local === f.unit.survey.selfOf(local.owner);
  return {
    life: isSelf ? 'stable' : 'volatile',
    sources: f.unit.writes.sourcesOf(local, local.type),
  };
}

/** The variable itself, in the memory that a frame or closure has for it. */
export function storageOf(f: Emitter, local: Local, block: ir.Value, offset: number): Place {
  const alias = f.unit.aliasOf(local, 'variable');
  return placeAt(local.type, block, offset, alias, lifetimeOf(f, local));
}

export function capturedVariable(f: Emitter, local: Local, frame: ir.Value): Place {
  const offset = offsetInFrame(f.unit, local);
  if (!local.byReference) return storageOf(f, local, frame, offset);
  return placeAt(local.type, f.load('ptr', frame, offset), 0, 'any', lifetimeOf(f, local));
}

export function locateVariable(f: FunctionEmitter, local: Local): Operand {
  if (local.owner !== f.fn) return capturedVariable(f, local, frameFor(f, local.owner));
  const variable = f.variables.get(local);
  if (!variable) throw new Error(`the variable ${local.name} is used outside its scope`);
  return variable;
}

/** Stack memory that the debugger knows as `local`, if it should know it. */
function debugSlot(f: FunctionEmitter, local: Local, parameter?: number): ir.Slot | undefined {
  if (!f.unit.options.debugVariables || local.name === '' || local.span.file.id < 0) return;
  const { size, align } = local.byReference ? { size: 8, align: 8 } : layoutOf(local.type);
  if (size === 0) return;
  const target = debugTypeOf(f.unit, local.type);
  const { file, end } = f.scope.span;
  return f.slot(size, align, {
    name: local.name,
    type: local.byReference ? { kind: 'pointer', target } : target,
    position: positionOf(local.span),
    lastLine: file === local.span.file ? positionAt(file, end).line : undefined,
    parameter,
  });
}

/** Declares an immutable variable, whose value somebody holds for its whole scope. */
export function bindValue(
  f: FunctionEmitter,
  local: Local,
  value: Value,
  parameter?: number,
): void {
  const life = value.life === 'constant' ? 'constant' : 'stable';
  f.variables.set(local, makeValue(local.type, value.parts, life));
  if (f.frame && f.unit.survey.isCaptured(local)) {
    write(f, storageOf(f, local, f.frame, offsetInFrame(f.unit, local)), value);
  }
  const slot = debugSlot(f, local, parameter);
  if (slot) write(f, placeAt(local.type, slot), value);
}

/** Declares a `mut` variable, which takes over `value`. */
export function bindMutable(
  f: FunctionEmitter,
  local: Local,
  value: Value,
  parameter?: number,
): void {
  const { size, align } = layoutOf(local.type);
  const place =
    f.frame && f.unit.survey.isCaptured(local)
      ? storageOf(f, local, f.frame, offsetInFrame(f.unit, local))
      : storageOf(f, local, debugSlot(f, local, parameter) ?? f.slot(size || 1, align), 0);
  write(f, place, value);
  f.variables.set(local, place);
  if (!isManaged(local.type)) return;
  const cleanup = f.defer(() => destroy(f, place));
  f.variableCleanups.set(local, cleanup);
}

/** Declares a variable that stands for `place`. */
export function bindReference(f: FunctionEmitter, local: Local, place: Place, at?: number): void {
  const { life, sources } = lifetimeOf(f, local);
  f.variables.set(local, { ...place, life, sources, owner: undefined, frozen: false });
  if (f.frame && f.unit.survey.isCaptured(local)) {
    f.store(f.frame, addressOf(f, place), offsetInFrame(f.unit, local));
  }
  const slot = debugSlot(f, local, at);
  if (slot) f.store(slot, addressOf(f, place));
}

export function lowerLet(f: FunctionEmitter, { local, value }: ExprOf<'let'>): Value {
  f.variableCleanups.delete(local);
  if (local.byReference) {
    const place = f.place(value);
    pinOwner(f, place, f.restOfScope());
    bindReference(f, local, place);
    return nothing;
  }
  const initial = adopt(f.evaluate(value));
  if (local.mutable) {
    bindMutable(f, local, take(f, initial));
    return nothing;
  }
  const before = f.cleanups;
  bindValue(f, local, hold(f, initial, f.restOfScope()));
  if (initial.life === 'owned' && f.cleanups && f.cleanups !== before) {
    f.variableCleanups.set(local, f.cleanups);
  }
  return nothing;
}
