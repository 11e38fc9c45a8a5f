// What a value that points into the frame needs from the scopes that it leaves.
//
//   auto lines = name().case(string s: words.map(w => s ~ w));
//
// The arm ends, but `lines` still uses `s`. So `s` is *kept*: it lives in a box, which ends with the
// scope that the `case` stands in. The same goes for what a `delegate!` points to.
//
//   auto rows = [columns.map(x => x * y) for y in 0 .. 3];
//
// Here each lambda needs the `y` of its own round, so it gets a *snapshot* of the frame. Whatever
// can still be assigned is boxed, so that all snapshots share it.

import { holdsStackDelegate, Needs } from '../../check/typed/captures.ts';
import { someNode } from '../../check/typed/children.ts';
import type { Fn, Local } from '../../check/typed/declarations.ts';
import type { Expr, ExprOf } from '../../check/typed/tree.ts';
import type { Type } from '../../check/typed/types.ts';
import { outermost } from '../../check/types/places.ts';
import { mayPointIntoFrame, type Survey } from './survey.ts';
import { heldTypes, isManaged, memoized } from './traits.ts';

/** What is made inside one expression, and must last as long as its value. */
export interface Kept {
  readonly variables: readonly Local[];
  /** The counted operands of the conversions that `lend`. */
  readonly lent: readonly Expr[];
  /** The delegates to methods of structs. */
  readonly methodDelegates: readonly Expr[];
  /** The lambdas that a loop makes. With any, what each round keeps is added to the earlier. */
  readonly snapshots: readonly Expr[];
  /** The `mut` variables from further out that the snapshots use. */
  readonly shared: readonly Local[];
}

const holdsCountedDelegate: (type: Type) => boolean = memoized((type) =>
  type.kind === 'sum' || type.kind === 'tuple'
    ? heldTypes(type).some(holdsCountedDelegate)
    : type.kind === 'delegate' && type.copyable,
);

export type Conversion = ExprOf<'retype' | 'toInterface' | 'dispatch'>;

/** Whether it makes a `delegate!` of a `delegate`. */
export function lends({ operand, type }: Conversion): boolean {
  return holdsStackDelegate(type) && holdsCountedDelegate(operand.type);
}

/** The kinds that end something of their own and still give a `delegate!`, which no call does. */
const scopes = new Set<Expr['kind']>([
  'block',
  'if',
  'match',
  'inspect',
  'dispatch',
  'mapOperation',
]);

interface Contents {
  readonly variables: Set<Local>;
  readonly lent: Expr[];
  readonly delegates: ExprOf<'delegate'>[];
  readonly lambdasInLoops: Set<Expr>;
}

/** A `delegate!` that is an argument of a call ends with it, and is left out. */
function contentsOf(root: Expr): Contents {
  const contents: Contents = {
    variables: new Set(),
    lent: [],
    delegates: [],
    lambdasInLoops: new Set(),
  };
  const declare = (local: Local | undefined) => local && contents.variables.add(local);
  const passed = new Set<Expr>();
  const noteLambda = (node: Expr): boolean => {
    if (node.kind === 'lambda') contents.lambdasInLoops.add(node);
    return false;
  };
  someNode(root, (node) => {
    if (node.kind === 'loop' || node.kind === 'forArray') someNode(node, noteLambda);
    if (node.kind === 'forArray') declare(node.index);
    if (passed.has(node) && holdsStackDelegate(node.type)) {
      if (node.kind === 'retype' || node.kind === 'wrap') passed.add(node.operand);
      if (node.kind === 'retype' || node.kind === 'dispatch' || node.kind === 'delegate')
        return false;
    }
    if (node.kind === 'call' || node.kind === 'callIndirect' || node.kind === 'construct') {
      for (const arg of node.args) passed.add(arg);
    } else if (node.kind === 'let') declare(node.local);
    else if (node.kind === 'forArray') declare(node.element);
    else if (node.kind === 'match') for (const arm of node.arms) declare(arm.binding);
    else if (node.kind === 'delegate' && holdsStackDelegate(node.type))
      contents.delegates.push(node);
    else if ((node.kind === 'retype' || node.kind === 'dispatch') && lends(node))
      contents.lent.push(node.operand);
    return false;
  });
  return contents;
}

function keptBy(node: Expr, fn: Fn, survey: Survey): Kept | undefined {
  const givesDelegate = holdsStackDelegate(node.type) && scopes.has(node.kind);
  const needs = new Needs(survey.bodyOf).ofValue(node.type);
  if (!givesDelegate && needs.found.length === 0) return undefined;
  const contents = contentsOf(node);
  const needed = (): Local[] =>
    needs.found.map((need) => need.variable).filter((it) => contents.variables.has(it));
  // Nothing tells which of them a `delegate!` is, so all count.
  const usesDelegates = givesDelegate || needed().some(({ type }) => holdsStackDelegate(type));
  const delegates = usesDelegates ? contents.delegates : [];
  const methodDelegates: Expr[] = [];
  const receivers: Local[] = [];
  for (const delegate of delegates) {
    const receiver = delegate.receiver?.value;
    if (!receiver) needs.ofStackCode([delegate.fn]);
    else needs.ofValue(receiver.type);
    if (receiver?.type.kind !== 'struct') continue;
    methodDelegates.push(delegate);
    const root = outermost(receiver);
    if (root.kind === 'local' && contents.variables.has(root.local)) receivers.push(root.local);
  }
  const lent = usesDelegates ? contents.lent : [];
  const used = new Set([...needed(), ...receivers]);
  const isRepeated = (lambda: Expr): boolean =>
    used.size > 0 && needs.found.some((need) => need.lambda === lambda.type);
  const snapshots = [...contents.lambdasInLoops].filter(isRepeated);
  // A variable that holds no count stays in its frame, untouched, when its scope ends.
  const needsBox = ({ type, mutable, byReference }: Local): boolean =>
    !byReference && (isManaged(type) || (mutable && snapshots.length > 0));
  const variables = [...contents.variables].filter((it) => used.has(it) && needsBox(it));
  const shared = (snapshots.length > 0 ? needs.found : [])
    .map((need) => need.variable)
    .filter((it) => it.owner === fn && it.mutable && !it.byReference && !used.has(it));
  const isEmpty = variables.length + lent.length + methodDelegates.length + snapshots.length === 0;
  return isEmpty ? undefined : { variables, lent, methodDelegates, snapshots, shared };
}

export class Outliving {
  private readonly byFunction = new Map<Fn, Map<Expr, Kept>>();
  private readonly variables = new Set<Local>();

  constructor(survey: Survey) {
    for (const [fn, { body, usesFrames }] of survey.functions) {
      if (!body || !usesFrames) continue;
      const found = new Map<Expr, Kept>();
      someNode(body.code, (node) => {
        const isLeaf = node.kind === 'local' || node.kind === 'hole' || node.kind === 'lambda';
        const kept = !isLeaf && mayPointIntoFrame(node.type) && keptBy(node, fn, survey);
        if (!kept) return false;
        found.set(node, kept);
        for (const variable of [...kept.variables, ...kept.shared]) this.variables.add(variable);
        return false;
      });
      if (found.size > 0) this.byFunction.set(fn, found);
    }
  }

  /** By the expression whose value needs it. Absent for most functions. */
  keptIn(fn: Fn): ReadonlyMap<Expr, Kept> | undefined {
    return this.byFunction.get(fn);
  }

  isKept(variable: Local): boolean {
    return this.variables.has(variable);
  }
}
