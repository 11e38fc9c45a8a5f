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

const known: ReadonlyMap<string | undefined, RuntimeTraits> = new Map([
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
