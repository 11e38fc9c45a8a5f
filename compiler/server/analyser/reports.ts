// Diagnostics and their fixes, in the terms of the protocol.

import path from 'node:path';
import * as lsp from 'vscode-languageserver';
import type { Diagnostic } from '../../source/diagnostic.ts';
import type { Edit } from '../../source/edits.ts';
import { noSpan, type Span } from '../../source/file.ts';
import { type FileEdits, macrosOffCode, type QuickFix } from '../messages.ts';
import { rangeOf, textEditOf } from '../positions.ts';
import { macrosOffMessage } from './macros.ts';

const severities = {
  error: lsp.DiagnosticSeverity.Error,
  warning: lsp.DiagnosticSeverity.Warning,
  note: lsp.DiagnosticSeverity.Information,
};

/** Editors grey these out. */
const needless = ['unused-variable', 'unused-import', 'unreachable-code'];

/** Not in text that the compiler or a macro has made up. */
export function isInFile({ file }: Span): boolean {
  return file !== noSpan.file && file.id >= -1 && !file.path.startsWith('<');
}

export function locationOf(span: Span): lsp.Location {
  return { uri: path.resolve(span.file.path), range: rangeOf(span) };
}

function convert(
  { severity, name, message, help, related }: Diagnostic,
  span: Span,
): lsp.Diagnostic {
  const notes = related.filter((note) => isInFile(note.span));
  const code = message === macrosOffMessage ? macrosOffCode : name;
  return {
    range: rangeOf(span),
    severity: severities[severity],
    source: 'neat',
    message: [message, ...help.map((line) => `help: ${line}`)].join('\n'),
    ...(code && { code }),
    ...(needless.includes(name ?? '') && { tags: [lsp.DiagnosticTag.Unnecessary] }),
    ...(notes.length > 0 && {
      relatedInformation: notes.map((note) => ({
        location: locationOf(note.span),
        message: note.message,
      })),
    }),
  };
}

/** One that has no place of its own goes to the start of the file `anchor`. */
export function byFile(
  diagnostics: readonly Diagnostic[],
  anchor: string | undefined,
): Map<string, lsp.Diagnostic[]> {
  const files = new Map<string, lsp.Diagnostic[]>();
  for (const diagnostic of diagnostics) {
    const span = [diagnostic, ...diagnostic.related].map((it) => it.span).find(isInFile);
    const file = span ? path.resolve(span.file.path) : anchor;
    if (file === undefined) continue;
    const list = files.get(file) ?? [];
    list.push(convert(diagnostic, span ?? noSpan));
    files.set(file, list);
  }
  for (const list of files.values()) {
    list.sort(
      ({ range: { start: a } }, { range: { start: b } }) =>
        a.line - b.line || a.character - b.character,
    );
  }
  return files;
}

export function editsByFile(edits: readonly Edit[]): FileEdits[] {
  const files = new Map<string, FileEdits>();
  for (const edit of edits) {
    const uri = path.resolve(edit.span.file.path);
    const entry = files.get(uri) ?? { uri, edits: [] };
    entry.edits.push(textEditOf(edit));
    files.set(uri, entry);
  }
  return [...files.values()];
}

/** Of the diagnostics on the lines of `range`, since few put the cursor on the very word. */
export function fixesAt(
  diagnostics: readonly Diagnostic[],
  file: string,
  range: lsp.Range,
): QuickFix[] {
  return diagnostics.flatMap((diagnostic) => {
    const { span, fixes = [] } = diagnostic;
    if (fixes.length === 0 || path.resolve(span.file.path) !== file) return [];
    const { start, end } = rangeOf(span);
    if (start.line > range.end.line || end.line < range.start.line) return [];
    return fixes
      .filter(({ edits }) => edits.every((edit) => isInFile(edit.span)))
      .map(({ help, edits }) => ({
        title: help,
        diagnostic: convert(diagnostic, span),
        isPreferred: fixes.length === 1,
        changes: editsByFile(edits),
      }));
  });
}
