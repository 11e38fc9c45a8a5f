/**
 * For `-g`: a C function has one scope, so the second variable called `i` is `i_2`, and `print i`
 * would show the first. The statements on the lines of the second therefore stand in a block that
 * has a copy of it: `{ long i; i = i_2; statement; i = i_2; statement; }`. Only a debugger reads it.
 */
import type * as ir from '../../ir/index.ts';

interface Namesake {
  /** The name in C. */
  readonly name: string;
  readonly variable: ir.DebugVariable;
}

/** `copy` is the name of the first variable, and `original` that of the one in scope. */
export interface Copy {
  readonly copy: string;
  readonly original: string;
}

export class Namesakes {
  /** The variables of each source name that has several names in C, in the order of their slots. */
  private readonly groups: readonly Namesake[][];

  constructor(names: ReadonlyMap<ir.Slot, string>) {
    const byName = new Map<string, Namesake[]>();
    for (const [{ variable }, name] of names) {
      if (!variable) continue;
      byName.set(variable.name, [...(byName.get(variable.name) ?? []), { name, variable }]);
    }
    this.groups = [...byName.values()].filter((group) =>
      group.some(({ name }) => name !== group[0].name),
    );
  }

  /** Whether a copy can hide the C variable `name`, which must then be reached by its address. */
  canHide(name: string): boolean {
    return this.groups.some(([first]) => first.name === name);
  }

  copiesAt({ file, line }: ir.Position): Copy[] {
    return this.groups.flatMap((group) => {
      const innermost = group.findLast(
        ({ variable: { position, lastLine = 0 } }) =>
          position.file === file && position.line <= line && line <= lastLine,
      );
      const copy = group[0].name;
      // C cannot assign an array.
      const isNeeded =
        innermost && innermost.name !== copy && innermost.variable.type.kind !== 'array';
      return isNeeded ? [{ copy, original: innermost.name }] : [];
    });
  }
}
