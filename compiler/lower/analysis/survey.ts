// Finds everything that the program reaches, before any of it is lowered. Method tables, frames
// and the choice of counts all depend on the whole program.
//
//   Shape s = new Circle; s.area;    reaches `Circle.area`, but not `Square.area`: no square is made

import type { ClassDecl, ClassField, Fn, Local } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import type { Program } from '../../check/typed/program.ts';
import type { Body, Expr, ExprOf, Receiver } from '../../check/typed/tree.ts';
import type { LambdaType, Type } from '../../check/typed/types.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { callsBackOnSameThread, changesCounts, keepsOutputInOrder } from './c-functions.ts';
import { someNode } from './children.ts';
import { type Facts, noFacts } from './facts.ts';
import type { Callee, Outside } from './outside.ts';
import {
  hasHooks,
  heldTypes,
  isOpaqueReference,
  isReference,
  memoized,
  reaches,
} from './traits.ts';

/** The lists can have repeats. */
export interface Reached {
  readonly body: Body | undefined;
  /** Functions called directly. */
  readonly calls: Callee[];
  /** Methods called through a method table. */
  readonly virtualCalls: Fn[];
  /** The variables of functions around it that it names. */
  readonly captures: Local[];
  /** The nested functions and lambdas that it runs or makes values of, on its own frames. */
  readonly nested: (Fn | LambdaType)[];
  /** The nodes that may store to a place or give away its address. */
  readonly mutations: Expr[];
}

/** They make no code, so their positions are not used. */
const constants = new Set<Expr['kind']>(['integer', 'float', 'string', 'zero']);

/** The commonest of the kinds that `visit` has no case for, which spares trying each. */
const inert = new Set<Expr['kind']>([
  ...constants,
  'arithmetic',
  'order',
  'logical',
  'numeric',
  'field',
  'objectField',
  'index',
  'block',
  'sequence',
  'if',
  'loop',
  'return',
]);

export function lineageOf(decl: ClassDecl): ClassDecl[] {
  const lineage: ClassDecl[] = [];
  for (let at: ClassDecl | undefined = decl; at; at = at.base) lineage.unshift(at);
  return lineage;
}

export function appendTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

function supertypesOf(decl: ClassDecl): Set<ClassDecl> {
  const all = new Set([decl]);
  for (const each of all) {
    if (each.base) all.add(each.base);
    for (const named of each.interfaces) all.add(named);
  }
  return all;
}

function pointsToWords(type: Type): boolean {
  if (type.kind !== 'pointer') return false;
  return type.target.kind === 'integer' ? type.target.bits >= 32 : pointsToWords(type.target);
}

function carriesCode(type: Type): boolean {
  return reaches(
    [type],
    (each) => each.kind === 'function' || each.kind === 'delegate',
    (each) => (each.kind === 'pointer' ? [each.target] : heldTypes(each)),
  );
}

export class Survey {
  readonly functions = new Map<Fn, Reached>();
  /** The classes that have objects. */
  readonly classes = new Set<ClassDecl>();
  /** For a class or interface, those of `classes` that are it or derive from it. */
  readonly instances = new Map<ClassDecl, ClassDecl[]>();
  /** For a function, its variables that nested functions name. */
  readonly captured = new Map<Fn, Local[]>();
  /** The place that each `byReference` variable stands for, apart from `this`. */
  readonly referents = new Map<Local, Expr>();
  readonly delegateTargets = new Set<Fn>();
  readonly virtualDelegateTargets = new Set<Fn>();
  readonly pointerTargets = new Set<Fn>();
  /** Copy constructors and destructors, which run without a call in the tree. */
  readonly hooks = new Set<Fn>();
  /** Pairs of element types under which one piece of memory is seen. */
  readonly reinterpretations: (readonly [Type, Type])[] = [];
  /** The key types of the maps whose `keys` or `values` are read. */
  readonly listedKeys = new Set<Type>();
  readonly types = new Set<Type>();
  readonly calledVirtually = new Set<Fn>();
  /** Text that runs as part of a function that it stands outside of, such as a default value. */
  readonly quoted = new Set<Span>();
  readonly onces: Span[] = [];
  readonly facts: Facts;
  /** For a patch, the rest of the program. */
  readonly outside: Outside | undefined;

  private readonly program: Program;
  private readonly pending: Fn[] = [];
  private readonly externals = new Set<Fn>();
  private readonly capturedLocals = new Set<Local>();
  private readonly virtualMethods = new Map<ClassDecl, Fn[]>();

  constructor(program: Program, roots: readonly Fn[], outside?: Outside) {
    this.program = program;
    this.outside = outside;
    this.facts = { ...(outside?.facts ?? noFacts) };
    for (const root of roots) this.reach(root);
    for (let fn = this.pending.pop(); fn; fn = this.pending.pop()) this.visitFunction(fn);
  }

  /** Whether the program's own code may read a reference count from memory. */
  observesCounts(foreignCode: boolean): boolean {
    return this.facts.exposesBlocks && (this.facts.readsWords || foreignCode);
  }

  /** A second thread can only run Neat code whose address C was given. */
  mayStartThreads(foreignCode: boolean): boolean {
    const { givesCodeToC, pointsToFunctions } = this.facts;
    return givesCodeToC ? foreignCode || pointsToFunctions : foreignCode && pointsToFunctions;
  }

  selfOf(fn: Fn): Local | undefined {
    return this.functions.get(fn)?.body?.self;
  }

  isCaptured(local: Local): boolean {
    return this.capturedLocals.has(local);
  }

  /** The functions that a virtual call of `method` can run, on an object of type `decl`. */
  implementationsOf(method: Fn, decl = ownerOf(method)): Set<Fn> {
    const classes = (decl && this.instances.get(decl)) ?? [];
    return new Set(classes.flatMap((each) => each.implementations.get(method) ?? []));
  }

  /** Whether the moment at which a value of this type ends can show. */
  readonly endIsObservable: (type: Type) => boolean = memoized((type) => {
    // A closure may hold anything.
    const shows = (each: Type): boolean =>
      each.kind === 'object'
        ? this.outside?.endIsObservable(each.decl) === true
        : hasHooks(each) || isOpaqueReference(each);
    const held = (each: Type): readonly Type[] => {
      if (each.kind !== 'object') return heldTypes(each);
      return (this.instances.get(each.decl) ?? []).flatMap(fieldsOf).map((field) => field.type);
    };
    return this.facts.hasHooks && reaches([type], shows, held);
  });

  /** Whether the program's own code may pass one of Neat's blocks to C's `free`. */
  get freesBlocks(): boolean {
    return this.facts.exposesBlocks && this.facts.callsFree;
  }

  /** Whether the program's own code can tell if an array has moved. */
  get comparesAddresses(): boolean {
    return this.facts.readsAddresses && this.facts.comparesPointers;
  }

  /** Whether the order of the entries can show in a map with such keys. */
  listsKeysOf(type: Type): boolean {
    return this.listedKeys.has(type) || this.outside?.listsKeysOf(type) === true;
  }

  isLibrary(file: SourceFile): boolean {
    return this.program.isLibrary(file);
  }

  private reach(fn: Fn): void {
    if (fn.external || this.functions.has(fn) || this.outside?.defines(fn)) return;
    this.functions.set(fn, {
      body: this.program.bodyOf(fn),
      calls: [],
      virtualCalls: [],
      captures: [],
      nested: [],
      mutations: [],
    });
    this.pending.push(fn);
  }

  private visitFunction(fn: Fn): void {
    const reached = this.functions.get(fn);
    if (!reached?.body) return;
    for (const { type } of fn.params) this.visitType(type);
    const { code } = reached.body;
    const { file, start } = fn.span;
    const { end } = code.span;
    if (fn.parent && !this.functions.has(fn.parent)) this.quoted.add(fn.span);
    let lastType: Type | undefined;
    someNode(code, (node) => {
      const { kind, span, type } = node;
      const isOwn = span.file === file && span.start >= start && span.start < end;
      if (!isOwn && !constants.has(kind)) this.quoted.add(span);
      if (type !== lastType) this.visitType(type);
      lastType = type;
      if (!inert.has(kind)) this.visit(node, fn, reached);
      return false;
    });
  }

  private visitType(type: Type): void {
    if (this.types.has(type)) return;
    this.types.add(type);
    if (type.kind === 'struct') {
      for (const hook of [type.copyConstructor, type.destructor]) {
        if (!hook) continue;
        this.hooks.add(hook);
        this.facts.hasHooks = true;
        this.reach(hook);
      }
    }
    for (const held of heldTypes(type)) this.visitType(held);
  }

  private visit(node: Expr, fn: Fn, reached: Reached): void {
    switch (node.kind) {
      case 'local':
        if (node.local.owner !== fn) this.capture(node.local, reached);
        break;
      case 'let':
        if (node.local.byReference) this.referents.set(node.local, node.value);
        break;
      case 'construct':
        if (node.type.kind === 'object') this.instantiate(node.type.decl);
        reached.calls.push(node.fn);
        this.reach(node.fn);
        break;
      case 'call':
        this.visitCall(node, reached);
        break;
      case 'callIndirect':
        reached.calls.push(node.callee.type.kind === 'function' ? 'pointers' : 'delegates');
        if (node.callee.type.kind === 'function') {
          this.facts.givesCodeToC ||= node.args.some((arg) => arg.type.kind === 'function');
        }
        break;
      case 'functionPointer':
        if (!node.fn.external) this.pointerTargets.add(node.fn);
        this.facts.pointsToFunctions ||= !node.fn.external;
        this.reach(node.fn);
        break;
      case 'delegate':
        this.use(node.fn, node.receiver, reached);
        (node.receiver?.virtual ? this.virtualDelegateTargets : this.delegateTargets).add(node.fn);
        reached.mutations.push(node);
        break;
      case 'closure':
        this.use(node.fn, undefined, reached);
        this.delegateTargets.add(node.fn);
        break;
      case 'lambda':
        if (node.type.kind === 'lambda') reached.nested.push(node.type);
        break;
      case 'assign':
      case 'modify':
      case 'append':
      case 'emplace':
        reached.mutations.push(node);
        break;
      case 'addressOf':
        this.expose(
          node,
          node.operand.type.kind === 'delegate' || node.operand.type.kind === 'array',
        );
        reached.mutations.push(node);
        break;
      case 'lifetime':
        this.facts.releasesByHand ||=
          (node.action === 'destroy' || node.action === 'take') &&
          node.operand.kind === 'local' &&
          isReference(node.operand.type);
        this.facts.handsOutReferences ||= node.action === 'leak' && !this.isLibrary(node.span.file);
        reached.mutations.push(node);
        break;
      case 'mapOperation':
        if (node.operation === 'require') reached.mutations.push(node);
        if (['keys', 'values', 'resize'].includes(node.operation) && node.map.type.kind === 'map') {
          this.listedKeys.add(node.map.type.key);
        }
        break;
      case 'arrayProperty':
        this.expose(node, node.property === 'base');
        this.facts.readsAddresses ||=
          node.type.kind === 'pointer' && !this.isLibrary(node.span.file);
        break;
      case 'equals':
        this.facts.comparesPointers ||=
          node.left.type.kind === 'pointer' && !this.isLibrary(node.span.file);
        break;
      case 'retype':
      case 'bitCast':
      case 'arrayCast':
        this.visitCast(node);
        break;
      case 'intrinsic':
        reached.calls.push('pointers');
        break;
      case 'once':
        this.onces.push(node.span);
        break;
    }
  }

  private capture(local: Local, reached: Reached): void {
    reached.captures.push(local);
    if (this.capturedLocals.has(local)) return;
    this.capturedLocals.add(local);
    appendTo(this.captured, local.owner, local);
  }

  private expose(node: Expr, isBlock: boolean): void {
    this.facts.exposesBlocks ||= isBlock && !this.isLibrary(node.span.file);
  }

  private visitCast(node: ExprOf<'retype' | 'bitCast' | 'arrayCast'>): void {
    const [from, to] = [node.operand.type, node.type];
    if (from.kind === 'array' && to.kind === 'array' && node.kind === 'arrayCast') {
      this.reinterpretations.push([from.element, to.element]);
      this.facts.widensArrays ||= layoutOf(to.element).size > layoutOf(from.element).size;
    } else if (from.kind === 'pointer' && to.kind === 'pointer') {
      this.reinterpretations.push([from.target, to.target]);
    }
    this.facts.givesCodeToC ||= from.kind === 'function' && to.kind !== 'function';
    if (this.isLibrary(node.span.file)) return;
    this.facts.readsWords ||= pointsToWords(to);
    if (node.kind === 'bitCast' && isReference(from)) {
      this.facts.exposesBlocks = true;
      this.facts.handsOutReferences ||= !['local', 'objectField', 'field', 'index'].includes(
        node.operand.kind,
      );
    }
  }

  private visitCall(node: ExprOf<'call'>, reached: Reached): void {
    const { fn, receiver } = node;
    if (fn.external) {
      reached.calls.push('pointers');
      this.expose(
        node,
        node.args.some((arg) => isOpaqueReference(arg.type)),
      );
      this.facts.readsWords ||= changesCounts.has(fn.external.symbol);
      const isNew = fn.external.variadic || !this.externals.has(fn);
      if (isNew && !callsBackOnSameThread.has(fn.external.symbol)) {
        this.facts.givesCodeToC ||= node.args.some((arg) => carriesCode(arg.type));
      }
      this.externals.add(fn);
      this.facts.callsFree ||= fn.external.symbol === 'free' && !this.isLibrary(node.span.file);
      this.facts.callsUnknownC ||=
        !keepsOutputInOrder.has(fn.external.symbol) && !this.isLibrary(node.span.file);
      return;
    }
    this.use(fn, receiver, reached);
    (receiver?.virtual ? reached.virtualCalls : reached.calls).push(fn);
    if (receiver?.inPlace) reached.mutations.push(node);
  }

  private use(fn: Fn, receiver: Receiver | undefined, reached: Reached): void {
    if (fn.parent && !receiver) reached.nested.push(fn);
    const owner = ownerOf(fn);
    if (!receiver?.virtual || !owner) {
      this.reach(fn);
    } else if (!this.calledVirtually.has(fn)) {
      this.calledVirtually.add(fn);
      appendTo(this.virtualMethods, owner, fn);
      for (const implementation of this.implementationsOf(fn)) this.reach(implementation);
    }
  }

  private instantiate(decl: ClassDecl): void {
    if (this.classes.has(decl)) return;
    this.classes.add(decl);
    for (const field of fieldsOf(decl)) this.visitType(field.type);
    for (const supertype of supertypesOf(decl)) {
      appendTo(this.instances, supertype, decl);
      for (const method of this.virtualMethods.get(supertype) ?? []) {
        const implementation = decl.implementations.get(method);
        if (implementation) this.reach(implementation);
      }
    }
  }
}

/** Inherited fields first. */
export function fieldsOf(decl: ClassDecl): ClassField[] {
  return lineageOf(decl).flatMap((each) => each.fields);
}

export function ownerOf(method: Fn): ClassDecl | undefined {
  return method.receiver?.kind === 'object' ? method.receiver.decl : undefined;
}
