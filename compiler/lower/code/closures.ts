// A heap closure is a counted block that starts with a copy of the nearest frame. Copies of the
// frames further out follow, linked as on the stack, so nested functions run on it unchanged.
//
//   int n = 1; string s = "a";       block = { table, count, n, s }, retaining s
//   return new () => "$n$s";         return { context: block, code: lambda }

import type { Fn, Local } from '../../check/typed/declarations.ts';
import { alignUp, layoutOf, recordLayoutOf } from '../../check/typed/layout.ts';
import type { ExprOf } from '../../check/typed/tree.ts';
import type { LambdaType, Type } from '../../check/typed/types.ts';
import * as ir from '../../ir/index.ts';
import { isManaged, isOpaqueReference, reaches } from '../analysis/traits.ts';
import { objectHeader } from '../emit/class-layout.ts';
import type { Emitter } from '../emit/emitter.ts';
import type { FunctionEmitter } from '../emit/function-emitter.ts';
import type { Lowering } from '../emit/lowering.ts';
import { addressOf } from '../emit/memory.ts';
import { makeValue, type Operand, owned, type Value } from '../emit/operands.ts';
import {
  allocateBlock,
  defineDestroyer,
  type ObjectKind,
  objectBlock,
} from '../ownership/allocation.ts';
import { copyInto, destroy } from '../ownership/copies.ts';
import {
  followLinks,
  frameFor,
  frameLayout,
  frameOwner,
  linkAlias,
  linkOffset,
  offsetInFrame,
  placeVariable,
} from './frames.ts';
import { capturedVariable, locateVariable, storageOf } from './variables.ts';

/** A chain of frames in the block, and the variables that are copied to them. */
interface Chain {
  /** The offset of each frame, innermost first. */
  readonly frames: ReadonlyMap<Fn, number>;
  readonly copies: readonly Copy[];
}

interface Copy {
  readonly local: Local;
  readonly offset: number;
  /** Where the value is copied to, if the block holds one: for a reference, elsewhere. */
  readonly valueOffset: number | undefined;
  /** The stack lambdas in the variable, which must come to point at copied frames. */
  readonly lambdas: readonly (StackLambda & { owner: Fn; chain: Chain | undefined })[];
}

interface StackLambda {
  readonly type: LambdaType;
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
  const used = new Set<Local>();
  const visited = new Set(code);
  const follow = (next: Fn | LambdaType): void => {
    for (const fn of 'instances' in next ? next.instances : [next]) visited.add(fn);
  };
  for (const fn of visited) {
    const reached = lowering.survey.functions.get(fn);
    reached?.nested.forEach(follow);
    for (const local of reached?.captures ?? []) {
      if (around.has(local.owner)) used.add(local);
      for (const { type } of stackLambdasIn(local.type)) {
        const owner = frameOwner(lowering, type.owner);
        if (owner && around.has(owner)) follow(type);
      }
    }
  }
  return used;
}

class Planner {
  size = 0;
  private readonly lowering: Lowering;

  constructor(lowering: Lowering) {
    this.lowering = lowering;
  }

  /** `inScope` is copied first, used or not, as far as a program could tell. */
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
      !byReference &&
      isManaged(type) &&
      (lowering.literalCounts || lowering.survey.endIsObservable(type));
    const locals = new Set([...inScope.filter((it) => used.has(it) || shows(it)), ...used]);
    const copies = [...locals].map((local) => this.copy(local, frames, used.has(local)));
    return { frames, copies };
  }

  private copy(local: Local, frames: ReadonlyMap<Fn, number>, used: boolean): Copy {
    const frame = frames.get(local.owner);
    if (!used || frame === undefined) {
      const offset = this.claim(local);
      return { local, offset, valueOffset: offset, lambdas: [] };
    }
    const offset = frame + offsetInFrame(this.lowering, local);
    if (local.byReference) {
      const onStack = this.lowering.writes.refersToStack(local);
      const valueOffset = onStack
        ? this.claim({ type: local.type, byReference: false })
        : undefined;
      return { local, offset, valueOffset, lambdas: [] };
    }
    const lambdas = stackLambdasIn(local.type, offset).flatMap((lambda) => {
      const { type } = lambda;
      const owner = frameOwner(this.lowering, type.owner);
      if (!owner) return [];
      const chain = frames.has(owner) ? undefined : this.chain(owner, type.instances, []);
      return [{ ...lambda, owner, chain }];
    });
    return { local, offset, valueOffset: offset, lambdas };
  }

  private claim(variable: Pick<Local, 'type' | 'byReference'>): number {
    const { offset, end } = placeVariable(variable, this.size);
    this.size = end;
    return offset;
  }
}

function fill(
  emitter: Emitter,
  block: ir.Value,
  chain: Chain,
  find: (local: Local) => Operand,
): void {
  const offsets = [...chain.frames.values()];
  for (const [index, outer] of offsets.slice(1).entries()) {
    emitter.store(
      block,
      emitter.offset(block, outer),
      offsets[index] + linkOffset,
      linkAlias(emitter.lowering),
    );
  }
  for (const { local, offset, valueOffset, lambdas } of chain.copies) {
    const source = find(local);
    const copied =
      valueOffset === undefined ? undefined : storageOf(emitter, local, block, valueOffset);
    if (copied) copyInto(emitter, copied, source);
    const referent = copied ?? source;
    if (local.byReference && referent.kind === 'place')
      emitter.store(block, addressOf(emitter, referent), offset);
    for (const lambda of lambdas) {
      const frame = emitter.load('ptr', block, lambda.offset);
      const isPresent = lambda.tags.reduce((before, { offset, tag }) => {
        const matches = emitter.compare(
          'eq',
          emitter.load('i32', block, offset),
          ir.int('i32', tag),
        );
        return emitter.binary('and', before, matches);
      }, emitter.notNull(frame));
      emitter.when(isPresent, () => {
        const findOuter = (outer: Local): Operand =>
          capturedVariable(emitter, outer, followLinks(emitter, frame, lambda.owner, outer.owner));
        if (lambda.chain) fill(emitter, block, lambda.chain, findOuter);
        const start = (lambda.chain ?? chain).frames.get(lambda.owner) ?? 0;
        emitter.store(block, emitter.offset(block, start), lambda.offset);
      });
    }
  }
}

function everyCopy(chain: Chain): Copy[] {
  return chain.copies.flatMap((copy) => [
    copy,
    ...copy.lambdas.flatMap((lambda) => (lambda.chain ? everyCopy(lambda.chain) : [])),
  ]);
}

function newClosure(
  emitter: FunctionEmitter,
  parent: Fn | undefined,
  code: readonly Fn[],
  inScope: readonly Local[],
): ir.Value {
  const { lowering } = emitter;
  const planner = new Planner(lowering);
  const declared = inScope.filter((local) => emitter.variables.has(local));
  const chain = planner.chain(parent, code, declared);
  const held = everyCopy(chain).flatMap(({ local, valueOffset: offset }) =>
    offset === undefined ? [] : [{ local, offset }],
  );
  const label = `closure in ${emitter.func.name}`;
  const destroyer = lowering.symbol('free', chain, () => label);
  const kind: ObjectKind = {
    key: chain,
    label,
    size: planner.size,
    table: lowering.table(
      'table',
      chain,
      () => label,
      () => [ir.symbol(destroyer)],
    ),
    nests: reaches(
      held.map(({ local }) => local.type),
      isOpaqueReference,
    ),
    initialize() {},
    destroyContents(inner, block) {
      for (const { local, offset } of held) destroy(inner, storageOf(inner, local, block, offset));
    },
  };
  lowering.pending.push(() => defineDestroyer(lowering, destroyer, kind));
  const block = allocateBlock(emitter, objectBlock(kind));
  fill(emitter, block, chain, (local) => locateVariable(emitter, local));
  return block;
}

export function lowerLambda(emitter: FunctionEmitter, { type, inScope }: ExprOf<'lambda'>): Value {
  if (type.kind !== 'lambda') throw new Error(`a lambda has the type ${type.kind}`);
  if (!type.heap) return makeValue(type, [frameFor(emitter, type.owner)]);
  return owned(type, [newClosure(emitter, type.owner, type.instances, inScope)]);
}

export function lowerClosure(
  emitter: FunctionEmitter,
  { type, fn, inScope }: ExprOf<'closure'>,
): Value {
  return owned(type, [
    newClosure(emitter, fn.parent, [fn], inScope),
    emitter.lowering.functionSymbol(fn),
  ]);
}
