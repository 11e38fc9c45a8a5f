// Templates and lambdas that nothing instantiates. They are checked with unknown types.

import { attempt, type Checker } from '../../check/core/context.ts';
import type { Candidate } from '../../check/core/entities.ts';
import type { Declarable } from '../../check/declarations/declarations.ts';
import { symbolOf } from '../../check/declarations/lambdas.ts';
import type { Template } from '../../check/declarations/templates.ts';
import type { LambdaType } from '../../check/typed/types.ts';
import type { Span } from '../../source/file.ts';
import { placeKey } from './declared.ts';
import type { Interest } from './interest.ts';
import type { UnknownTypes } from './unknown.ts';

export class UnusedCode {
  hasGuessed = false;
  private readonly interest: Interest;
  private readonly unknown: UnknownTypes;
  /** By place. A member template is declared twice, and the later has the `this`. */
  private readonly templates = new Map<string, Template>();
  private readonly lambdas: LambdaType[] = [];
  /** The places of the declarations and lambdas that the checker has been given. */
  private readonly entered = new Set<string>();

  constructor(interest: Interest, unknown: UnknownTypes) {
    this.interest = interest;
    this.unknown = unknown;
  }

  declared(node: Declarable, candidate: Candidate | undefined): void {
    if (!this.interest.hasPlaceIn(node.span)) return;
    this.entered.add(keyOfNode(node));
    if (candidate?.kind === 'template') this.templates.set(placeKey(node.span), candidate);
  }

  lambda(type: LambdaType): void {
    if (this.interest.hasPlaceIn(symbolOf(type).node.span)) this.lambdas.push(type);
  }

  check(checker: Checker, settle: () => void): void {
    const enter = (node: Placed, work: () => unknown): void => {
      if (this.entered.has(keyOfNode(node))) return;
      this.entered.add(keyOfNode(node));
      this.hasGuessed = true;
      checker.abandoned = false;
      attempt(work);
      settle();
    };
    // Templates come first, since they may call a lambda. Each round can find more of both.
    while (this.templates.size + this.lambdas.length > 0) {
      for (const [key, template] of this.templates) {
        this.templates.delete(key);
        const { context, node, span } = template;
        const types = node.parameters.map(({ text }) => this.unknown.named(text));
        enter(node.declaration, () => template.instantiate(context, types, span));
      }
      const lambdas = this.lambdas.splice(0).map(symbolOf);
      for (const { node, tried } of lambdas) if (tried.size > 0) this.entered.add(keyOfNode(node));
      for (const lambda of lambdas) {
        const types = lambda.node.parameters.map(() => this.unknown.any);
        if (lambda.tried.size === 0) enter(lambda.node, () => lambda.instantiate(types, undefined));
      }
    }
  }
}

interface Placed {
  readonly kind: string;
  readonly span: Span;
}

/** The short form of a template has the span of what it declares. */
function keyOfNode({ kind, span }: Placed): string {
  return `${kind} ${placeKey(span)}`;
}
