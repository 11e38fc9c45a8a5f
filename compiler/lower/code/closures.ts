// A heap closure is a counted block that starts with a copy of the nearest frame. Copies of the
// frames further out follow, linked as on the stack, so nested functions run on it unchanged.
//
//   int n = 1; string s = "a";       block = { table, count, n, s }, retaining s
//   return new () => "$n$s";         return { context: block, code: lambda }

import { Needs, outerVariables } from '../../check/typed/captures.ts';
import type { Fn, Local } from '../../check/typed/declarations.ts';
import { alignUp, layoutOf, recordLayoutOf } from '../../check/typed/layout.ts';
import type { Expr, ExprOf } from '../../check/typed/tree.ts';
import type { LambdaType, Type } from '../../check/typed/types.ts';
import { longType, tupleOf } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { isManaged } from '../analysis/traits.ts';
import { objectHeader } from '../emit/class-layout.ts';
import type { Emitter } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import type { Lowering } from '../emit/lowering.ts';
import { addressOf, peek, zeroValue } from '../emit/memory.ts';
import {
  makeValue,
  type Operand,
  owned,
  type Place,
  placeAt,
  type Value,
} from '../emit/operands.ts';
import { declareKind } from '../ownership/allocation.ts';
import { boxType, contentOf, extentOfHiddenCopy, newBox } from '../ownership/boxes.ts';
import { copy, copyInto, destroy } from '../ownership/copies.ts';
import { keepFor } from '../ownership/lending.ts';
import { allocateObject } from '../ownership/new-objects.ts';
import { trackObject } from '../ownership/tracing.ts';
import {
  followLinks,
  frameFor,
  frameLayout,
  frameOwner,
  homeOffset,
  liesElsewhere,
  linkAlias,
  linkOffset,
  offsetInFrame,
  placeAfter,
} from './frames.ts';
import {
  capturedHome,
  capturedVariable,
  homeOfVariable,
  locateVariable,
  storageOf,
} from './variables.ts';

/** A chain of frames in the block, and the variables that are copied to them. */
interface Chain {
  /** The offset of each frame, innermost first. */
  readonly frames: ReadonlyMap<Fn, number>;
  readonly copies: readonly Copy[];
}

interface Copy {
  readonly local: Local;
  readonly offset: number;
  /**
   * - `inline`: the value is copied into the block.
   * - `boxed`: it is copied into a new box, and the block has the address and the box.
   * - `shared`: the block has the address and the home of the original, or is `boxed` without one.
   */
  readonly form: 'inline' | 'boxed' | 'shared';
  /** The stack lambdas in the variable, which must come to point at copied frames. */
  readonly lambdas: readonly (StackLambda & { owner: Fn; chain: Chain | undefined })[];
}

interface StackLambda {
  readonly type: LambdaType;
  /** From the start of the variable. */
  readonly offset: number;
  /** It is there only if each sum around it has this tag at this offset. */
  readonly tags: readonly { readonly offset: number; readonly tag: number }[];
}

function stackLambdasIn(type: Type, offset = 0, tags: StackLambda['tags'] = []): StackLambda[] {
  if (type.kind === 'lambda') return type.heap ? [] : [{ type, offset, tags }];
  if (type.kind === 'sum') {
    return type.members.flatMap((member, index) =>
      stackLambdasIn(member, offset + layoutOf(type).align, [...tags, { offset, tag: index + 1 }]),
    );
  }
  if (type.kind !== 'struct' && type.kind !== 'tuple') return [];
  const { offsets } = recordLayoutOf(type);
  return type.fields.flatMap((field, at) => stackLambdasIn(field.type, offset + offsets[at], tags));
}

/** The variables of `around` that running `code` can use, directly or through what it calls. */
function variablesUsed(
  lowering: Lowering,
  code: readonly Fn[],
  around: ReadonlyMap<Fn, unknown>,
): Set<Local> {
  const runsOnSameFrames = (lambda: LambdaType): boolean => {
    const owner = frameOwner(lowering, lambda.owner);
    return owner !== undefined && around.has(owner);
  };
  return outerVariables(code, lowering.survey.bodyOf, ({ type }) =>
    stackLambdasIn(type)
      .map((lambda) => lambda.type)
      .filter(runsOnSameFrames),
  );
}

class Planner {
  size = 0;
  private readonly lowering: Lowering;
  private readonly needs: Needs;

  constructor(lowering: Lowering, code: readonly Fn[]) {
    this.needs = new Needs(lowering.survey.bodyOf).ofClosure(code);
    this.lowering = lowering;
  }

  /** `inScope` is copied first: what is used, and what could run a destructor when dropped. */
  chain(parent: Fn | undefined, code: readonly Fn[], inScope: readonly Local[]): Chain {
    const { lowering } = this;
    const frames = new Map<Fn, number>();
    for (let at = frameOwner(lowering, parent); at; at = frameOwner(lowering, at.parent)) {
      frames.set(at, alignUp(this.size, 8));
      this.size = alignUp(this.size, 8) + frameLayout(lowering, at).size;
    }
    this.size = Math.max(this.size, objectHeader);
    const used = variablesUsed(lowering, code, frames);
    const shows = ({ type, byReference }: Local): boolean =>
      !byReference && isManaged(type) && (lowering.literalCounts || lowering.drops.runsHooks(type));
    const locals = new Set([...inScope.filter((it) => used.has(it) || shows(it)), ...used]);
    const copies = [...locals].map((local) => this.copy(local, frames, used.has(local)));
    return { frames, copies };
  }

  private copy(local: Local, frames: ReadonlyMap<Fn, number>, used: boolean): Copy {
    const frame = frames.get(local.owner);
    if (!used || frame === undefined) {
      return { local, offset: this.claim(local), form: 'inline', lambdas: [] };
    }
    const { lowering } = this;
    const offset = frame + offsetInFrame(lowering, local);
    if (local.byReference && !lowering.writes.refersToStack(local)) {
      return { local, offset, form: 'shared', lambdas: [] };
    }
    const lambdas = stackLambdasIn(local.type).flatMap((lambda) => {
      const { type } = lambda;
      const owner = frameOwner(this.lowering, type.owner);
      if (!owner || this.needs.staysOnStack(type)) return [];
      const chain = frames.has(owner) ? undefined : this.chain(owner, type.instances, []);
      return [{ ...lambda, owner, chain }];
    });
    return { local, offset, form: liesElsewhere(lowering, local) ? 'boxed' : 'inline', lambdas };
  }

  private claim({ type }: Local): number {
    const { offset, end } = placeAfter(this.size, layoutOf(type));
    this.size = end;
    return offset;
  }
}

/** Where the variables that a closure copies are. */
interface Originals {
  locate(local: Local): Operand;
  homeOf(local: Local): ir.Value;
}

function originalsInFrames(emitter: Emitter, innermost: ir.Value, owner: Fn): Originals {
  const frameOf = (local: Local): ir.Value => followLinks(emitter, innermost, owner, local.owner);
  return {
    locate: (local) => capturedVariable(emitter, local, frameOf(local)),
    homeOf: (local) => capturedHome(emitter, local, frameOf(local)),
  };
}

/** Puts one variable into the block, and gives the address of its value. */
function capture(
  emitter: Emitter,
  block: ir.Value,
  { local, offset, form }: Copy,
  originals: Originals,
): ir.Value {
  const original = originals.locate(local);
  if (form === 'inline') {
    const place = storageOf(emitter, local, block, offset);
    copyInto(emitter, place, original);
    return addressOf(emitter, place);
  }
  const inNewBox = (): ir.Value[] => {
    const value = peek(emitter, original);
    const [box] = newBox(
      emitter,
      value,
      form === 'shared' ? extentOfHiddenCopy(value) : 'value',
    ).parts;
    return [addressOf(emitter, contentOf(local.type, box)), box];
  };
  const inItsHome = (place: Place): readonly ir.Value[] => {
    const [home] = copy(emitter, makeValue(boxType, [originals.homeOf(local)], 'stable')).parts;
    return emitter.either(emitter.isNull(home), inNewBox, [addressOf(emitter, place), home]);
  };
  const [address, home] =
    form === 'shared' && original.kind === 'place' ? inItsHome(original) : inNewBox();
  emitter.store(block, address, offset);
  emitter.store(block, home, offset + homeOffset);
  return address;
}

function fill(emitter: Emitter, block: ir.Value, chain: Chain, originals: Originals): void {
  const offsets = [...chain.frames.values()];
  for (const [index, outer] of offsets.slice(1).entries()) {
    const link = offsets[index] + linkOffset;
    emitter.store(block, emitter.offset(block, outer), link, linkAlias(emitter.lowering));
  }
  for (const copied of chain.copies) {
    const address = capture(emitter, block, copied, originals);
    for (const lambda of copied.lambdas) {
      const frame = emitter.load('ptr', address, lambda.offset);
      const isPresent = lambda.tags.reduce((before, { offset, tag }) => {
        const present = emitter.load('i32', address, offset);
        return emitter.binary('and', before, emitter.compare('eq', present, ir.int('i32', tag)));
      }, emitter.notNull(frame));
      emitter.when(isPresent, () => {
        if (lambda.chain)
          fill(emitter, block, lambda.chain, originalsInFrames(emitter, frame, lambda.owner));
        const start = (lambda.chain ?? chain).frames.get(lambda.owner) ?? 0;
        emitter.store(address, emitter.offset(block, start), lambda.offset);
      });
    }
  }
}

/** What the block must destroy for a variable. */
function ownedPart(emitter: Emitter, block: ir.Value, { local, offset, form }: Copy): Place {
  if (form === 'inline') return storageOf(emitter, local, block, offset);
  return placeAt(boxType, block, offset + homeOffset);
}

function everyCopy(chain: Chain): Copy[] {
  return chain.copies.flatMap((copied) => [
    copied,
    ...copied.lambdas.flatMap((lambda) => (lambda.chain ? everyCopy(lambda.chain) : [])),
  ]);
}

function newClosure(
  emitter: FunctionEmitter,
  parent: Fn | undefined,
  code: readonly Fn[],
  { inScope, span }: ExprOf<'lambda' | 'closure'>,
): ir.Value {
  const { lowering } = emitter;
  const planner = new Planner(lowering, code);
  const declared = inScope.filter((local) => emitter.variables.has(local));
  const chain = planner.chain(parent, code, declared);
  const copies = everyCopy(chain);
  const kind = declareKind(lowering, {
    label: `closure in ${emitter.func.name}`,
    size: planner.size,
    contents: copies.map(({ local, form }) => (form === 'inline' ? local.type : boxType)),
    destroyContents(inner, block) {
      for (const copied of copies) destroy(inner, ownedPart(inner, block, copied));
    },
  });
  const block = allocateObject(emitter, kind);
  trackObject(emitter, block, kind, span, (inner, closure) =>
    copies.map((copied) => ({
      path: `: ${copied.local.name || 'a variable without a name'}`,
      place: ownedPart(inner, closure, copied),
    })),
  );
  fill(emitter, block, chain, {
    locate: (local) => locateVariable(emitter, local),
    homeOf: (local) => homeOfVariable(emitter, local),
  });
  return block;
}

/** A copy of the frame as it is in this round of a loop: see analysis/outliving.ts. */
function snapshotOfFrame(emitter: FunctionEmitter, lambda: Expr, frame: ir.Value): ir.Value {
  const words = frameLayout(emitter.lowering, emitter.fn).size / 8;
  const type = tupleOf(Array.from({ length: words }, () => ({ name: '', type: longType })));
  const [box] = keepFor(emitter, lambda, newBox(emitter, zeroValue(emitter, type))).parts;
  const snapshot = addressOf(emitter, contentOf(type, box));
  emitter.copy(snapshot, frame, 8 * words, 8);
  return snapshot;
}

export function lowerLambda(emitter: FunctionEmitter, node: ExprOf<'lambda'>): Value {
  const { type } = node;
  if (type.kind !== 'lambda') throw new Error(`a lambda has the type ${type.kind}`);
  if (emitter.frame && type.owner === emitter.fn && emitter.keepers.has(node)) {
    return makeValue(type, [snapshotOfFrame(emitter, node, emitter.frame)]);
  }
  if (!type.heap) return makeValue(type, [frameFor(emitter, type.owner)]);
  return owned(type, [newClosure(emitter, type.owner, type.instances, node)]);
}

export function lowerClosure(emitter: FunctionEmitter, node: ExprOf<'closure'>): Value {
  const { type, fn } = node;
  return owned(type, [
    newClosure(emitter, fn.parent, [fn], node),
    emitter.lowering.functionSymbol(fn),
  ]);
}
