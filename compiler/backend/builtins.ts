// The C functions that LLVM and GCC may treat as built in, with their types. All have one exact
// result. Any other is a plain call, so that `pow(8.0, x)` does not become `exp2(3 * x)`, which
// rounds differently.

export const builtins: ReadonlyMap<string, string> = new Map([
  ...['sqrt', 'fabs', 'floor', 'ceil', 'trunc'].flatMap((name): [string, string][] => [
    [name, 'f64 (f64)'],
    [`${name}f`, 'f32 (f32)'],
  ]),
  ['memcpy', 'ptr (ptr, ptr, i64)'],
  ['memmove', 'ptr (ptr, ptr, i64)'],
  ['memset', 'ptr (ptr, i32, i64)'],
  ['memcmp', 'i32 (ptr, ptr, i64)'],
  ['memchr', 'ptr (ptr, i32, i64)'],
  ['malloc', 'ptr (i64)'],
  ['free', 'void (ptr)'],
]);

/** The runtime's functions that only read memory, so that two like calls may become one. */
export const pureFunctions: ReadonlySet<string> = new Set([
  'neat_hash_bytes',
  'neat_map_entry',
  'neat_map_next_serial',
  'neat_map_seek',
]);
