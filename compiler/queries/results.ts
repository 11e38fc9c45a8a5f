// What the queries answer. Offsets count UTF-16 code units of a file's text.

import type { Edit } from '../source/edits.ts';
import type { Span } from '../source/file.ts';

export type NameKind =
  | 'module'
  | 'function'
  | 'method'
  | 'constructor'
  | 'struct'
  | 'union'
  | 'class'
  | 'interface'
  | 'enum'
  | 'enumMember'
  | 'alias'
  | 'field'
  | 'variable'
  | 'parameter'
  | 'typeParameter'
  | 'unittest'
  | 'symbol'
  | 'keyword';

/** In a C header. The line counts from 1. */
export interface HeaderLine {
  readonly path: string;
  readonly line: number;
}

export type Location = Span | HeaderLine;

export interface Hover {
  readonly span: Span;
  /** Neat text. */
  readonly code: string;
  /** The doc comment, without its delimiters. */
  readonly doc?: string | undefined;
}

export interface Reference {
  readonly span: Span;
  readonly role: 'declaration' | 'read' | 'write';
}

export interface Refusal {
  readonly refusal: string;
}

export interface Completion {
  readonly label: string;
  readonly kind: NameKind;
  readonly detail: string;
  readonly doc?: string | undefined;
  /** If it differs from the label. */
  readonly insert?: string | undefined;
  /** From 0 to 9. The lower, the likelier. */
  readonly rank: number;
  /** The import that the name needs. */
  readonly extraEdits?: readonly Edit[] | undefined;
}

export interface Completions {
  /** What an item replaces. */
  readonly span: Span;
  /** Typing on may bring further items. */
  readonly incomplete: boolean;
  readonly items: readonly Completion[];
}

export interface Signature {
  readonly label: string;
  /** Ranges of the label. */
  readonly parameters: readonly (readonly [start: number, end: number])[];
  readonly doc?: string | undefined;
  /** It may be past the last one. */
  readonly activeParameter: number;
}

export interface SignatureHelp {
  readonly signatures: readonly Signature[];
  readonly active: number;
}

export interface InlayHint {
  readonly offset: number;
  readonly label: string;
}

export interface OutlineEntry {
  readonly name: string;
  readonly kind: NameKind;
  readonly detail: string;
  readonly span: Span;
  readonly nameSpan: Span;
  readonly children: readonly OutlineEntry[];
}

export interface WorkspaceSymbol {
  readonly name: string;
  readonly kind: NameKind;
  readonly container: string;
  readonly span: Span;
}
