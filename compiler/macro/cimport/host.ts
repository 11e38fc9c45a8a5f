/** What importing a C header needs from the toolchain. */
export interface CHeaderHost {
  /** Decides the size of `long` and how bit-fields are packed. */
  readonly system: 'linux' | 'windows';
  /**
   * The output of the target's C preprocessor, run with `-dD -E`, the compiler's `-I` options and
   * `flags` over `#include <header>`, with its line markers; or else what it complained of.
   */
  preprocess(header: string, flags: readonly string[]): Preprocessed;
}

export type Preprocessed = { readonly text: string } | { readonly failure: string };
