// The parts of declarations that are worked out when first needed.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { type Checker, type Context, failSilently, giveUp, reportingAlways } from './context.ts';

/** How deep aliases, defaults and declarations may depend on each other. */
const expansionLimit = 2000;

function failForDepth(span: Span, what: string): never {
  fail(span, `${what} leads through more than ${expansionLimit} other declarations`, {
    help: ['check whether it refers to itself'],
  });
}

/** Guards the checking of text that may lead back to itself. */
export function expanding<T>(checker: Checker, span: Span, what: string, work: () => T): T {
  if (checker.expansionDepth >= expansionLimit) failForDepth(span, what);
  checker.expansionDepth++;
  try {
    return work();
  } finally {
    checker.expansionDepth--;
  }
}

export interface Deferred<T> {
  get(): T;
}

/** One kind of part. It is shared by all declarations, so that they need no closures. */
export interface Part<Subject, T> {
  /** For messages. */
  describe(subject: Subject, context: Context): string;
  compute(subject: Subject, context: Context): T;
}

/** A part of one declaration. Its error is reported once. */
export class Lazy<Subject, T extends object> implements Deferred<T> {
  private value: T | undefined = undefined;
  private state: 'fresh' | 'working' | 'failed' = 'fresh';
  private readonly context: Context;
  private readonly span: Span;
  private readonly part: Part<Subject, T>;
  private readonly subject: Subject;

  constructor(context: Context, span: Span, part: Part<Subject, T>, subject: Subject) {
    this.context = context;
    this.span = span;
    this.part = part;
    this.subject = subject;
  }

  get(): T {
    return this.value ?? this.compute();
  }

  private compute(): T {
    const { context, span, part, subject, state } = this;
    if (state === 'failed') failSilently();
    if (state === 'working') fail(span, `${part.describe(subject, context)} depends on itself`);
    this.state = 'working';
    const { checker } = context;
    const depth = checker.expansionDepth++;
    try {
      if (depth >= expansionLimit) failForDepth(span, part.describe(subject, context));
      this.value = part.compute(subject, context);
      return this.value;
    } catch (error) {
      giveUp(reportingAlways(context), error);
      this.state = 'failed';
      return failSilently();
    } finally {
      checker.expansionDepth--;
    }
  }
}

/** A `Lazy` as a function, for the parts that are few. */
export function lazy<T extends object>(
  context: Context,
  span: Span,
  what: string,
  compute: () => T,
): () => T {
  const part = new Lazy(context, span, { describe: () => what, compute }, undefined);
  return () => part.get();
}
