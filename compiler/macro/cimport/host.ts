/** What importing a C header needs from the toolchain. */
export interface CHeaderHost {
  /** Decides the size of `long` and how bit-fields are packed. */
  readonly system: 'linux' | 'windows';
  /**
   * The output of the target's C preprocessor, run with `-dD -E`, the compiler's `-I` options and
   * `flags` over `#include <header>`, with its line markers; or else what it complained of.
   */
  preprocess(header: string, flags: readonly string[]): Preprocessed;
  /** What the C compiler says, in English, about `#include <header>` followed by `code`. */
  complaints(header: string, flags: readonly string[], code: string): string;
  /**
   * Has the program linked with a C file that holds `#include <header>` and then `code`, compiled
   * with the same options. All code for one header and one list of flags can share a file.
   */
  linkWith(header: string, flags: readonly string[], code: string): void;
}

export type Preprocessed = { readonly text: string } | { readonly failure: string };
