import type { SourceFile } from '../../source/file.ts';
import type { Tokens } from './tokens.ts';

/** The indentation of a file's tokens. An editor needs it at each keystroke, for every token. */
export class Layout {
  /** For each token, that of its line. */
  readonly indentations: Int32Array;
  /** 1 or 0. */
  readonly startsLine: Uint8Array;

  constructor({ text }: SourceFile, { starts, ends }: Tokens) {
    const indentations = new Int32Array(starts.length);
    const startsLine = new Uint8Array(starts.length);
    let indentation = 0;
    for (let index = 0, gapStart = 0; index < starts.length; gapStart = ends[index++]) {
      const start = starts[index];
      let lineStart = start;
      while (lineStart > gapStart && text.charCodeAt(lineStart - 1) !== 10) lineStart--;
      if (lineStart > gapStart || index === 0) {
        startsLine[index] = 1;
        indentation = start - lineStart;
      }
      indentations[index] = indentation;
    }
    this.indentations = indentations;
    this.startsLine = startsLine;
  }
}
