// Variables. An immutable one is only a name for its value; a `mut` one has stack memory.

import { outerVariables } from '../../check/typed/captures.ts';
import type { Local } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import type { Expr, ExprOf } from '../../check/typed/tree.ts';
import { outermost } from '../../check/types/places.ts';
import * as ir from '../../ir/index.ts';
import type { Region } from '../analysis/locations.ts';
import { isManaged } from '../analysis/traits.ts';
import type { Emitter } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import { addressOf, peek, write } from '../emit/memory.ts';
import {
  type Lifetime,
  makeValue,
  nothing,
  type Operand,
  type Place,
  placeAt,
  type Value,
} from '../emit/operands.ts';
import { contentOf, newBox } from '../ownership/boxes.ts';
import { destroy } from '../ownership/copies.ts';
import { keepFor } from '../ownership/lending.ts';
import { adopt, hold, keep, pinOwner, protect, take } from '../ownership/ownership.ts';
import { bindCursor, borrowChoice } from './cursors.ts';
import { debugSlot, showAt } from './debug-variables.ts';
import { frameFor, homeOffset, liesElsewhere, offsetInFrame } from './frames.ts';

function lifetimeOf(emitter: Emitter, local: Local): Lifetime {
  if (!local.mutable && !local.byReference) return { life: 'stable' };
  const isSelf = local === emitter.lowering.survey.selfOf(local.owner);
  return {
    life: isSelf ? 'stable' : 'volatile',
    sources: emitter.lowering.writes.sourcesOf(local, local.type),
  };
}

/** The variable itself, in the memory that a frame or closure has for it. */
export function storageOf(emitter: Emitter, local: Local, block: ir.Value, offset: number): Place {
  const alias = emitter.lowering.aliasOf(local, local.mutable ? 'variable' : 'immutable');
  return placeAt(local.type, block, offset, alias, lifetimeOf(emitter, local));
}

export function capturedVariable(emitter: Emitter, local: Local, frame: ir.Value): Place {
  const offset = offsetInFrame(emitter.lowering, local);
  if (!liesElsewhere(emitter.lowering, local)) return storageOf(emitter, local, frame, offset);
  return placeAt(
    local.type,
    emitter.load('ptr', frame, offset),
    0,
    'any',
    lifetimeOf(emitter, local),
  );
}

export function locateVariable(emitter: FunctionEmitter, local: Local): Operand {
  if (local.owner !== emitter.fn)
    return capturedVariable(emitter, local, frameFor(emitter, local.owner));
  const variable = emitter.variables.get(local);
  if (!variable) throw new Error(`the variable ${local.name} is used outside its scope`);
  return variable;
}

export function capturedHome(emitter: Emitter, local: Local, frame: ir.Value): ir.Value {
  if (!liesElsewhere(emitter.lowering, local)) return ir.nullPointer;
  return emitter.load('ptr', frame, offsetInFrame(emitter.lowering, local) + homeOffset);
}

export function homeOfVariable(emitter: FunctionEmitter, local: Local): ir.Value {
  if (local.owner === emitter.fn) return emitter.homes.get(local) ?? ir.nullPointer;
  return capturedHome(emitter, local, frameFor(emitter, local.owner));
}

/** The home (boxes.ts) of `place`, which `node` has given. It is borrowed, and may be null. */
export function homeOfPlace(emitter: FunctionEmitter, node: Expr, place: Place): ir.Value {
  const root = outermost(node);
  if (root.kind === 'local') return homeOfVariable(emitter, root.local);
  // Nothing keeps alive what a pointer points to, so that gets an empty box.
  return keep(emitter, newBox(emitter, place.owner ?? nothing)).parts[0];
}

/** Shows the debugger the variables that a nested function uses from the functions around it. */
export function showOuterVariables(emitter: FunctionEmitter): void {
  const { fn, lowering } = emitter;
  if (!lowering.options.debugVariables || !fn.parent) return;
  for (const local of outerVariables([fn], lowering.survey.bodyOf)) {
    if (!lowering.survey.isCaptured(local)) continue;
    showAt(emitter, local, capturedVariable(emitter, local, frameFor(emitter, local.owner)));
  }
}

/** Declares an immutable variable, whose value somebody holds for its whole scope. */
export function bindValue(
  emitter: FunctionEmitter,
  local: Local,
  value: Value,
  parameter?: number,
): void {
  const life = value.life === 'constant' ? 'constant' : 'stable';
  emitter.variables.set(local, makeValue(local.type, value.parts, life));
  if (emitter.frame && emitter.lowering.survey.isCaptured(local)) {
    write(
      emitter,
      storageOf(emitter, local, emitter.frame, offsetInFrame(emitter.lowering, local)),
      value,
    );
  }
  const slot = debugSlot(emitter, local, parameter);
  if (slot) write(emitter, placeAt(local.type, slot), value);
}

/** Declares a variable that lives in a box, which takes `value`. */
function bindBoxed(emitter: FunctionEmitter, local: Local, value: Value, parameter?: number): void {
  const [box] = keepFor(emitter, local, newBox(emitter, value)).parts;
  bindReference(emitter, local, contentOf(local.type, box), box, parameter);
  if (!local.mutable) emitter.variables.set(local, peek(emitter, locateVariable(emitter, local)));
}

/** Declares an immutable variable that borrows `value` through `region`. */
export function bindBorrowed(
  emitter: FunctionEmitter,
  local: Local,
  value: Value,
  region: Region,
): void {
  if (emitter.lowering.isBoxed(local)) bindBoxed(emitter, local, value);
  else bindValue(emitter, local, protect(emitter, value, region));
}

/** Declares a `mut` variable, which takes over `value`. */
export function bindMutable(
  emitter: FunctionEmitter,
  local: Local,
  value: Value,
  parameter?: number,
): void {
  if (emitter.lowering.isBoxed(local)) {
    bindBoxed(emitter, local, value, parameter);
    return;
  }
  const { size, align } = layoutOf(local.type);
  const frame = emitter.lowering.survey.isCaptured(local) ? emitter.frame : undefined;
  const block = frame ?? debugSlot(emitter, local, parameter) ?? emitter.slot(size || 1, align);
  const place = storageOf(
    emitter,
    local,
    block,
    frame ? offsetInFrame(emitter.lowering, local) : 0,
  );
  write(emitter, place, value);
  if (frame) showAt(emitter, local, place, parameter);
  emitter.variables.set(local, place);
  if (!isManaged(local.type)) return;
  const cleanup = emitter.defer(() => destroy(emitter, place));
  emitter.variableCleanups.set(local, cleanup);
}

/** Declares a variable that stands for `place`. */
export function bindReference(
  emitter: FunctionEmitter,
  local: Local,
  place: Place,
  home: ir.Value,
  at?: number,
): void {
  const { life, sources } = lifetimeOf(emitter, local);
  emitter.variables.set(local, { ...place, life, sources, owner: undefined, frozen: false });
  if (emitter.frame && emitter.lowering.survey.isCaptured(local)) {
    const offset = offsetInFrame(emitter.lowering, local);
    emitter.store(emitter.frame, addressOf(emitter, place), offset);
    emitter.store(emitter.frame, home, offset + homeOffset);
  }
  emitter.homes.set(local, home);
  showAt(emitter, local, place, at);
}

export function lowerLet(emitter: FunctionEmitter, node: ExprOf<'let'>): Value {
  const { local, value } = node;
  emitter.variableCleanups.delete(local);
  if (local.byReference) {
    const place = emitter.place(value);
    pinOwner(emitter, place, emitter.restOfScope());
    const isShared = emitter.lowering.writes.isSharedWithHeap(local);
    bindReference(
      emitter,
      local,
      place,
      isShared ? homeOfPlace(emitter, value, place) : ir.nullPointer,
    );
    return nothing;
  }
  const initial = adopt(emitter.evaluate(value));
  if (emitter.lowering.isBoxed(local)) {
    bindBoxed(emitter, local, initial);
    return nothing;
  }
  if (local.mutable) {
    if (!bindCursor(emitter, local, initial)) bindMutable(emitter, local, take(emitter, initial));
    return nothing;
  }
  const before = emitter.cleanups;
  const held =
    borrowChoice(emitter, node, initial) ?? hold(emitter, initial, emitter.restOfScope());
  bindValue(emitter, local, held);
  if (initial.life === 'owned' && emitter.cleanups && emitter.cleanups !== before) {
    emitter.variableCleanups.set(local, emitter.cleanups);
  }
  return nothing;
}
