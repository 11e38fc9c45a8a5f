// What the passes know of the runtime's C functions. Of any other they assume the worst.

import type { Instruction } from '../instructions.ts';
import { calleeName } from './calls.ts';

export interface RuntimeTraits {
  /** It may lower a count, itself or through code that it is given. */
  readonly releases: boolean;
  /** A pointer that it is given may be in use after it has returned. */
  readonly keepsPointers: boolean;
}

const reads: RuntimeTraits = { releases: false, keepsPointers: false };
const stores: RuntimeTraits = { releases: false, keepsPointers: true };
const unknown: RuntimeTraits = { releases: true, keepsPointers: true };

const mathematics = [
  'acos acosh asin asinh atan atan2 atanh cbrt ceil copysign cos cosh erf erfc exp exp2 expm1 fabs',
  'floor fmod hypot log log10 log1p log2 nextafter pow remainder rint round sin sinh sqrt tan tanh',
  'tgamma trunc',
].flatMap((line) => line.split(' '));

/** The C functions that a program may name which run none of its code and wait for no thread. */
export const selfContained: ReadonlySet<string> = new Set([
  ...mathematics.flatMap((name) => [name, `${name}f`]),
  ...'frexp ldexp memchr memcmp strlen neat_system_thread_detach'.split(' '),
]);

/** They may free an array, whose elements they end with their last argument unless that is null. */
export const endsElements: ReadonlySet<string | undefined> = new Set([
  'neat_array_grow',
  'neat_array_reuse',
]);

const known: ReadonlyMap<string | undefined, RuntimeTraits> = new Map([
  ...[...selfContained].map((name) => [name, stores] as const),
  ['memcmp', reads],
  ['neat_copy', reads],
  ['neat_format', reads],
  ['neat_hash_bytes', reads],
  ['neat_map_next_serial', reads],
  ['neat_map_seek', reads],
  ['neat_map_entry', stores],
  ['neat_allocate', stores],
  ['neat_array_allocate', stores],
  ['neat_array_new', stores],
  ['neat_map_new', stores],
  ['neat_map_insert', stores],
  ['neat_fail', stores],
  ['neat_fail_assertion', stores],
  ['neat_fail_division', stores],
  ['neat_fail_enum', stores],
  ['neat_fail_index', stores],
  ['neat_fail_key', stores],
  ['neat_fail_member', stores],
  ['neat_fail_null', stores],
  ['neat_fail_slice', stores],
]);

/** Of the function that a `callC` goes to. */
export function runtimeTraits(call: Instruction): RuntimeTraits {
  return known.get(calleeName(call)) ?? unknown;
}
