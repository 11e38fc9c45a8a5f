// Ties a bug in the compiler to the place in the user's program that brought it out.

import type { Span } from './file.ts';

const places = new WeakMap<Error, Span>();

/** For a `catch` clause: `throw locateFault(error, span)`. The innermost place is kept. */
export function locateFault(error: unknown, span: Span): unknown {
  if (error instanceof Error && !places.has(error) && span.file.id >= 0) places.set(error, span);
  return error;
}

export function faultLocation(error: unknown): Span | undefined {
  return error instanceof Error ? places.get(error) : undefined;
}
