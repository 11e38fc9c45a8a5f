import type { SourceFile } from '../../source/file.ts';
import type { Tokens } from './tokens.ts';

/** The indentation of a file's tokens. */
export class Layout {
  /** For each token, that of its line. */
  readonly indentations: number[] = [];
  readonly startsLine: boolean[] = [];

  constructor({ text }: SourceFile, { starts, ends }: Tokens) {
    starts.forEach((start, index) => {
      const gap = text.slice(ends[index - 1] ?? 0, start);
      const lineStart = gap.lastIndexOf('\n') + 1;
      const isFirst = index === 0 || lineStart > 0;
      this.startsLine.push(isFirst);
      this.indentations.push(isFirst ? gap.length - lineStart : this.indentations[index - 1]);
    });
  }
}
