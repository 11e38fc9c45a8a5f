// A missing brace pairs all later ones wrongly, and the parser notices only far from it. The
// first pair whose halves are indented differently tells where it went missing.

import { type Diagnostic, errorAt, type Help, type Related } from '../../source/diagnostic.ts';
import { fix, remove, replace } from '../../source/edits.ts';
import { lineSpan, positionAt } from '../../source/file.ts';
import { Layout } from '../lexer/layout.ts';
import { braceRepairs, braceSurplus } from '../mending/brace-repairs.ts';
import type { Parser } from '../parser.ts';

interface Suspect {
  readonly error: Diagnostic;
  /** The token that starts the block with the missing brace. */
  readonly header: number;
  /** The token from which the parser saw the wrong structure. */
  readonly from: number;
}

/** If the braces do not balance, replaces the errors that follow from that by one that says so. */
export function blameUnbalancedBrace(parser: Parser, errors: Diagnostic[]): Diagnostic[] {
  const { file, tokens } = parser;
  const surplus = braceSurplus(tokens);
  if (surplus === 0) return errors;
  const suspect = new Braces(parser).findSuspect(surplus);
  if (suspect === undefined) return errors.slice(0, 1);
  const [added] = surplus > 0 ? braceRepairs(file, tokens).added : [];
  const from = Math.min(suspect.from, added?.before ?? suspect.from);
  const earlier = errors.filter(({ span }) => span.start < tokens.starts[from]);
  // A brace that is out of place has been reported where it stands.
  const isExplained = earlier.some(
    ({ span }) =>
      span.start >= tokens.starts[suspect.header] && (surplus < 0 || file.text[span.start] === '{'),
  );
  return isExplained ? earlier : [...earlier, suspect.error];
}

class Braces {
  private readonly parser: Parser;
  private readonly indentations: Int32Array;
  private readonly startsLine: Uint8Array;

  constructor(parser: Parser) {
    this.parser = parser;
    const layout = new Layout(parser.file, parser.tokens);
    this.indentations = layout.indentations;
    this.startsLine = layout.startsLine;
  }

  /** `surplus` is how many more `{` there are than `}`. */
  findSuspect(surplus: number): Suspect | undefined {
    const { indentations, parser } = this;
    const { texts, partners } = parser.tokens;
    for (let closer = 0; closer < texts.length; closer++) {
      if (texts[closer] !== '}' || !this.startsLine[closer]) continue;
      const opener = partners[closer];
      // A header can take several lines, of which the first has the indentation.
      const header = texts[opener - 1] === ')' ? partners[opener - 1] : opener;
      const shift = opener === 0 ? 1 : indentations[closer] - indentations[header];
      if (shift > 0 && surplus < 0) return this.unopened(closer);
      if (shift < 0 && surplus > 0) {
        const message = 'by its indentation, this closes an outer block';
        return this.unclosed(opener, closer, [{ span: parser.tokenSpan(closer), message }]);
      }
    }
    const opener = texts.findLastIndex((text, index) => text === '{' && partners[index] === 0);
    if (opener < 0) return undefined;
    let after = opener + 1;
    while (after < texts.length - 1 && this.isInside(after, indentations[opener])) after++;
    return this.unclosed(opener, after, []);
  }

  private isInside(token: number, outerIndentation: number): boolean {
    return !this.startsLine[token] || this.indentations[token] > outerIndentation;
  }

  private unclosed(opener: number, from: number, related: readonly Related[]): Suspect {
    const details = { related, help: [this.closeBlocks()] };
    const error = errorAt(this.parser.tokenSpan(opener), 'this `{` is never closed', details);
    return { error, header: opener, from };
  }

  private closeBlocks(): Help {
    const { file, tokens } = this.parser;
    const help = 'add `}` where the block ends';
    const { added } = braceRepairs(file, tokens);
    // A block cannot end in the middle of a list.
    if (added.some(({ before }) => /^[([,]$/.test(tokens.texts[before - 1]))) return help;
    const edits = added.map(({ before, indentation }) => {
      const last = this.parser.tokenSpan(before - 1);
      const { start, end } = lineSpan(file, positionAt(file, last.end).line);
      const blank = file.text[start] === '\t' ? '\t' : ' ';
      // A comment that starts on the line may go on below it.
      const offset = file.text.slice(last.end, end).includes('/*') ? last.end : end;
      return replace({ file, start: offset, end: offset }, `\n${blank.repeat(indentation)}}`);
    });
    return fix(help, ...edits);
  }

  private unopened(closer: number): Suspect {
    const { parser } = this;
    let header = Math.max(0, closer - 1);
    while (header > 0 && this.isInside(header, this.indentations[closer])) header--;
    let body = header + 1;
    while (body < closer && !this.startsLine[body]) body++;
    const { file, end } = parser.tokenSpan(body - 1);
    const lacksOpener = body < closer && parser.tokens.texts[body - 1] !== '{';
    const gap = { file, start: end, end };
    const removal = remove(parser.tokenSpan(closer));
    const details = lacksOpener
      ? {
          related: [{ span: gap, message: 'add `{` here' }],
          fixes: [fix('add `{`', replace(gap, ' {'))],
        }
      : { help: [fix('remove it, or add the `{` that it should close', removal)] };
    const error = errorAt(parser.tokenSpan(closer), 'this `}` has no `{`', details);
    return { error, header, from: body };
  }
}
