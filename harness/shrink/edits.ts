import { outline, type Piece, statementsOf } from './outline.ts';

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

function replace(pieces: readonly Piece[], text = ''): Edit {
  return { start: pieces[0].start, end: pieces[pieces.length - 1].end, text };
}

function textOf(source: string, pieces: readonly Piece[]): string {
  return pieces.length > 0 ? source.slice(pieces[0].start, pieces[pieces.length - 1].end) : '';
}

function groupsIn(pieces: readonly Piece[]): Piece[] {
  return pieces.flatMap((piece) => (piece.inner ? [piece, ...groupsIn(piece.inner)] : []));
}

function blocksAt(pieces: readonly Piece[], depth: number): (readonly Piece[])[] {
  if (depth === 0) return [pieces];
  return pieces.flatMap(({ text, inner }) =>
    inner ? blocksAt(inner, text === '{' ? depth - 1 : depth) : [],
  );
}

function allStatements(pieces: readonly Piece[]): Piece[][] {
  const blocks = groupsIn(pieces).filter((group) => group.text === '{');
  return [pieces, ...blocks.map((block) => block.inner ?? [])].flatMap(statementsOf);
}

/** The length of the longest block that lies `depth` braces deep, or -1 if there is none. */
export function longestBlock(source: string, depth: number): number {
  const blocks = blocksAt(outline(source), depth);
  return blocks.reduce((most, block) => Math.max(most, statementsOf(block).length), -1);
}

/** Removes runs of `size` statements from the blocks that lie `depth` braces deep. */
export function deletions(source: string, depth: number, size: number): Edit[] {
  return blocksAt(outline(source), depth).flatMap((block) => {
    const statements = statementsOf(block).filter(([first]) => first.text !== 'module');
    const edits: Edit[] = [];
    for (let end = statements.length; end > 0; end -= size) {
      edits.push(replace(statements.slice(Math.max(0, end - size), end).flat()));
    }
    return edits;
  });
}

/** Replaces a statement by the inside of one of its blocks, and removes `else` branches. */
export function unwrappings(source: string): Edit[] {
  const compound = /^(if|for|while|do|with|version|\{)$/;
  return allStatements(outline(source))
    .filter(([first]) => compound.test(first.text))
    .flatMap((statement) =>
      statement.flatMap(({ text, inner = [] }, index) => {
        if (text === '{') return [replace(statement, textOf(source, inner))];
        return text === 'else' ? [replace(statement.slice(index))] : [];
      }),
    );
}

function splitAt(pieces: readonly Piece[], separator: RegExp): Piece[][] {
  const parts: Piece[][] = [[]];
  for (const piece of pieces) {
    if (separator.test(piece.text)) parts.push([]);
    else parts[parts.length - 1].push(piece);
  }
  return parts.filter((part) => part.length > 0);
}

const constants = ['1', '0', 'true', '""'];
const binaryOperator = /^([-+*/%~&|^]|&&|\|\||<<|>>>?|[<>]=?|[=!]=)$/;

/** Replaces an expression by a constant or by a part of it, which frees what it referred to. */
export function simplifications(source: string): Edit[] {
  const pieces = outline(source);
  const values = allStatements(pieces).map((statement) => {
    const lead = statement.findIndex(({ text }) => /^(return|=>|[-+*/%~&|^]?=)$/.test(text));
    return lead >= 0 && statement.at(-1)?.text === ';' ? statement.slice(lead + 1, -1) : [];
  });
  const items = groupsIn(pieces)
    .filter((group) => group.text === '(' || group.text === '[')
    .flatMap((group) => splitAt(group.inner ?? [], /^[,;]$/));
  return [...values, ...items]
    .filter((expression) => expression.length > 1 || expression[0]?.inner)
    .flatMap((expression) => {
      const operands = splitAt(expression, binaryOperator);
      const inside = expression.flatMap(({ inner = [] }) => splitAt(inner, /^,$/));
      const parts = (operands.length > 1 ? operands : inside).map((part) => textOf(source, part));
      const trimmed = operands.length > 2 ? [operands.slice(1), operands.slice(0, -1)] : [];
      const shorter = trimmed.map((rest) => textOf(source, rest.flat()));
      return [...constants, ...parts, ...shorter].map((text) => replace(expression, text));
    });
}

/** The source without its comments and blank lines. */
export function tidied(source: string): string {
  return source
    .replace(/^[ \t]*(\/\/(?!~).*|\/\*(?:(?!\*\/)[\s\S])*\*\/[ \t]*)$/gm, '')
    .replace(/^\s*\n|[ \t]+$/gm, '');
}
