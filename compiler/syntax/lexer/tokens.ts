import type { Diagnostic } from '../../source/diagnostic.ts';

export enum Token {
  end,
  /** A word that is no `keyword`. */
  name,
  /** A word that can start something other than an identifier. It may still be used as a name. */
  keyword,
  /** One character; the parser groups them into operators. */
  punctuation,
  number,
  char,
  rawString,
  /** The opening `"`. Text and interpolations follow it, then `stringEnd`. */
  stringStart,
  stringText,
  /** A `$` in a string. A word or a parenthesis follows it. */
  interpolation,
  stringEnd,
}

export function isWord(kind: Token): boolean {
  return kind === Token.name || kind === Token.keyword;
}

/** The tokens of a file, without blanks and comments, as parallel arrays. The last is `end`. */
export interface Tokens {
  readonly kinds: Uint8Array;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  /** The text of a word or of punctuation; empty for other tokens. */
  readonly texts: string[];
  /** For a bracket, the index of the one that matches it; otherwise 0. */
  readonly partners: Int32Array;
  readonly diagnostics: readonly Diagnostic[];
  /** The offset of an unclosed string or comment, from which on the tokens mean nothing. */
  readonly reliableUntil: number;
}

/** The tokens found so far. */
export class TokenBuffer {
  private count = 0;
  private kinds: Uint8Array;
  private starts: Int32Array;
  private ends: Int32Array;
  private partners: Int32Array;
  private readonly texts: string[];
  /** Only the first `depth` count: an array that is popped empty gives up its storage. */
  private readonly openBrackets: number[] = [];
  private depth = 0;

  constructor(capacity: number) {
    const memory = new ArrayBuffer(13 * capacity);
    this.starts = new Int32Array(memory, 0, capacity);
    this.ends = new Int32Array(memory, 4 * capacity, capacity);
    this.partners = new Int32Array(memory, 8 * capacity, capacity);
    this.kinds = new Uint8Array(memory, 12 * capacity, capacity);
    this.texts = new Array<string>(capacity).fill('');
  }

  /** The offset after the last token. */
  get end(): number {
    return this.count === 0 ? 0 : this.ends[this.count - 1];
  }

  get isInBrackets(): boolean {
    return this.depth > 0;
  }

  add(kind: Token, start: number, end: number, text: string): void {
    const index = this.count++;
    if (index === this.kinds.length) this.grow();
    this.kinds[index] = kind;
    this.starts[index] = start;
    this.ends[index] = end;
    this.texts[index] = text;
  }

  /** Notes the last token, whose text is `text`, if it is a bracket. */
  pair(text: string): void {
    if (text === '(' || text === '[' || text === '{') this.open();
    else if (text === ')') this.close('(');
    else if (text === ']') this.close('[');
    else if (text === '}') this.close('{');
  }

  /** Notes that the last token opens a bracket. */
  open(): void {
    this.openBrackets[this.depth++] = this.count - 1;
  }

  /**
   * Pairs the last token with its `opener`. Braces outrank the other brackets, so a forgotten `)`
   * does no harm beyond its block.
   */
  close(opener: string): void {
    const { openBrackets, texts, partners } = this;
    while (this.depth > 0) {
      const index = openBrackets[this.depth - 1];
      const matches = texts[index] === opener;
      if (!matches && opener !== '{') return;
      this.depth--;
      if (!matches) continue;
      partners[index] = this.count - 1;
      partners[this.count - 1] = index;
      return;
    }
  }

  finish(diagnostics: readonly Diagnostic[], reliableUntil: number): Tokens {
    const { count, texts } = this;
    texts.length = count;
    return {
      kinds: this.kinds.subarray(0, count),
      starts: this.starts.subarray(0, count),
      ends: this.ends.subarray(0, count),
      texts,
      partners: this.partners.subarray(0, count),
      diagnostics,
      reliableUntil,
    };
  }

  private grow(): void {
    const capacity = 2 * this.kinds.length;
    const moved = <Column extends Int32Array | Uint8Array>(from: Column, to: Column): Column => {
      to.set(from);
      return to;
    };
    this.kinds = moved(this.kinds, new Uint8Array(capacity));
    this.starts = moved(this.starts, new Int32Array(capacity));
    this.ends = moved(this.ends, new Int32Array(capacity));
    this.partners = moved(this.partners, new Int32Array(capacity));
  }
}
