/** A token, or a pair of brackets with what lies between. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  /** The token, or the opening bracket. */
  readonly text: string;
  readonly inner?: readonly Piece[];
}

const blank = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;
const token = /\d[\w]*(?:\.\d\w*)?|\w+|'(?:\\.[^']*|[^'\\])'|`[^`]*`|[-+*/%~&|^<>=!]+|\.\.|[\s\S]/y;
const closers: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

/** Finds brackets and tokens without a grammar, so that macros and broken programs shrink too. */
export function outline(source: string): Piece[] {
  let position = 0;

  function take(pattern: RegExp): string {
    pattern.lastIndex = position;
    const text = pattern.exec(source)?.[0] ?? '';
    position += text.length;
    return text;
  }

  // The code in "$(…)" may hold strings itself.
  function stringTail(): Piece[] {
    const embedded: Piece[] = [];
    while (position < source.length) {
      const part = take(/\\[\s\S]|\$\(|[\s\S]/y);
      if (part === '"') break;
      if (part === '$(') embedded.push(group('(', position - 1));
    }
    return embedded;
  }

  function group(text: string, start: number): Piece {
    const inner = text === '"' ? stringTail() : sequence(closers[text]);
    return { start, end: position, text, inner };
  }

  function sequence(closer?: string): Piece[] {
    const pieces: Piece[] = [];
    while (position < source.length) {
      if (take(blank)) continue;
      const start = position;
      const text = take(token);
      if (text === closer) break;
      const opens = text === '"' || Object.hasOwn(closers, text);
      pieces.push(opens ? group(text, start) : { start, end: position, text });
    }
    return pieces;
  }

  return sequence();
}

/** Cuts the inside of a block into its statements or declarations. */
export function statementsOf(pieces: readonly Piece[]): Piece[][] {
  const statements: Piece[][] = [[]];
  for (const [index, piece] of pieces.entries()) {
    statements[statements.length - 1].push(piece);
    const next = pieces[index + 1]?.text ?? '';
    const ends = piece.text === ';' || (piece.text === '{' && !/^[;,.]$/.test(next));
    if (ends && next !== 'else') statements.push([]);
  }
  return statements.filter((statement) => statement.length > 0);
}
