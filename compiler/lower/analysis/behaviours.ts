// What each kind of node does by itself, apart from evaluating its operands. Borrowing rests on this
// table, so it has no default: a new kind of node does not compile until it is entered here.

import { someNode } from '../../check/typed/children.ts';
import type { Fn } from '../../check/typed/declarations.ts';
import type { Expr, ExprOf, MapOperation, Receiver } from '../../check/typed/tree.ts';
import { none } from '../../source/lists.ts';
import type { IndirectCallee } from './outside.ts';
import { isManaged } from './traits.ts';

// What a node may do to a place, or a struct's method to its `this`, as bits.
export const changesBytes = 1;
/** It may end a counted value that lay there. */
export const changesCounted = 2;
/** Other code can get at the place afterwards. */
export const givesAddress = 4;
/** A heap closure can, and so the place must outlive its scope: see ownership/boxes.ts. */
export const sharesWithHeap = 8;

export interface Mutation {
  readonly target: Expr;
  readonly effect: number;
  /** A struct's method whose `this` is the target. What it does there counts too. */
  readonly method?: Fn;
}

/** The code that a node runs. A virtual call runs any implementation of its method. */
export type Invoked = { readonly fn: Fn; readonly virtual: boolean } | IndirectCallee;

export interface Behaviour<Node> {
  /** Whether it can change anything that the program can read. */
  readonly isEffect: boolean;
  readonly mutations: ((node: Node) => readonly Mutation[]) | undefined;
  readonly invokes: ((node: Node) => Invoked) | undefined;
}

/** It only reads or makes values. Its copies and their ends may run hooks, as those of any node. */
const passive = { isEffect: false, mutations: undefined, invokes: undefined } as const;

function writing<Node>(mutations: (node: Node) => readonly Mutation[]): Behaviour<Node> {
  return { isEffect: true, mutations, invokes: undefined };
}

function calling<Node>(invokes: (node: Node) => Invoked): Behaviour<Node> {
  return { isEffect: true, mutations: undefined, invokes };
}

function exposing<Node>(mutations: (node: Node) => readonly Mutation[]): Behaviour<Node> {
  return { isEffect: false, mutations, invokes: undefined };
}

function storeTo(target: Expr): Mutation {
  const { type } = target.kind === 'mapIndex' ? target.map : target;
  return { target, effect: isManaged(type) ? changesBytes | changesCounted : changesBytes };
}

const storing = writing(({ target }: { target: Expr }) => [storeTo(target)]);

function onReceiver(fn: Fn, receiver: Receiver | undefined, effect: number): readonly Mutation[] {
  return receiver?.inPlace ? [{ target: receiver.value, effect, method: fn }] : none;
}

/** The fields that `super(...)` stores its `this.x` parameters in, over whatever they held. */
export function fieldsStoredBy({ fn }: ExprOf<'call'>): readonly Expr[] {
  return fn.isConstructor ? fn.params.flatMap((param) => param.field ?? []) : none;
}

/** Whether it stores to the place of the map. Nothing is ever borrowed from an entry. */
const storesMap: Readonly<Record<MapOperation, boolean>> = {
  require: true,
  has: false,
  get: false,
  remove: false,
  clear: false,
  keys: false,
  values: false,
  count: false,
  resize: false,
  nextSerial: false,
  seek: false,
  entry: false,
};

const endsOperand: Readonly<Record<ExprOf<'lifetime'>['action'], boolean>> = {
  destroy: true,
  take: true,
  borrow: false,
  leak: false,
  copy: false,
};

const behaviours: { readonly [Kind in Expr['kind']]: Behaviour<Expr & { kind: Kind }> } = {
  assign: storing,
  modify: storing,
  append: storing,
  // A copy goes where no value is. A move also takes one away, as in an exchange.
  emplace: writing(({ target, copy }) => [
    copy ? { target, effect: changesBytes } : storeTo(target),
  ]),
  lifetime: writing(({ action, operand }) => (endsOperand[action] ? [storeTo(operand)] : none)),
  mapOperation: writing(({ operation, map }) => (storesMap[operation] ? [storeTo(map)] : none)),
  addressOf: exposing(({ operand }) => [{ target: operand, effect: changesBytes | givesAddress }]),
  delegate: exposing(({ fn, receiver }) => onReceiver(fn, receiver, changesBytes | givesAddress)),
  call: {
    isEffect: true,
    mutations: (node) =>
      node.fn.isConstructor
        ? fieldsStoredBy(node).map(storeTo)
        : onReceiver(node.fn, node.receiver, 0),
    // C can call back whatever it has been given a pointer to.
    invokes: ({ fn, receiver }) =>
      fn.external ? 'pointers' : { fn, virtual: receiver?.virtual === true },
  },
  construct: calling(({ fn }) => ({ fn, virtual: false })),
  callIndirect: calling(({ callee }) =>
    callee.type.kind === 'function' ? 'pointers' : 'delegates',
  ),
  // It may store through a pointer, or let another thread's stores show, as C may.
  intrinsic: calling(() => 'pointers'),
  once: { isEffect: true, mutations: undefined, invokes: undefined },
  hole: passive,
  integer: passive,
  float: passive,
  string: passive,
  zero: passive,
  local: passive,
  externalVariable: passive,
  field: passive,
  objectField: passive,
  dereference: passive,
  index: passive,
  mapIndex: passive,
  aggregate: passive,
  splat: passive,
  newArray: passive,
  format: passive,
  numeric: passive,
  retype: passive,
  bitCast: passive,
  toInterface: passive,
  instanceOf: passive,
  arrayCast: passive,
  wrap: passive,
  dispatch: passive,
  inspect: passive,
  truth: passive,
  arithmetic: passive,
  order: passive,
  equals: passive,
  not: passive,
  logical: passive,
  hash: passive,
  swizzle: passive,
  arrayProperty: passive,
  slice: passive,
  concat: passive,
  newMap: passive,
  functionPointer: passive,
  lambda: passive,
  closure: passive,
  block: passive,
  sequence: passive,
  let: passive,
  defer: passive,
  if: passive,
  match: passive,
  loop: passive,
  forArray: passive,
  jump: passive,
  return: passive,
  fail: passive,
};

export function behaviourOf(node: Expr): Behaviour<Expr> {
  return behaviours[node.kind] as Behaviour<Expr>;
}

export function mutationsAt(node: Expr): readonly Mutation[] {
  return behaviourOf(node).mutations?.(node) ?? none;
}

export function isEffect(node: Expr): boolean {
  return behaviourOf(node).isEffect;
}

/** Whether evaluating it can change anything that the program can read. */
export function hasEffects(root: Expr): boolean {
  return someNode(root, isEffect);
}
