// Where braces must be added or dropped for them to balance, judged by the indentation.

import type { SourceFile } from '../../source/file.ts';
import { Layout } from '../lexer/layout.ts';
import { Token, type Tokens } from '../lexer/tokens.ts';

export interface AddedBrace {
  readonly text: '{' | '}';
  /** The index of the token that it precedes. */
  readonly before: number;
  readonly offset: number;
  /** That of the statement that the brace belongs to. */
  readonly indentation: number;
}

export interface BraceRepairs {
  /** In the order of the text. */
  readonly added: readonly AddedBrace[];
  /** For each `}` to drop, the first of the tokens that it seems to end, whose header is lost. */
  readonly dropped: ReadonlyMap<number, number>;
}

/** How many more `{` there are than `}`. */
export function braceSurplus({ texts }: Tokens): number {
  let surplus = 0;
  for (let index = 0; index < texts.length; index++) {
    if (texts[index] === '{') surplus++;
    else if (texts[index] === '}') surplus--;
  }
  return surplus;
}

export function braceRepairs(file: SourceFile, tokens: Tokens): BraceRepairs {
  const balancer = new Balancer(file, tokens);
  balancer.run();
  return { added: balancer.added.sort((a, b) => a.before - b.before), dropped: balancer.dropped };
}

interface OpenBrace {
  readonly index: number;
  /** That of the first line of its statement. */
  readonly indentation: number;
}

class Balancer {
  readonly added: AddedBrace[] = [];
  readonly dropped = new Map<number, number>();
  private readonly file: SourceFile;
  private readonly tokens: Tokens;
  private readonly layout: Layout;
  private readonly open: OpenBrace[] = [];
  private surplus: number;

  constructor(file: SourceFile, tokens: Tokens) {
    this.file = file;
    this.tokens = tokens;
    this.layout = new Layout(file, tokens);
    this.surplus = braceSurplus(tokens);
  }

  run(): void {
    const { open } = this;
    const { texts } = this.tokens;
    const { indentations, startsLine } = this.layout;
    let statement = 0;
    for (let index = 0; index < texts.length && this.surplus !== 0; index++) {
      const text = texts[index];
      const previous = texts[index - 1];
      const followsLabel = previous === ':' && startsLine[index];
      if (previous === ';' || previous === '{' || previous === '}' || followsLabel)
        statement = index;
      if (this.surplus > 0) this.closeBefore(index);
      if (text === '{') {
        open.push({ index, indentation: Math.min(indentations[statement], indentations[index]) });
      } else if (text === '}' && this.surplus < 0 && this.isStray(index)) {
        this.surplus++;
        this.openOrDrop(index);
      } else if (text === '}') {
        open.pop();
      }
    }
  }

  private closeBefore(index: number): void {
    const { open, file } = this;
    const { kinds, starts } = this.tokens;
    for (let brace = open.at(-1); brace && this.surplus > 0; brace = open.at(-1)) {
      const isEnd = kinds[index] === Token.end;
      if (!isEnd && !this.isOutside(index, brace)) return;
      // As late as can be, so that the block holds the place where someone is typing.
      const offset = isEnd ? file.text.length : file.text.lastIndexOf('\n', starts[index]);
      this.added.push({ text: '}', before: index, offset, indentation: brace.indentation });
      open.pop();
      this.surplus--;
    }
  }

  private isOutside(index: number, brace: OpenBrace): boolean {
    const { texts } = this.tokens;
    const shift = this.layout.indentations[index] - brace.indentation;
    if (!this.layout.startsLine[index] || shift > 0) return false;
    if (shift < 0 || texts[index] === '}') return shift < 0;
    // Some write the labels of a `case` flush with it.
    return texts[brace.index - 1] !== 'case' || !this.isLabel(index);
  }

  private isLabel(first: number): boolean {
    const { texts } = this.tokens;
    for (let index = first + 1; index < texts.length && !this.layout.startsLine[index]; index++) {
      if (/^[:;{=]$/.test(texts[index])) return texts[index] === ':';
    }
    return false;
  }

  private isStray(closer: number): boolean {
    const brace = this.open.at(-1);
    if (brace === undefined) return true;
    const { indentations } = this.layout;
    return indentations[closer] > indentations[brace.index];
  }

  /** The `{` belongs at the end of the line above the text that `closer` seems to end. */
  private openOrDrop(closer: number): void {
    const { indentations, startsLine } = this.layout;
    const { texts, ends } = this.tokens;
    const indentation = indentations[closer];
    let body = closer;
    while (body > 0 && indentations[body - 1] > indentation) body--;
    // Go back over the further lines of a long header.
    while (body < closer && /^[,(]$/.test(texts[body - 1])) {
      do body++;
      while (body < closer && !startsLine[body]);
    }
    const hasHeader = body > 0 && startsLine[closer] && !/^[;{}]$/.test(texts[body - 1]);
    if (hasHeader)
      this.added.push({ text: '{', before: body, offset: ends[body - 1], indentation });
    else this.dropped.set(closer, body);
  }
}
