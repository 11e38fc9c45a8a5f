import type * as ir from '../../ir/index.ts';
import { quote } from './syntax.ts';

/** The numbered metadata nodes of one unit. */
export class Metadata {
  private count = 0;
  /** The definitions that `take` has not yet given out. */
  private pending = '';
  private readonly interned = new Map<string, string>();
  private readonly aliasTags = new Map<string, string>();

  /** A node of its own. */
  add(text: string): string {
    const reference = `!${this.count++}`;
    this.pending += `${reference} = ${text}\n`;
    return reference;
  }

  /** A node that is shared with all others of the same text. */
  node(text: string): string {
    let reference = this.interned.get(text);
    if (!reference) {
      reference = this.add(text);
      this.interned.set(text, reference);
    }
    return reference;
  }

  /** A node whose text may need its own number. */
  recursive(build: (self: string) => string): string {
    const reference = `!${this.count++}`;
    const text = build(reference);
    this.pending += `${reference} = ${text}\n`;
    return reference;
  }

  list(elements: readonly string[]): string {
    return this.node(`!{${elements.join(', ')}}`);
  }

  aliasTag(alias: ir.AliasClass, element: ir.ScalarType): string {
    const name = `${alias} as ${element}`;
    let tag = this.aliasTags.get(name);
    if (!tag) {
      const type = this.list([`!${quote(name)}`, this.list(['!"Neat"']), 'i64 0']);
      tag = this.list([type, type, 'i64 0']);
      this.aliasTags.set(name, tag);
    }
    return tag;
  }

  branchWeights(likely: boolean): string {
    return this.node(`!{!"branch_weights", ${likely ? 'i32 2000, i32 1' : 'i32 1, i32 2000'}}`);
  }

  loop({ vectorize, unroll, reorder }: ir.LoopHints): string {
    const properties: string[] = [];
    const add = (name: string, ...value: string[]) =>
      properties.push(this.list([`!"llvm.loop.${name}"`, ...value]));
    if (vectorize === false) add('vectorize.width', 'i32 1');
    else if (vectorize || reorder) add('vectorize.enable', 'i1 true');
    if (typeof vectorize === 'number') add('vectorize.width', `i32 ${vectorize}`);
    if (typeof unroll === 'number') add('unroll.count', `i32 ${unroll}`);
    else if (unroll !== undefined) add(unroll ? 'unroll.enable' : 'unroll.disable');
    return this.recursive((self) => `distinct !{${[self, ...properties].join(', ')}}`);
  }

  /** The nodes since the last call. They go before their uses, which LLVM parses much faster. */
  take(): string {
    const text = this.pending;
    this.pending = '';
    return text;
  }
}
