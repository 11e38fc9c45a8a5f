// Expanding macros in the body of a `#define`, which the preprocessor prints as it was written.

import { giveUp, type Header } from './model.ts';
import { type Define, tokenizeC } from './tokens.ts';

export interface CMacro {
  /** Absent for an object-like macro. */
  readonly parameters: readonly string[] | undefined;
  /** Whether the last parameter takes all further arguments. */
  readonly variadic: boolean;
  readonly body: readonly string[];
}

export function readMacro({ text }: Define): CMacro {
  if (!text.startsWith('('))
    return { parameters: undefined, variadic: false, body: tokenizeC(text) };
  const close = text.indexOf(')');
  const list = text.slice(1, close).trim();
  const parameters = (list === '' ? [] : list.split(',')).map(
    (name) => name.replace('...', '').trim() || '__VA_ARGS__',
  );
  return { parameters, variadic: list.endsWith('...'), body: tokenizeC(text.slice(close + 1)) };
}

/** The macros that a token came out of, and which it therefore does not invoke again. */
interface Origin {
  readonly macro: string;
  readonly outer: Origin | undefined;
  readonly depth: number;
}

interface Piece {
  readonly text: string;
  readonly origin: Origin | undefined;
}

/** Macros can double their length at each step, so the work has a bound. */
const mostTokens = 100_000;
const deepestExpansion = 200;

function comesFrom({ origin }: Piece, macro: string): boolean {
  for (let link = origin; link !== undefined; link = link.outer)
    if (link.macro === macro) return true;
  return false;
}

/** In place of an argument that is not known yet; it cannot be pasted. */
export function placeholderFor(index: number): string {
  return `$argument${index}`;
}

/** `name(a, b)` */
export function callTokens(name: string, args: readonly string[]): string[] {
  return [name, '(', ...args.flatMap((token) => [',', token]).slice(1), ')'];
}

export function expand(header: Header, tokens: readonly string[]): string[] {
  const pieces = tokens.map((text) => ({ text, origin: undefined }));
  return new Expander(header).expand(pieces, 0).map(({ text }) => text);
}

class Expander {
  private readonly header: Header;
  private budget = mostTokens;

  constructor(header: Header) {
    this.header = header;
  }

  expand(pieces: readonly Piece[], depth: number): Piece[] {
    if (depth > deepestExpansion) giveUp();
    const output: Piece[] = [];
    const pending = pieces.toReversed();
    for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
      this.spend(1);
      const define = this.header.defines.get(piece.text);
      const macro = define && !comesFrom(piece, piece.text) ? readMacro(define) : undefined;
      if (macro === undefined || (macro.parameters && pending.at(-1)?.text !== '(')) {
        output.push(piece);
        continue;
      }
      const outer = piece.origin;
      const origin = { macro: piece.text, outer, depth: (outer?.depth ?? 0) + 1 };
      if (origin.depth > deepestExpansion) giveUp();
      const args = macro.parameters ? this.takeArguments(pending, macro) : [];
      for (const inner of this.substitute(macro, args, origin, depth).reverse())
        pending.push(inner);
    }
    return output;
  }

  private spend(tokens: number): void {
    this.budget -= tokens;
    if (this.budget < 0) giveUp('it is a macro that grows without bound');
  }

  private takeArguments(pending: Piece[], { parameters = [], variadic }: CMacro): Piece[][] {
    const args: Piece[][] = [[]];
    pending.pop();
    for (let depth = 0; ; ) {
      const piece = pending.pop() ?? giveUp();
      this.spend(1);
      if (piece.text === '(') depth++;
      if (piece.text === ')' && --depth < 0) return args;
      const separates = piece.text === ',' && depth === 0;
      if (separates && !(variadic && args.length === parameters.length)) args.push([]);
      else args[args.length - 1].push(piece);
    }
  }

  private substitute(macro: CMacro, args: Piece[][], origin: Origin, depth: number): Piece[] {
    const { body, parameters = [] } = macro;
    const argumentFor = (token: string) => {
      const index = parameters.indexOf(token);
      return index < 0 ? undefined : (args[index] ?? []);
    };
    const spelling = (pieces: readonly Piece[]) => {
      const text = pieces.map((piece) => piece.text).join('');
      this.spend(text.length);
      return text;
    };
    const pasted = (left: Piece, right: Piece) => {
      const text = spelling([left, right]);
      if (!text.includes('$argument')) return text;
      return giveUp('it joins an argument to other text, so that argument must be a literal');
    };
    const output: Piece[] = [];
    let previousLength = 0;
    for (let index = 0; index < body.length; index++) {
      const token = body[index];
      if (token === '##') continue;
      const isPasted = body[index - 1] === '##';
      const argument = argumentFor(token);
      let pieces: Piece[] = argument ?? [{ text: token, origin }];
      if (token === '#' && macro.parameters) {
        const text = JSON.stringify(spelling(argumentFor(body[++index]) ?? giveUp()));
        pieces = [{ text, origin }];
      } else if (argument && !isPasted && body[index + 1] !== '##') {
        pieces = this.expand(argument, depth + 1);
      }
      this.spend(pieces.length);
      // In GNU C, `, ## __VA_ARGS__` loses its comma if there are no such arguments.
      if (isPasted && macro.variadic && pieces.length === 0 && body[index - 2] === ',')
        output.pop();
      const left = output.at(-1);
      const joins = isPasted && previousLength > 0 && pieces.length > 0 && left?.text !== ',';
      previousLength = pieces.length + (isPasted ? previousLength : 0);
      if (joins && left) output[output.length - 1] = { text: pasted(left, pieces[0]), origin };
      for (const piece of pieces.slice(joins ? 1 : 0)) output.push(piece);
    }
    return output;
  }
}
