// Which counted blocks a second thread can get at. Only their counts need to be atomic.
//
// Neat has no global variables, and every thread is started by C. So a value reaches another thread
// only by way of something that the types lose track of: a C function, a C variable, a cast of a
// pointer, a union or a weak reference. What passes there is shared, and so is all that it can hold.
//
//   spawn(new () => sum(tree))    The library hands C a pointer to a delegate, whose context holds
//                                 the closure, which holds `tree`. So a `Node` is shared, and the
//                                 `Pair` that `sum` makes for itself is not.

import { someNode } from '../../check/typed/children.ts';
import type { ClassDecl, Fn, Local } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import type { Expr, ExprOf } from '../../check/typed/tree.ts';
import type { Type } from '../../check/typed/types.ts';
import { appendTo } from '../../source/lists.ts';
import { keepsNoArrays } from './c-functions.ts';
import { delegateKey } from './delegate-calls.ts';
import type { Drops } from './drops.ts';
import { fieldsOf } from './hierarchy.ts';
import type { Survey } from './survey.ts';
import { heldTypes, isManaged, reaches } from './traits.ts';
import type { Writes } from './writes.ts';

type Maker = ExprOf<'delegate' | 'closure'>;

/** What no conversion of an element, a key or a parameter changes, unless it is a cast. */
function outlineOf(type: Type): string {
  return `${layoutOf(type).size}${isManaged(type) ? 'm' : ''}`;
}

/** The same for all the types of array or map under which one block can be seen. */
function blockKey(type: Type): string {
  return heldTypes(type).map(outlineOf).join();
}

function leadsElsewhere(type: Type): boolean {
  const { kind } = type;
  const isOpaque = kind === 'pointer' || kind === 'union' || kind === 'macro';
  return isManaged(type) || isOpaque || kind === 'lambda' || kind === 'delegate';
}

/** Whether what is known of a value of type `from` still holds when it is seen as a `to`. */
function keepsTrack(from: Type, to: Type): boolean {
  if (from === to || layoutOf(from).size === 0) return true;
  if (from.kind === 'object' && to.kind === 'object') {
    return from.decl.lineage().includes(to.decl) || to.decl.lineage().includes(from.decl);
  }
  if (from.kind === 'delegate' && to.kind === 'delegate') {
    return delegateKey(from) === delegateKey(to) && (from.copyable || !to.copyable);
  }
  const [before, after] = [heldTypes(from), heldTypes(to)];
  return (
    from.kind === to.kind &&
    from.kind !== 'struct' &&
    before.length > 0 &&
    before.length === after.length &&
    before.every((part, index) => keepsTrack(part, after[index]))
  );
}

export class Sharing {
  private readonly survey: Survey;
  private readonly writes: Writes;
  private readonly drops: Drops;
  private readonly types = new Set<Type>();
  private readonly classes = new Set<ClassDecl>();
  private readonly blocks = new Set<string>();
  /** What makes each kind of delegate. */
  private readonly makers = new Map<string, Maker[]>();
  private readonly followed = new Set<Maker>();
  /** Pairs of arrays of mere numbers that are cast one to the other. */
  private readonly casts: (readonly [Type, Type])[] = [];
  /** A closure is shared that keeps alive something whose type is not known. */
  private sharesAll = false;

  constructor(survey: Survey, writes: Writes, drops: Drops) {
    this.survey = survey;
    this.writes = writes;
    this.drops = drops;
    for (const { body } of survey.functions.values()) {
      if (!body) continue;
      someNode(body.code, (node) => {
        this.visit(node);
        return false;
      });
    }
    for (const { params, result } of survey.pointerTargets) {
      this.share([result, ...params.map((param) => param.type)]);
    }
    this.share([...survey.types].filter((type) => type.kind === 'union'));
    // The set grows while it is walked.
    for (const type of this.types) this.follow(type);
  }

  /** Whether two threads may use the block that such a reference counts. */
  isShared(reference: Type): boolean {
    if (this.sharesAll) return true;
    if (reference.kind === 'object') return this.hasSharedObjects(reference.decl);
    if (reference.kind !== 'array' && reference.kind !== 'map') return true;
    return this.blocks.has(blockKey(reference));
  }

  hasSharedObjects(decl: ClassDecl): boolean {
    return this.sharesAll || this.instancesOf(decl).some((each) => this.classes.has(each));
  }

  private instancesOf(decl: ClassDecl): readonly ClassDecl[] {
    return this.survey.instances.get(decl) ?? [];
  }

  private share(types: readonly Type[]): void {
    for (const type of types) this.types.add(type);
  }

  private shareWithC(node: ExprOf<'call' | 'callIndirect' | 'intrinsic'>, arraysToo = true): void {
    const types = [node, ...node.args].map(({ type }) => type);
    this.share(types.filter((type) => arraysToo || type.kind !== 'array'));
  }

  private visit(node: Expr): void {
    const { type } = node;
    if (node.kind === 'call') {
      if (node.fn.external) this.shareWithC(node, !keepsNoArrays(node.fn.external.symbol));
    } else if (node.kind === 'callIndirect') {
      if (node.callee.type.kind === 'function') this.shareWithC(node);
    } else if (node.kind === 'intrinsic') {
      this.shareWithC(node);
    } else if (node.kind === 'externalVariable') {
      this.share([type]);
    } else if (node.kind === 'arrayProperty') {
      if (node.property === 'base') this.share([node.operand.type]);
    } else if (node.kind === 'delegate' || node.kind === 'closure') {
      if (type.kind === 'delegate') appendTo(this.makers, delegateKey(type), node);
    } else if (node.kind === 'retype' || node.kind === 'bitCast' || node.kind === 'arrayCast') {
      const pair = [node.operand.type, type] as const;
      if (keepsTrack(...pair)) return;
      const isOfNumbers =
        pair.every(({ kind }) => kind === 'array') &&
        !reaches(pair.flatMap(heldTypes), leadsElsewhere);
      if (isOfNumbers) this.casts.push(pair);
      else this.share(pair);
    }
  }

  private follow(type: Type): void {
    this.share(heldTypes(type));
    if (type.kind === 'array' || type.kind === 'map') {
      const key = blockKey(type);
      if (this.blocks.has(key)) return;
      this.blocks.add(key);
      this.share(this.casts.filter((pair) => pair.map(blockKey).includes(key)).flat());
    } else if (type.kind === 'object') {
      for (const decl of this.instancesOf(type.decl)) {
        this.classes.add(decl);
        this.share(fieldsOf(decl).map((field) => field.type));
      }
    } else if (type.kind === 'delegate') {
      for (const maker of this.makers.get(delegateKey(type)) ?? []) {
        // A counted delegate never has a context on the stack.
        if (!type.copyable || isManaged(maker.type)) this.followContext(maker);
      }
    } else if (type.kind === 'lambda') {
      this.followCode(type.instances);
      for (const maker of this.survey.contexts.get(type) ?? []) {
        if (maker.kind === 'lambda') this.followUnused(maker.inScope);
      }
    } else if (type.kind === 'union') {
      this.share(type.fields.map((field) => field.type));
    } else if (type.kind === 'pointer') {
      this.share([type.target]);
    } else if (type.kind === 'vector') {
      this.share([type.element]);
    } else if (type.kind === 'macro') {
      this.share([type.representation]);
    }
  }

  private followContext(maker: Maker): void {
    if (this.followed.has(maker)) return;
    this.followed.add(maker);
    if (maker.kind === 'closure') this.followUnused(maker.inScope);
    else if (maker.receiver) this.share([maker.receiver.value.type]);
    const self = this.survey.selfOf(maker.fn);
    if (self?.byReference) this.followVariable(self);
    this.followCode([maker.fn]);
  }

  /** A heap closure keeps a variable that it does not mention if its end could show. */
  private followUnused(inScope: readonly Local[]): void {
    this.share(inScope.map(({ type }) => type).filter(this.drops.runsHooks));
  }

  /** The variables around `code` that it can use, itself or through nested functions. */
  private followCode(code: readonly Fn[]): void {
    const around = new Set<Fn>();
    for (const { parent } of code) for (let fn = parent; fn; fn = fn.parent) around.add(fn);
    const visited = new Set(around.size > 0 ? code : []);
    for (const fn of visited) {
      const body = this.survey.bodyOf(fn);
      if (!body) continue;
      someNode(body.code, (node) => {
        if (node.kind === 'local') {
          const { owner } = node.local;
          if (owner !== fn && around.has(owner)) this.followVariable(node.local);
        } else if (node.kind === 'lambda' && node.type.kind === 'lambda') {
          for (const instance of node.type.instances) visited.add(instance);
        } else if ('fn' in node && node.fn.parent) {
          visited.add(node.fn);
        }
        return false;
      });
    }
  }

  /** A closure that shares a struct also holds whatever that lies in: see ownership/boxes.ts. */
  private followVariable(local: Local): void {
    this.share([local.type]);
    this.sharesAll ||= local.byReference && this.writes.isSharedWithHeap(local);
  }
}
