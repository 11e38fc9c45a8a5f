// JSON with comments, read with positions so that a message can point into the file.

import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { decodeSource } from '../source/decode.ts';
import { fail } from '../source/diagnostic.ts';
import type { SourceFile, Span } from '../source/file.ts';

const syntaxProblems: Readonly<Record<string, string>> = {
  CloseBraceExpected: 'expected `}`',
  CloseBracketExpected: 'expected `]`',
  ColonExpected: 'expected `:`',
  CommaExpected: 'expected `,` before this',
  EndOfFileExpected: 'there is text after the end of the object',
  InvalidCharacter: 'a string cannot hold a control character',
  InvalidEscapeCharacter: 'a backslash in a string must be written twice',
  InvalidSymbol: 'expected JSON here; names and strings stand in straight double quotes (")',
  PropertyNameExpected: 'expected a name in double quotes; the last entry takes no comma',
  UnexpectedEndOfComment: 'the comment does not end',
  UnexpectedEndOfString: 'the string does not end',
  ValueExpected: 'expected a value',
};

export class JsonValue {
  readonly span: Span;
  private readonly node: Node;

  constructor(file: SourceFile, node: Node) {
    this.span = { file, start: node.offset, end: node.offset + node.length };
    this.node = node;
  }

  /** Its content, if it is a string. */
  get text(): string | undefined {
    return this.node.type === 'string' ? this.node.value : undefined;
  }

  /** `what` names the value in a message. */
  string(what: string): string {
    return this.text ?? this.mismatch(what, 'a string');
  }

  /** In the order of the file. Of entries with one name, the first counts. */
  object(what: string): Map<string, JsonValue> {
    if (this.node.type !== 'object') this.mismatch(what, 'an object');
    const entries = new Map<string, JsonValue>();
    for (const { children: [name, value] = [] } of this.node.children ?? []) {
      if (name === undefined || value === undefined || entries.has(name.value)) continue;
      entries.set(name.value, new JsonValue(this.span.file, value));
    }
    return entries;
  }

  private mismatch(what: string, expected: string): never {
    return fail(this.span, `${what} must be ${expected}, not this ${this.node.type}`);
  }
}

export function parseJsonFile(path: string, bytes: Uint8Array, ...help: string[]): JsonValue {
  const file = decodeSource(0, path, bytes);
  const errors: ParseError[] = [];
  const root = parseTree(file.text, errors);
  const [first] = errors;
  if (first === undefined && root !== undefined) return new JsonValue(file, root);
  const { offset = 0, length = 0 } = first ?? {};
  const problem = syntaxProblems[first ? printParseErrorCode(first.error) : 'ValueExpected'];
  const span = { file, start: offset, end: offset + length };
  return fail(span, `invalid JSON: ${problem ?? 'this value is malformed'}`, { help });
}
