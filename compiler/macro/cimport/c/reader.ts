import { giveUp, type Header } from './model.ts';
import { isIdentifier, type Packing } from './tokens.ts';

const deepestNesting = 200;

/** A cursor over C tokens, with the declarations read so far. */
export class Reader {
  readonly header: Header;
  readonly tokens: readonly string[];
  position = 0;
  private readonly packings: readonly Packing[];
  private nextPacking = 0;
  private depth = 0;

  constructor(header: Header, tokens: readonly string[], packings: readonly Packing[] = []) {
    this.header = header;
    this.tokens = tokens;
    this.packings = packings;
  }

  get atEnd(): boolean {
    return this.position >= this.tokens.length;
  }

  /** Empty past the end. */
  peek(ahead = 0): string {
    return this.tokens[this.position + ahead] ?? '';
  }

  take(): string {
    return this.atEnd ? giveUp() : this.tokens[this.position++];
  }

  accept(token: string): boolean {
    if (this.peek() !== token) return false;
    this.position++;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) giveUp();
  }

  acceptIdentifier(): string | undefined {
    return isIdentifier(this.peek()) ? this.take() : undefined;
  }

  /** Passes one token, or a whole bracket with all that is in it. */
  skip(): void {
    let depth = 0;
    do {
      const token = this.take();
      if (token === '(' || token === '[' || token === '{') depth++;
      else if (token === ')' || token === ']' || token === '}') depth--;
    } while (depth > 0);
  }

  /** Passes what stands before the next of `terminators` outside brackets. */
  skipTo(...terminators: string[]): void {
    while (!terminators.includes(this.peek())) this.skip();
  }

  nested<Result>(rule: () => Result): Result {
    try {
      return ++this.depth > deepestNesting ? giveUp() : rule();
    } finally {
      this.depth--;
    }
  }

  /** What `#pragma pack` says at the cursor. Records are read in order, so one pass serves. */
  packLimit(): number {
    const { packings } = this;
    while (this.nextPacking < packings.length && packings[this.nextPacking].from < this.position) {
      this.nextPacking++;
    }
    return packings[this.nextPacking - 1]?.limit ?? Number.POSITIVE_INFINITY;
  }
}

/** Gives up unless `rule` takes all of the tokens. */
export function readWhole<Result>(
  header: Header,
  tokens: readonly string[],
  rule: (reader: Reader) => Result,
): Result {
  const reader = new Reader(header, tokens);
  const result = rule(reader);
  return reader.atEnd ? result : giveUp();
}
