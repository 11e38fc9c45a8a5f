// Splitting the preprocessor's output into tokens, macro definitions and packing directives.

/** A `#define`. Its text is tokenized only when the macro is used. */
export interface Define {
  /** All that follows the name: a `(` at its very start opens a list of parameters. */
  readonly text: string;
  /** The C compiler's own, which other macros may use but a program does not see. */
  readonly predefined: boolean;
  /** An `#undef` has the last word. Neat 0.7 still offers the name, with its first definition. */
  readonly withdrawn?: boolean;
}

/** From token `from` on, no field is aligned to more than `limit` bytes. */
export interface Packing {
  readonly from: number;
  readonly limit: number;
}

export interface ScannedHeader {
  readonly tokens: readonly string[];
  /** The definition that holds at the end of the header. */
  readonly defines: Map<string, Define>;
  readonly packings: readonly Packing[];
}

const tokenPattern =
  /(?:u8|[LuU])?(?:"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?)|[A-Za-z_$\u0080-\uffff][\w$\u0080-\uffff]*|\.?\d(?:[eEpP][-+]|[\w.]|'(?=\w))*|\.\.\.|<<=?|>>=?|[-+*/%&|^<>=!]=|&&|\|\||\+\+|--|->|##|\S/g;

/** The first character of a token tells its kind. */
export function tokenizeC(text: string): string[] {
  return text.match(tokenPattern) ?? [];
}

export function isIdentifier(token: string): boolean {
  const code = token.charCodeAt(0);
  const isLetter = (code | 32) >= 97 && (code | 32) <= 122;
  if (!isLetter && code !== 95 && code !== 36 && !(code >= 128)) return false;
  return !token.endsWith('"') && !token.endsWith("'");
}

export function scanHeader(text: string): ScannedHeader {
  const tokens: string[] = [];
  const defines = new Map<string, Define>();
  const firstDefines = new Map<string, Define>();
  const packings: Packing[] = [];
  const packer = new Packer();
  let predefined = false;
  let done = 0;
  const addCode = (end: number) => {
    if (end > done + 1) for (const token of tokenizeC(text.slice(done, end))) tokens.push(token);
  };
  for (const match of text.matchAll(/^[ \t]*#[ \t]*(\w*)[ \t]*([\w$]*)(.*)/gm)) {
    const [line, directive, name, rest] = match;
    addCode(match.index);
    done = match.index + line.length;
    if (directive === 'define') {
      const earlier = defines.get(name);
      if (earlier && !firstDefines.has(name)) firstDefines.set(name, earlier);
      defines.set(name, { text: rest, predefined });
    } else if (directive === 'undef') {
      const first = firstDefines.get(name) ?? defines.get(name);
      if (first) defines.set(name, { ...first, withdrawn: true });
    } else if (directive === 'pragma') {
      if (name === 'pack') packings.push({ from: tokens.length, limit: packer.apply(rest) });
    } else if (rest.startsWith('"')) predefined = rest.startsWith('"<built-in>"');
  }
  addCode(text.length);
  return { tokens, defines, packings };
}

/** The state of `#pragma pack`. */
class Packer {
  private limit = Number.POSITIVE_INFINITY;
  private readonly stack: { label: string | undefined; limit: number }[] = [];

  apply(argumentText: string): number {
    const [action, ...rest] = argumentText.match(/\w+/g) ?? [];
    const label = rest.find(isIdentifier);
    const size = [action, ...rest].map(Number).find((value) => value > 0);
    if (action === 'push') this.stack.push({ label, limit: this.limit });
    if (action === 'pop') {
      const index = this.stack.findLastIndex((entry) => entry.label === label);
      const [popped] = this.stack.splice(label === undefined ? -1 : index);
      this.limit = popped?.limit ?? Number.POSITIVE_INFINITY;
    }
    if (action === undefined) this.limit = Number.POSITIVE_INFINITY;
    this.limit = size ?? this.limit;
    return this.limit;
  }
}
