// Which of the recorded errors to show: those that do not merely follow from another.

import { type Diagnostic, errorAt, hasErrors } from '../source/diagnostic.ts';
import { lineSpan, positionAt, spanText } from '../source/file.ts';
import { sourceLimits } from '../source/limits.ts';
import type { Parser } from './parser.ts';

/** `failure` is what ended the parse early, if anything did. */
export function selectDiagnostics(parser: Parser, failure: readonly Diagnostic[]): Diagnostic[] {
  const { file, tokens } = parser;
  const lineOf = ({ span }: Diagnostic) => positionAt(span.file, span.start).line;
  let parsed = parser.diagnostics.filter(({ span }) => {
    return span.file !== file || span.start < tokens.reliableUntil;
  });
  if (hasErrors(parsed) && tokens.reliableUntil > file.text.length) {
    const brace = findUnbalancedBrace(parser);
    if (brace) parsed = [...parsed.filter(({ span }) => span.start < brace.from), brace.error];
  }
  // One error a line, the lexer's first: a second one is nearly always an echo.
  const faultyLines = new Set<number>();
  const warned = new Set<number>();
  const selected = [...tokens.diagnostics, ...parsed].filter((diagnostic) => {
    if (diagnostic.span.file !== file) return true;
    const isError = diagnostic.severity === 'error';
    const seen = isError ? faultyLines : warned;
    const key = isError ? lineOf(diagnostic) : diagnostic.span.start;
    return !seen.has(key) && seen.add(key);
  });
  selected.sort((a, b) => a.span.start - b.span.start);

  const limit = sourceLimits.syntaxErrors;
  const last = selected.at(-1);
  if (last && Math.max(tokens.diagnostics.length, parser.diagnostics.length) > limit) {
    if (hasErrors(selected)) {
      const message = 'there are too many syntax errors to read the rest of this file';
      selected.push({ ...errorAt(last.span, message), severity: 'note' });
    }
  }
  return [...selected, ...failure];
}

interface UnbalancedBrace {
  readonly error: Diagnostic;
  /** The offset from which the parser saw the wrong structure. */
  readonly from: number;
}

/**
 * A missing brace pairs all later ones wrongly and shows only at the end of the file. The first
 * pair whose two halves are indented differently tells where it went missing.
 */
function findUnbalancedBrace(parser: Parser): UnbalancedBrace | undefined {
  const { texts, partners, starts } = parser.tokens;
  const surplus = texts.reduce((sum, text) => sum + Number(text === '{') - Number(text === '}'), 0);
  if (surplus === 0) return undefined;
  const indentation = (index: number) => {
    const { line } = positionAt(parser.file, starts[index]);
    return spanText(lineSpan(parser.file, line)).search(/\S/);
  };
  for (let closer = 0; closer < texts.length; closer++) {
    if (texts[closer] !== '}' || !parser.startsLine(closer - parser.position)) continue;
    const opener = partners[closer];
    // A header can take several lines, of which the first has the indentation.
    const header = texts[opener - 1] === ')' ? partners[opener - 1] : opener;
    const shift = opener === 0 ? 1 : indentation(closer) - indentation(header);
    if (shift < 0 && surplus > 0) {
      const span = parser.tokenSpan(closer);
      const related = [{ span, message: 'by its indentation, this closes an outer block' }];
      return { error: unclosed(parser, opener, related), from: span.start };
    }
    if (shift > 0 && surplus < 0) {
      const help = ['remove it, or add the `{` that it should close'];
      const error = errorAt(parser.tokenSpan(closer), 'this `}` has no `{`', { help });
      return { error, from: starts[closer] };
    }
  }
  const opener = texts.findLastIndex((text, index) => text === '{' && partners[index] === 0);
  if (opener < 0) return undefined;
  // What follows the block starts at the first token that is indented no further than it.
  let end = opener + 1;
  const outer = indentation(opener);
  const isInside = (at: number) =>
    !parser.startsLine(at - parser.position) || indentation(at) > outer;
  while (end < texts.length - 1 && isInside(end)) end++;
  return { error: unclosed(parser, opener, []), from: starts[end] };
}

function unclosed(parser: Parser, opener: number, related: Diagnostic['related']): Diagnostic {
  const help = ['add `}` where the block ends'];
  return errorAt(parser.tokenSpan(opener), 'this `{` is never closed', { related, help });
}
