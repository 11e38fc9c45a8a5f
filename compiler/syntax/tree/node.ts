import type { Span } from '../../source/file.ts';

export interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

/** A word with its place. */
export interface Name {
  readonly text: string;
  readonly span: Span;
}
