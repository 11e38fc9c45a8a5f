import type { Fn } from './declarations.ts';

/**
 * The functions whose address is given to a C header's pointer type. There a `bool` parameter is a
 * `_Bool`, of which C sets only the low byte; for `extern(C)` it is an `int`.
 */
export const headerCallbacks = new WeakSet<Fn>();
