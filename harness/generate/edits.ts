/** Statements that a version of a program may leave out, in its text and in its meaning alike. */
import type { Statement } from './model/code.ts';

export class Edits {
  /** The numbers of the statements that the current version lacks. */
  omitted: ReadonlySet<number> = new Set();
  /** Those that have run. */
  readonly reached = new Set<number>();
  private count = 0;

  /** Marks the text as `«3«print(a);»3»`. The statement must declare nothing. */
  optional(statement: Statement): Statement {
    const number = this.count++;
    return {
      text: `«${number}«${statement.text}»${number}»`,
      run: (scope) => {
        if (this.omitted.has(number)) return;
        this.reached.add(number);
        statement.run(scope);
      },
    };
  }

  numbersIn(marked: string): number[] {
    return [...marked.matchAll(/«(\d+)«/g)].map(([, number]) => Number(number));
  }

  /** The text of the current version. */
  apply(marked: string): string {
    let text = marked;
    for (const number of this.omitted) {
      text = text.replace(new RegExp(`«${number}«[^]*?»${number}»`, 'g'), '');
    }
    return text.replace(/«\d+«|»\d+»/g, '').replace(/\n+/g, '\n');
  }
}
