/** The limits on a source file. Past one, the file is refused; see docs/diagnostics.md. */
export const sourceLimits = {
  fileBytes: 64 * 1024 * 1024,
  /** Brackets, blocks, prefix operators and declarations inside one another. */
  nesting: 500,
  /** Calls, member accesses, indexes and type suffixes in one chain. */
  suffixes: 1000,
  /** After this many, the rest of the file is not read. */
  syntaxErrors: 100,
} as const;
