// `unused-result` for a comprehension, which the checker has made a block with a loop in it.

import { warningAt } from '../../source/diagnostic.ts';
import { someNode } from '../typed/children.ts';
import type { Fn, Local } from '../typed/declarations.ts';
import type { Expr, ExprOf, Label } from '../typed/tree.ts';
import { outermost } from '../types/places.ts';
import type { Suspicion } from './findings.ts';
import { changesMap, isDispatched } from './unused-results.ts';
import { mayRunDestructor } from './unused-variables.ts';

/** Sorts the nodes of one expression, parents first, by whether they show outside of it. */
class Effects {
  readonly callees: Fn[] = [];
  readonly dispatched: Fn[] = [];
  /** The methods that are called in place on a struct from outside. */
  readonly sharedMethods: Fn[] = [];
  private readonly own = new Set<Local | Label>();

  acts(node: Expr): boolean {
    if ('label' in node && node.kind !== 'jump') this.own.add(node.label);
    switch (node.kind) {
      case 'let':
        if (!node.local.byReference) this.own.add(node.local);
        return false;
      case 'assign':
      case 'modify':
      case 'append':
        return !this.isOwn(node.target);
      case 'emplace':
        // This is how the elements of the result are stored.
        return node.target.kind !== 'index' || !this.isOwn(node.target.base);
      case 'call':
      case 'delegate':
        (isDispatched(node.receiver) ? this.dispatched : this.callees).push(node.fn);
        if (node.receiver?.inPlace && !this.isOwn(node.receiver.value)) {
          this.sharedMethods.push(node.fn);
        }
        return false;
      case 'construct':
        this.callees.push(node.fn);
        return false;
      case 'jump':
        return !this.own.has(node.label);
      case 'mapOperation':
        return changesMap(node);
      case 'lifetime':
        return node.action !== 'borrow';
      case 'fail':
        // The other kind is the checker's, for an empty selection, and has no message.
        return node.message !== undefined || node.reason !== 'assertion';
      case 'callIndirect':
      case 'intrinsic':
      case 'once':
      case 'return':
        return true;
      default:
        return false;
    }
  }

  private isOwn(place: Expr): boolean {
    const root = outermost(place);
    return root.kind === 'local' && this.own.has(root.local);
  }
}

/** `block` is dropped. In a template, what it calls may do more for other types. */
export function unusedComprehension(
  block: ExprOf<'block'>,
  isGeneric: boolean,
): Suspicion | undefined {
  const { span, type, result } = block;
  const { text } = span.file;
  const isBracketed = text[span.start] === '[' && text[span.end - 1] === ']';
  // With a `void` head it is just a loop, and has the value 0.
  if (!isBracketed || !result || result.kind === 'integer' || type.kind === 'map') return undefined;
  const effects = new Effects();
  if (someNode(block, (node) => effects.acts(node) || mayRunDestructor(node.type)))
    return undefined;
  const { callees, dispatched, sharedMethods } = effects;
  if (isGeneric && callees.length + dispatched.length > 0) return undefined;
  return (knowledge) => {
    if (sharedMethods.some((method) => knowledge.changesSelf(method))) return undefined;
    if (!knowledge.allOnlyCompute(callees, dispatched)) return undefined;
    const message = 'the result of this comprehension is thrown away, and it does nothing else';
    return warningAt('unused-result', span, message, {
      help: ['it changes no element of its source; keep the result in a variable'],
    });
  };
}
