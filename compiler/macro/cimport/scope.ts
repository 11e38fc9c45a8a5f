import type { Definition, Expression, ExternFunction, ExternVariable } from '../../syntax/tree.ts';
import type { CType, Header } from './c/model.ts';
import type { Nodes } from './nodes.ts';

export type Generated = Definition | ExternFunction | ExternVariable;

/** Adds C code to the program, after an `#include` of the header. */
export interface Linker {
  /** Unique to the header and its flags, for the symbols that the code defines. */
  readonly prefix: string;
  add(code: string): void;
  /** What the C compiler has to say about such code. */
  complaints(code: string): string;
}

/** The declarations of the module that a header becomes, each made when it is first asked for. */
export class Scope {
  readonly header: Header;
  readonly nodes: Nodes;
  readonly linker: Linker;
  /** The Neat types that the arguments of macros have, by the C types that describe them. */
  readonly described = new WeakMap<CType, Expression>();
  private readonly makers = new Map<string, () => Generated>();
  private readonly made = new Map<string, Generated | undefined>();
  private count = 0;

  constructor(header: Header, nodes: Nodes, linker: Linker) {
    this.header = header;
    this.nodes = nodes;
    this.linker = linker;
  }

  nextNumber(): number {
    return this.count++;
  }

  /**
   * Refers to a declaration by a `key` that has a space in it. No program can spell such a name,
   * and no macro of the header can hide it.
   */
  hidden(key: string, make: () => Generated): Expression {
    if (!this.makers.has(key)) this.makers.set(key, make);
    return this.nodes.identifier(key);
  }

  /** `makeVisible` is for any name that is not a hidden one. If it gives up, so does this. */
  lookup(name: string, makeVisible: () => Generated | undefined): Generated | undefined {
    if (this.made.has(name)) return this.made.get(name);
    const declaration = (this.makers.get(name) ?? makeVisible)();
    // A hidden name can get its maker later.
    if (declaration || !name.includes(' ')) this.made.set(name, declaration);
    return declaration;
  }
}
