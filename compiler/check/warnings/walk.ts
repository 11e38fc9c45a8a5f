// The one walk over a body, in the order in which it runs. It writes the function's summary, and
// shows each rule the nodes that concern it.

import type { Diagnostic } from '../../source/diagnostic.ts';
import { extended } from '../../source/lists.ts';
import { childrenOf } from '../typed/children.ts';
import type { Fn } from '../typed/declarations.ts';
import type { Body, Expr, ExprOf, Label } from '../typed/tree.ts';
import { bottomType, charType, longType, voidType } from '../typed/types.ts';
import { outermost } from '../types/places.ts';
import { narrowConversion, narrowOperand, smallWrapsBefore, spreadSign } from './arithmetic.ts';
import { Calls } from './calls.ts';
import {
  isImpliedEnd,
  isMain,
  missingReturn,
  resultOfMain,
  unreachableAfter,
  unusedFallback,
} from './endings.ts';
import type { Suspicion } from './findings.ts';
import { changeOfCopy } from './lost-changes.ts';
import { constantTruth, either, isNever, never, type Reach } from './reach.ts';
import { Stores } from './stores.ts';
import { Summary } from './summary.ts';
import { unusedComprehension } from './unused-comprehensions.ts';
import { changesMap, unusedResult } from './unused-results.ts';
import { unusedVariable } from './unused-variables.ts';
import { missingCase, openCaseIn } from './value-cases.ts';

export interface Walked {
  readonly summary: Summary;
  readonly suspicions: readonly Suspicion[];
}

/** `isGeneric`: the same text may be checked with other types, and do more with those. */
export function walkBody(fn: Fn, body: Body, isGeneric: boolean): Walked {
  return new Walk(fn, body, isGeneric).run();
}

function certain(warning: Diagnostic): Suspicion {
  return () => warning;
}

class Walk {
  private readonly fn: Fn;
  private readonly body: Body;
  private readonly isGeneric: boolean;
  private readonly summary = new Summary();
  private readonly suspicions: Suspicion[] = [];
  private readonly stores: Stores;
  private readonly calls: Calls;
  private reach: Reach = true;
  /** How each `break` or `breakelse` that has been passed is reached. */
  private jumps: Map<Label, Reach> | undefined;
  /** A path has been ruled out by something that the reader cannot rely on, such as a `version`. */
  private isFlowAssumed = false;
  /** The last tests of the `case`s that list all entries of an enum. */
  private certainTests: Set<Expr> | undefined;

  constructor(fn: Fn, body: Body, isGeneric: boolean) {
    this.fn = fn;
    this.body = body;
    this.isGeneric = isGeneric;
    this.stores = new Stores(fn, body.code.span, this.summary);
    this.calls = new Calls(this.summary, this.stores, this.suspicions);
  }

  run(): Walked {
    const { stores, summary, suspicions } = this;
    const { params, code } = this.body;
    for (const param of params) stores.declare(param);
    const statements = code.kind === 'block' ? code.body : [code];
    const last = statements[statements.length - 1];
    if (isImpliedEnd(last, code.span)) {
      this.statements(statements, statements.length - 1);
      if (!isNever(this.reach)) this.suspect(missingReturn(this.fn, last, this.reach));
      if (last.kind === 'return') summary.exits = either(summary.exits, this.reach);
    } else {
      this.statements(statements, statements.length);
    }
    stores.finish(params);
    for (const usage of stores.usages.values()) {
      if (usage.local.byReference || (usage.lastRead >= 0 && !usage.lastChange)) continue;
      this.suspect(changeOfCopy(usage) ?? (usage.initial && unusedVariable(usage)));
    }
    return { summary, suspicions };
  }

  private suspect(suspicion: Suspicion | undefined): void {
    if (suspicion) this.suspicions.push(suspicion);
  }

  private warn(warning: Diagnostic | undefined): void {
    if (warning) this.suspicions.push(certain(warning));
  }

  /** `isDropped`: nothing takes its value. The commonest kinds come first. */
  private visit(node: Expr, isDropped = false): void {
    const { type } = node;
    switch (node.kind) {
      case 'local':
        this.stores.read(node.local, node.span);
        if (isDropped && node.local.name !== '') this.suspect(unusedResult(node));
        return;
      case 'integer':
        if (type === longType && node.value < 0n) this.warn(spreadSign(node.span, node.span));
        return;
      case 'hole':
      case 'string':
        return;
      case 'arithmetic':
        this.arithmetic(node);
        break;
      case 'field':
      case 'objectField':
        this.visit(node.base);
        break;
      case 'call':
        this.call(node, isDropped);
        break;
      case 'let':
        this.visit(node.value);
        if (node.local.byReference) this.stores.escape(node.value);
        this.stores.declare(node.local, node.value);
        return;
      case 'block':
        this.block(node, isDropped);
        return;
      case 'if':
        this.branch(node, isDropped);
        return;
      case 'return':
        this.visit(node.value);
        if (isMain(this.fn)) this.warn(resultOfMain(node));
        this.summary.exits = either(this.summary.exits, this.reach);
        break;
      case 'assign':
      case 'modify':
      case 'append':
      case 'emplace':
        this.visit(node.value);
        this.place(node.target, isDropped || node.type === voidType);
        this.stores.change(node.target, node.span, node.kind === 'assign');
        break;
      case 'order':
      case 'equals':
        this.visit(node.left);
        this.visit(node.right);
        this.warn(smallWrapsBefore(node.left, 'it is compared', this.stores));
        this.warn(smallWrapsBefore(node.right, 'it is compared', this.stores));
        break;
      case 'numeric':
        this.warn(narrowConversion(node, this.stores));
        this.visit(node.operand);
        break;
      default:
        this.rarer(node, isDropped);
    }
    if (type === bottomType) this.reach = never;
    else if (isDropped && type !== voidType && !this.dependsOnTypes(node))
      this.suspect(unusedResult(node));
  }

  private rarer(node: Expr, isDropped: boolean): void {
    const { summary, stores } = this;
    const { kind } = node;
    switch (kind) {
      case 'wrap':
        this.visit(node.operand);
        return;
      case 'index':
        this.visit(node.base);
        this.visit(node.index);
        return;
      case 'sequence': {
        const wasReached = !isNever(this.reach);
        this.statements(node.body, node.body.length);
        this.isFlowAssumed ||= wasReached && isNever(this.reach);
        return;
      }
      case 'logical':
        this.visit(node.left);
        this.maybe(node.right, isDropped);
        return;
      case 'loop':
      case 'forArray':
        this.loop(node);
        return;
      case 'match':
      case 'dispatch':
        this.arms(node, isDropped);
        return;
      case 'jump':
        if (node.to === 'continue') return;
        this.jumps ??= new Map();
        this.jumps.set(node.label, either(this.jumpsTo(node.label), this.reach));
        return;
      case 'lambda':
      case 'closure':
        this.calls.closure(node);
        return;
      case 'fail': {
        if (node.reason === 'assertion' || node.reason === 'unreachable') summary.acts = true;
        // The explanation of an `assert` repeats its operands.
        const { length } = this.suspicions;
        if (node.message) this.visit(node.message);
        this.suspicions.length = length;
        return;
      }
      case 'retype':
        if (!isDropped) break;
        this.visit(node.operand, true);
        return;
      case 'mapOperation':
        this.visit(node.map);
        for (const argument of node.args) this.maybe(argument, false);
        if (node.operation === 'require') stores.fill(node.map, node.span);
        summary.acts ||= changesMap(node);
        return;
      case 'delegate':
        this.calls.callee(node.fn, node.receiver);
        if (!node.receiver) return;
        this.visit(node.receiver.value);
        this.calls.receiver(node, node.receiver, false);
        if (node.receiver.inPlace) stores.escape(node.receiver.value);
        return;
      case 'format':
        for (const part of node.parts) {
          if (part.type !== charType) this.warn(smallWrapsBefore(part, 'it is shown', stores));
        }
        break;
      case 'construct':
      case 'functionPointer':
        this.calls.callee(node.fn);
        break;
      case 'addressOf':
        stores.escape(node.operand);
        break;
      case 'callIndirect':
        summary.callsUnknown = true;
        break;
      case 'intrinsic':
      case 'lifetime':
      case 'once':
        summary.acts = true;
        break;
    }
    // Making such a struct is what runs its destructor.
    const isMade = kind === 'construct' || kind === 'aggregate' || kind === 'zero';
    if (isMade && node.type.kind === 'struct') summary.made = extended(summary.made, node.type);
    const children = childrenOf(node);
    for (let index = 0; index < children.length; index++) {
      const child = children[index];
      if (child) this.visit(child);
    }
  }

  /** In a template, `action(x);` and `item.visit;` may do nothing for one type, and much for another. */
  private dependsOnTypes(node: Expr): boolean {
    if (!this.isGeneric || node.kind !== 'call') return false;
    return (
      node.receiver !== undefined ||
      node.args.some(({ type }) => type.kind === 'lambda' && type.owner !== this.fn)
    );
  }

  /** For code that may be skipped. */
  private maybe(node: Expr, isDropped: boolean): void {
    const { reach } = this;
    this.visit(node, isDropped);
    this.reach = reach;
  }

  /** Visits what a store needs to find its target. A store that is `isBlind` reads no variable. */
  private place(target: Expr, isBlind: boolean): void {
    const root = outermost(target);
    if (root.kind !== 'local' || !isBlind) {
      this.visit(target);
      return;
    }
    for (let part = target; part.kind === 'field' || part.kind === 'index'; part = part.base) {
      if (part.kind === 'index') this.visit(part.index);
    }
  }

  private statements(list: readonly Expr[], count: number): void {
    let ending: Expr | undefined;
    for (let index = 0; index < count; index++) {
      const statement = list[index];
      if (statement.kind === 'sequence' && statement.body.length === 0) continue;
      if (ending && !this.isFlowAssumed) this.warn(unreachableAfter(ending, statement));
      const wasReached = !isNever(this.reach);
      this.visit(statement, true);
      const isPlain = !this.isGeneric || statement.kind === 'return' || statement.kind === 'jump';
      ending = wasReached && isPlain && isNever(this.reach) ? statement : undefined;
    }
  }

  private block(node: ExprOf<'block'>, isDropped: boolean): void {
    const { stores } = this;
    // This is how the checker converts a `bottom` or a `null`: the operand is not thrown away.
    if (node.result && node.body.length === 1 && node.body[0].span === node.span) {
      this.visit(node.body[0]);
      return;
    }
    if (isDropped) this.suspect(unusedComprehension(node, this.isGeneric));
    const open = openCaseIn(node);
    if (open?.missing.length) this.warn(missingCase(node, open));
    // That warning is enough: the missing arms are no reason for a second one, about the result.
    if (open) this.certainTests = (this.certainTests ?? new Set<Expr>()).add(open.last);
    const { scopeEnd } = stores;
    // A block that the checker has made may have the place of a part of its code.
    if (node.span.file.text[node.span.start] === '{') stores.scopeEnd = node.span.end;
    this.statements(node.body, node.body.length);
    if (node.result) this.visit(node.result, isDropped);
    stores.scopeEnd = scopeEnd;
  }

  private jumpsTo(label: Label): Reach {
    return this.jumps?.get(label) ?? never;
  }

  private branch(node: ExprOf<'if'>, isDropped: boolean): void {
    const { setup, condition, consequent, alternative, label } = node;
    if (setup) this.visit(setup);
    // The variable of `if let` is there for the test.
    if (setup?.kind === 'let') this.stores.read(setup.local, setup.local.span);
    this.visit(condition);
    const isTrue = constantTruth(condition) === true;
    if (isTrue && !this.isGeneric) this.warn(unusedFallback(node));
    const isCertain = isTrue || this.certainTests?.has(node);
    if (isCertain && !label.used) this.isFlowAssumed = true;
    const skipped = isCertain ? never : this.reach;
    this.visit(consequent, isDropped);
    const taken = this.reach;
    this.reach = either(skipped, this.jumpsTo(label));
    if (alternative) this.visit(alternative, isDropped);
    this.reach = either(taken, this.reach);
  }

  private arms(node: ExprOf<'match' | 'dispatch'>, isDropped: boolean): void {
    this.visit(node.kind === 'match' ? node.subject : node.operand);
    const before = this.reach;
    let after = never;
    for (const arm of node.arms) {
      this.reach = before;
      if ('hole' in arm) {
        this.visit(arm.value);
      } else {
        if (arm.binding) this.stores.declare(arm.binding);
        this.visit(arm.body, isDropped);
      }
      after = either(after, this.reach);
    }
    this.reach = after;
  }

  private loop(node: ExprOf<'loop' | 'forArray'>): void {
    const { loops } = this.stores;
    if (node.kind === 'forArray') this.visit(node.array);
    loops.push(node.span.start);
    if (node.kind === 'loop') this.visit(node.condition);
    this.maybe(node.body, true);
    if (node.kind === 'loop' && node.step) this.maybe(node.step, true);
    loops.pop();
    if (node.kind === 'loop' && constantTruth(node.condition))
      this.reach = this.jumpsTo(node.label);
  }

  private call(node: ExprOf<'call'>, isDropped: boolean): void {
    const { fn, receiver, args } = node;
    const hasNoResult = isDropped || node.type === voidType;
    this.calls.callee(fn, receiver);
    if (receiver) {
      this.visit(receiver.value);
      this.calls.receiver(node, receiver, hasNoResult);
    }
    for (let index = 0; index < args.length; index++) {
      this.visit(args[index]);
      this.calls.argument(node, index, args[index]);
    }
    if (hasNoResult && !isNever(this.reach)) this.reach = [fn];
    // Without the macro, `assert` is a function of `neat.runtime`.
    if (fn.name === 'assert' && args.length > 0 && constantTruth(args[0]) === false) {
      this.reach = never;
      this.isFlowAssumed = true;
    }
  }

  private arithmetic(node: ExprOf<'arithmetic'>): void {
    // A long chain leans to the left, and is followed in a loop so that it needs no stack.
    let link: Expr = node;
    for (; link.kind === 'arithmetic'; link = link.left) {
      this.visit(link.right);
      this.warn(narrowOperand(link, this.stores));
    }
    this.visit(link);
  }
}
