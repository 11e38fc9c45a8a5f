// Which of the recorded errors to show: those that do not merely follow from another.

import { type Diagnostic, errorAt, hasErrors } from '../../source/diagnostic.ts';
import { positionAt } from '../../source/file.ts';
import { sourceLimits } from '../../source/limits.ts';
import type { Parser } from '../parser.ts';
import { blameUnbalancedBrace } from './braces.ts';

/** `failure` is what ended the parse early, if anything did. */
export function selectDiagnostics(parser: Parser, failure: readonly Diagnostic[]): Diagnostic[] {
  const { file, tokens } = parser;
  if (tokens.diagnostics.length + parser.diagnostics.length === 0) return [...failure];
  const lineOf = ({ span }: Diagnostic) => positionAt(span.file, span.start).line;
  let parsed = parser.diagnostics.filter(({ span }) => {
    return span.file !== file || span.start < tokens.reliableUntil;
  });
  if (hasErrors(parsed) && tokens.reliableUntil > file.text.length) {
    parsed = blameUnbalancedBrace(parser, parsed);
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
