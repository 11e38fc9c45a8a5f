// Checking code whose errors the caller wants to see before anyone else does.

import { CompileError, type Diagnostic, hasErrors } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { type Context, changed } from './context.ts';

/** A context outlives the call that it was made for, so its list must go on forwarding. */
export function forward(list: Diagnostic[], to: (found: Diagnostic[]) => number): Diagnostic[] {
  list.push = (...found) => to(found);
  return list;
}

/** Throws the errors that `work` would report and go on after. */
export function strictly<T>(context: Context, work: (context: Context) => T): T {
  const found: Diagnostic[] = [];
  const { checker } = context;
  const { failures } = checker;
  try {
    const result = work(changed(context, { diagnostics: found }));
    if (!hasErrors(found)) {
      context.diagnostics.push(...found);
      return result;
    }
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    found.push(...error.diagnostics);
  } finally {
    forward(found, (later) => context.diagnostics.push(...later));
  }
  checker.failures = failures;
  // The way to `context` is added once more when the error is reported.
  const steps = new Set<Span>();
  for (let step = context.origin; step; step = step.parent) steps.add(step.span);
  const untraced = (each: Diagnostic) => ({
    ...each,
    related: each.related.filter(({ span }) => !steps.has(span)),
  });
  throw new CompileError([...found].map(untraced));
}

/** As `strictly`, but the error is a result. */
export function outcomeOf<T>(context: Context, work: (context: Context) => T): T | CompileError {
  try {
    return strictly(context, work);
  } catch (error) {
    if (error instanceof CompileError) return error;
    throw error;
  }
}
