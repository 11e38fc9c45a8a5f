import type { Directive } from '../corpus/directives.ts';
import { failure, type Judgement, passed } from './verdict.ts';

interface Range {
  readonly start: number;
  readonly end: number;
}

class Mismatch extends Error {
  constructor(
    { kind, pattern, line }: Directive,
    problem: string,
    readonly position: number,
  ) {
    super(`line ${line}: ${kind}: ${pattern}: ${problem}`);
  }
}

/** Matches generated code against a case's directives, in the manner of LLVM's FileCheck. */
export function judgeCode(directives: readonly Directive[], code: string): Judgement {
  try {
    new Matcher(code).matchAll(directives);
    return passed;
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    const lineStart = code.lastIndexOf('\n', error.position - 1) + 1;
    const excerpt = code.slice(lineStart).split('\n', 40).join('\n');
    return failure('wrong-code', error.message, `The code from there on:\n${excerpt}`);
  }
}

function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/[ \t]+/g, '[ \\t]+');
}

class Matcher {
  private readonly variables = new Map<string, string>();

  constructor(private readonly code: string) {}

  // Labels are found first: they bound the directives between them.
  matchAll(directives: readonly Directive[]): void {
    let start = 0;
    let block: Directive[] = [];
    for (const directive of directives) {
      if (directive.kind !== 'CHECK-LABEL') {
        block.push(directive);
        continue;
      }
      const label = this.require(directive, { start, end: this.code.length });
      this.matchBlock(block, { start, end: label.start });
      start = label.end;
      block = [];
    }
    this.matchBlock(block, { start, end: this.code.length });
  }

  private matchBlock(directives: readonly Directive[], { start, end }: Range): void {
    let position = start;
    let forbidden: Directive[] = [];
    for (const directive of directives) {
      if (directive.kind === 'CHECK-NOT') {
        forbidden.push(directive);
        continue;
      }
      const match = this.require(directive, this.scope(directive, position, end));
      this.forbid(forbidden, { start: position, end: match.start });
      forbidden = [];
      position = match.end;
    }
    this.forbid(forbidden, { start: position, end });
  }

  private scope({ kind }: Directive, position: number, end: number): Range {
    const lineEnd = (from: number) => {
      const newline = this.code.indexOf('\n', from);
      return newline < 0 ? end : Math.min(newline, end);
    };
    if (kind === 'CHECK-SAME') return { start: position, end: lineEnd(position) };
    if (kind !== 'CHECK-NEXT') return { start: position, end };
    const start = lineEnd(position) + 1;
    return { start, end: lineEnd(start) };
  }

  private require(directive: Directive, range: Range): Range {
    const match = this.find(directive, range);
    if (!match) throw new Mismatch(directive, 'not found', range.start);
    return match;
  }

  private forbid(directives: readonly Directive[], range: Range): void {
    for (const directive of directives) {
      const match = this.find(directive, range);
      if (match) throw new Mismatch(directive, 'found', match.start);
    }
  }

  private find(directive: Directive, { start, end }: Range): Range | undefined {
    const match = this.compile(directive, start).exec(this.code.slice(start, end));
    if (!match) return undefined;
    for (const [name, value] of Object.entries(match.groups ?? {})) this.variables.set(name, value);
    return { start: start + match.index, end: start + match.index + match[0].length };
  }

  // pattern = (text | "{{" regex "}}" | "[[" name ":" regex "]]" | "[[" name "]]")*
  private compile(directive: Directive, position: number): RegExp {
    const defined = new Set<string>();
    const pieces = directive.pattern.split(/(\{\{.*?\}\}(?!\})|\[\[\w+(?::.*?)?\]\](?!\]))/);
    const source = pieces.map((piece, index) => {
      if (index % 2 === 0) return literal(piece);
      const inner = piece.slice(2, -2);
      if (piece.startsWith('{{')) return `(?:${inner})`;
      const [name, regex] = inner.split(/:(.*)/);
      if (regex !== undefined) {
        defined.add(name);
        return `(?<${name}>${regex})`;
      }
      if (defined.has(name)) return `\\k<${name}>`;
      const value = this.variables.get(name);
      if (value === undefined) throw new Mismatch(directive, `${name} is not defined`, position);
      return literal(value);
    });
    try {
      return new RegExp(source.join(''), 'm');
    } catch (error) {
      throw new Mismatch(directive, String(error), position);
    }
  }
}
