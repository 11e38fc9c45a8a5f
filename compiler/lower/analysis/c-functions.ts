// What the analyses know of C functions, by their symbols. Of any other they assume the worst.

function setOf(...lines: string[]): ReadonlySet<string> {
  return new Set(lines.flatMap((line) => line.split(' ')));
}

/** They run the code that they are given on the thread that calls them. */
export const callsBackOnSameThread = setOf('qsort qsort_r bsearch atexit');

/** They change the count that they are pointed at. */
export const changesCounts = setOf('neat_runtime_refcount_inc neat_runtime_refcount_dec');

/** What they write to standard output, if anything, goes through the buffer of `stdout`. */
export const keepsOutputInOrder = setOf(
  'print assert toStringz exit printf puts putchar sprintf snprintf',
  'malloc calloc realloc free memchr memcmp memcpy memmove memset',
  'strcat strchr strcmp strcpy strdup strlen strncmp strncpy strrchr strstr',
  'strtod strtof strtol strtoll atof atoi atol atoll',
  'rand srand clock clock_gettime time',
  'sqrt sin cos tan atan atan2 exp log pow floor ceil fabs fmod round',
  'sqrtf sinf cosf tanf atanf atan2f expf logf powf floorf ceilf fabsf fmodf roundf',
);

const ownExports = setOf('print assert toStringz');

/** The runtime only reads or makes the arrays that pass between it and a program. */
export function keepsNoArrays(symbol: string): boolean {
  return symbol.startsWith('neat_') || ownExports.has(symbol);
}
