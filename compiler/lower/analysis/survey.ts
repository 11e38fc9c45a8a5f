// Finds everything that the program reaches, before any of it is lowered. Method tables, frames
// and the choice of counts all depend on the whole program.
//
//   Shape s = new Circle; s.area;    reaches `Circle.area`, but not `Square.area`: no square is made

import { type BodyOf, holdsStackDelegate } from '../../check/typed/captures.ts';
import { someNode } from '../../check/typed/children.ts';
import type { ClassDecl, Fn, Local } from '../../check/typed/declarations.ts';
import { layoutOf } from '../../check/typed/layout.ts';
import { isLocalType } from '../../check/typed/locality.ts';
import type { Program } from '../../check/typed/program.ts';
import type { Body, Expr, ExprOf, Receiver } from '../../check/typed/tree.ts';
import type { LambdaType, Type } from '../../check/typed/types.ts';
import { voidType } from '../../check/typed/types.ts';
import { outermost } from '../../check/types/places.ts';
import type { SourceFile, Span } from '../../source/file.ts';
import { appendTo } from '../../source/lists.ts';
import { behaviourOf, type Invoked, type Mutation } from './behaviours.ts';
import { callsBackOnSameThread, changesCounts, keepsOutputInOrder } from './c-functions.ts';
import { type Facts, noFacts } from './facts.ts';
import { fieldsOf, ownerOf, supertypesOf } from './hierarchy.ts';
import { isNotable, type Notable } from './notable.ts';
import type { Callee, Outside } from './outside.ts';
import {
  hasHooks,
  heldTypes,
  isNoisy,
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
  /** The functions that it calls directly, or makes a delegate or a pointer of. */
  readonly named: Fn[];
  /** Text that runs as part of it but stands outside of it, such as a default value. */
  readonly quoted: Span[];
  /** The first function to lead to it. For an override, that is the `maker` of a class. */
  readonly finder: Fn | undefined;
  readonly mutations: Mutation[];
  /** Whether a value in it may point into a frame. */
  usesFrames: boolean;
}

/** They make no code, so their positions are not used. */
const constants = new Set<Expr['kind']>(['integer', 'float', 'string', 'zero']);

export const mayPointIntoFrame: (type: Type) => boolean = memoized(
  (type) => isLocalType(type) || holdsStackDelegate(type),
);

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

/** The class or interface of the object to which `node` makes a weak reference, if it does. */
export function weaklyReferencedBy({ name, args }: ExprOf<'intrinsic'>): ClassDecl | undefined {
  const type = name === 'weak.handle' ? args[0].type : undefined;
  return type?.kind === 'object' ? type.decl : undefined;
}

function noteInvoked(reached: Reached, invoked: Invoked): void {
  if (typeof invoked === 'string') reached.calls.push(invoked);
  else (invoked.virtual ? reached.virtualCalls : reached.calls).push(invoked.fn);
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
  /** Pairs of types under which one piece of memory is seen. `void` stands for any. */
  readonly reinterpretations: (readonly [Type, Type])[] = [];
  /** The key types of the maps whose `keys` or `values` are read. */
  readonly listedKeys = new Set<Type>();
  readonly types = new Set<Type>();
  readonly calledVirtually = new Set<Fn>();
  /** For each of `classes`, the first function to make an object of it. */
  readonly makers = new Map<ClassDecl, Fn | undefined>();
  readonly weaklyReferenced = new Set<ClassDecl>();
  readonly onces: { readonly fn: Fn; readonly span: Span }[] = [];
  /** The functions that each heap closure can run. */
  readonly closures: (readonly Fn[])[] = [];
  /** For a type of `delegate` or lambda, the nodes that make one. */
  readonly contexts = new Map<Type, ExprOf<'delegate' | 'closure' | 'lambda'>[]>();
  readonly facts: Facts;
  /** For a patch, the rest of the program. */
  readonly outside: Outside | undefined;

  private readonly program: Program;
  private readonly pending: Fn[] = [];
  private readonly heapLambdas = new Set<LambdaType>();
  private readonly externals = new Set<Fn>();
  private readonly capturedLocals = new Set<Local>();
  /** An interface may have as many calls as classes, so each answer is kept. */
  private readonly implementations = new Map<Fn, Map<ClassDecl | undefined, Set<Fn>>>();
  private readonly virtualMethods = new Map<ClassDecl, Fn[]>();
  /** The function whose body is being visited. */
  private current: Fn | undefined;

  constructor(program: Program, roots: readonly Fn[], outside?: Outside) {
    this.program = program;
    this.outside = outside;
    this.facts = { ...(outside?.facts ?? noFacts) };
    for (const root of roots) this.reach(root);
    for (const decl of outside?.changedClasses ?? []) this.instantiate(decl);
    for (let fn = this.pending.pop(); fn; fn = this.pending.pop()) this.visitFunction(fn);
    for (const lambda of this.heapLambdas) this.closures.push(lambda.instances);
  }

  readonly bodyOf: BodyOf = (fn) => this.functions.get(fn)?.body;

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

  /** Whether an object of exactly this class can have weak references. */
  hasWeakReferences(decl: ClassDecl): boolean {
    return decl
      .lineage()
      .some((each) => this.weaklyReferenced.has(each) || this.outside?.isWeaklyReferenced(each));
  }

  isCaptured(local: Local): boolean {
    return this.capturedLocals.has(local);
  }

  /** The functions that a virtual call of `method` can run, on an object of type `decl`. */
  implementationsOf(method: Fn, decl = ownerOf(method)): ReadonlySet<Fn> {
    const known = this.implementations.get(method) ?? new Map<ClassDecl | undefined, Set<Fn>>();
    this.implementations.set(method, known);
    const classes = (decl && this.instances.get(decl)) ?? [];
    const found =
      known.get(decl) ?? new Set(classes.flatMap((each) => each.implementations.get(method) ?? []));
    known.set(decl, found);
    return found;
  }

  /** Whether the moment at which a value of this type ends can show. */
  readonly endIsObservable: (type: Type) => boolean = memoized((type) => {
    if (this.facts.usesWeakReferences && reaches([type], isOpaqueReference)) return true;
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

  private name(fn: Fn): void {
    if (this.current && !fn.external) this.functions.get(this.current)?.named.push(fn);
    this.reach(fn);
  }

  private reach(fn: Fn, finder = this.current): void {
    if (fn.external || this.functions.has(fn) || this.outside?.defines(fn)) return;
    this.functions.set(fn, {
      body: this.program.bodyOf(fn),
      calls: [],
      virtualCalls: [],
      named: [],
      quoted: [],
      finder,
      mutations: [],
      usesFrames: false,
    });
    this.pending.push(fn);
  }

  private visitFunction(fn: Fn): void {
    const reached = this.functions.get(fn);
    if (!reached?.body) return;
    this.current = fn;
    for (const { type } of fn.params) this.visitType(type);
    const { code } = reached.body;
    const { file, start } = fn.span;
    const { end } = code.span;
    let lastType: Type | undefined;
    someNode(code, (node) => {
      const { kind, span, type } = node;
      const isOwn = span.file === file && span.start >= start && span.start < end;
      if (!isOwn && !constants.has(kind)) reached.quoted.push(span);
      if (type !== lastType) {
        this.visitType(type);
        reached.usesFrames ||= mayPointIntoFrame(type);
      }
      lastType = type;
      const { mutations, invokes } = behaviourOf(node);
      if (mutations) reached.mutations.push(...mutations(node));
      if (invokes) noteInvoked(reached, invokes(node));
      if (isNotable(node)) this.visit(node, fn);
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
    if (type.kind === 'union') {
      for (const field of type.fields) this.reinterpretations.push([type, field.type]);
    }
    if (type.kind === 'map') this.facts.comparesDelegates ||= holdsDelegate(type.key);
    for (const held of heldTypes(type)) this.visitType(held);
  }

  private visit(node: Notable, fn: Fn): void {
    switch (node.kind) {
      case 'local':
        if (node.local.owner !== fn) this.capture(node.local);
        break;
      case 'let':
        if (node.local.byReference) this.referents.set(node.local, node.value);
        break;
      case 'construct':
        if (node.type.kind === 'object') this.instantiate(node.type.decl);
        this.name(node.fn);
        break;
      case 'call':
        this.visitCall(node);
        break;
      case 'callIndirect':
        if (node.callee.type.kind === 'function') {
          this.facts.givesCodeToC ||= node.args.some((arg) => arg.type.kind === 'function');
        }
        break;
      case 'functionPointer':
        if (!node.fn.external) this.pointerTargets.add(node.fn);
        this.facts.pointsToFunctions ||= !node.fn.external;
        this.name(node.fn);
        break;
      case 'delegate':
        if (isReference(node.type)) appendTo(this.contexts, node.type, node);
        this.use(node.fn, node.receiver);
        (node.receiver?.virtual ? this.virtualDelegateTargets : this.delegateTargets).add(node.fn);
        break;
      case 'closure':
        appendTo(this.contexts, node.type, node);
        this.use(node.fn, undefined);
        this.delegateTargets.add(node.fn);
        this.closures.push([node.fn]);
        break;
      case 'lambda':
        appendTo(this.contexts, node.type, node);
        if (node.type.kind === 'lambda' && node.type.heap) this.heapLambdas.add(node.type);
        break;
      case 'addressOf':
        this.expose(
          node,
          node.operand.type.kind === 'delegate' || node.operand.type.kind === 'array',
        );
        break;
      case 'lifetime':
        this.facts.releasesByHand ||=
          (node.action === 'destroy' || node.action === 'take') &&
          node.operand.kind === 'local' &&
          isReference(node.operand.type);
        this.facts.handsOutReferences ||= node.action === 'leak' && !this.isLibrary(node.span.file);
        break;
      case 'mapOperation':
        if (['keys', 'values', 'resize'].includes(node.operation) && node.map.type.kind === 'map') {
          this.listedKeys.add(node.map.type.key);
        }
        break;
      case 'arrayProperty':
        this.expose(node, node.property === 'base');
        this.facts.readsAddresses ||=
          node.type.kind === 'pointer' && !node.isHidden && !this.isLibrary(node.span.file);
        break;
      case 'equals':
        this.facts.comparesPointers ||=
          node.left.type.kind === 'pointer' && !this.isLibrary(node.span.file);
        this.facts.comparesDelegates ||=
          node.left.kind !== 'zero' && node.right.kind !== 'zero' && holdsDelegate(node.left.type);
        break;
      case 'retype':
      case 'bitCast':
      case 'arrayCast':
        this.visitCast(node);
        break;
      case 'slice':
        if (node.base.type.kind === 'pointer') this.viewThroughPointer(node, node.base.type.target);
        break;
      case 'intrinsic': {
        const referenced = weaklyReferencedBy(node);
        if (referenced) this.weaklyReferenced.add(referenced);
        this.facts.usesWeakReferences ||= referenced !== undefined;
        break;
      }
      case 'once':
        this.onces.push({ fn, span: node.span });
        break;
      default:
        node satisfies never;
    }
  }

  private capture(local: Local): void {
    if (this.capturedLocals.has(local)) return;
    this.capturedLocals.add(local);
    appendTo(this.captured, local.owner, local);
  }

  private expose(node: Expr, isBlock: boolean): void {
    this.facts.exposesBlocks ||= isBlock && !this.isLibrary(node.span.file);
  }

  private isBehindPointer(place: Expr): boolean {
    const root = outermost(place);
    if (root.kind === 'index') return root.base.type.kind === 'pointer';
    const referent = root.kind === 'local' && this.referents.get(root.local);
    return referent ? this.isBehindPointer(referent) : root.kind === 'dereference';
  }

  /** A pointer of the program's own may have come from anything, as by way of `void*`. */
  private viewThroughPointer(node: Expr, type: Type): void {
    if (!this.isLibrary(node.span.file)) this.reinterpretations.push([voidType, type]);
  }

  private visitCast(node: ExprOf<'retype' | 'bitCast' | 'arrayCast'>): void {
    const [from, to] = [node.operand.type, node.type];
    if (from.kind === 'array' && to.kind === 'array' && node.kind === 'arrayCast') {
      this.reinterpretations.push([from.element, to.element]);
      this.facts.widensArrays ||= layoutOf(to.element).size > layoutOf(from.element).size;
    } else if (from.kind === 'pointer' && to.kind === 'pointer' && from.target !== voidType) {
      this.reinterpretations.push([from.target, to.target]);
    }
    if (from.kind === 'array' && to.kind === 'array' && from.mutable !== to.mutable) {
      this.facts.freezesNoisyElements ||= isNoisy(to.element);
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

  private visitCall(node: ExprOf<'call'>): void {
    const { fn, receiver } = node;
    if (fn.external) {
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
    this.use(fn, receiver);
  }

  private use(fn: Fn, receiver: Receiver | undefined): void {
    const subject = receiver?.inPlace ? receiver.value : undefined;
    if (subject && this.isBehindPointer(subject)) this.viewThroughPointer(subject, subject.type);
    if (receiver?.virtual && ownerOf(fn)) this.callVirtually(fn);
    else this.name(fn);
  }

  private callVirtually(method: Fn): void {
    const owner = ownerOf(method);
    if (!owner || this.calledVirtually.has(method)) return;
    this.calledVirtually.add(method);
    appendTo(this.virtualMethods, owner, method);
    for (const decl of this.instances.get(owner) ?? []) this.reachImplementation(decl, method);
    // A new slot is filled in the tables of earlier builds too.
    if (!this.outside || this.outside.dispatches(method)) return;
    for (const decl of this.outside.instancesOf(owner)) this.instantiate(decl);
  }

  private reachImplementation(decl: ClassDecl, method: Fn): void {
    const implementation = decl.implementations.get(method);
    if (implementation) this.reach(implementation, this.makers.get(decl));
  }

  private instantiate(decl: ClassDecl): void {
    if (this.classes.has(decl)) return;
    this.classes.add(decl);
    this.makers.set(decl, this.current);
    for (const field of fieldsOf(decl)) this.visitType(field.type);
    for (const supertype of supertypesOf(decl)) {
      appendTo(this.instances, supertype, decl);
      for (const method of this.virtualMethods.get(supertype) ?? []) {
        this.reachImplementation(decl, method);
      }
    }
    // A new table needs all the slots that earlier code calls through.
    if (!this.outside || this.outside.hasTableOf(decl)) return;
    for (const method of decl.implementations.keys()) {
      if (this.outside.dispatches(method)) this.callVirtually(method);
    }
  }
}

const holdsDelegate = memoized((type: Type) => reaches([type], ({ kind }) => kind === 'delegate'));
