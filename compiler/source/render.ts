// Diagnostics as text for people and as JSON for editors.

import type { Diagnostic, Severity } from './diagnostic.ts';
import { excerptOf, printable } from './excerpt.ts';
import { formatLocation, noSpan, positionAt, type Span } from './file.ts';

export interface RenderOptions {
  readonly colour: boolean;
}

/** Follows no-color.org, and `FORCE_COLOR` as Node does. */
export function wantsColour(
  isTerminal: boolean,
  environment: Readonly<Record<string, string | undefined>>,
): boolean {
  if (environment.NO_COLOR) return false;
  if (environment.FORCE_COLOR) return environment.FORCE_COLOR !== '0';
  return isTerminal && environment.TERM !== 'dumb';
}

type Style = Severity | 'help' | 'gutter' | 'message';
type Paint = (style: Style, text: string) => string;

const ansiCodes: Readonly<Record<Style, string>> = {
  error: '1;31',
  warning: '1;33',
  note: '1;36',
  help: '1;32',
  gutter: '1;34',
  message: '1',
};

/** Each diagnostic ends in a line break, and a blank line stands between two. */
export function renderDiagnostics(
  diagnostics: readonly Diagnostic[],
  { colour }: RenderOptions = { colour: false },
): string {
  const paint: Paint = (style, text) => (colour ? `\x1b[${ansiCodes[style]}m${text}\x1b[0m` : text);
  return diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, paint)).join('\n');
}

function renderDiagnostic(diagnostic: Diagnostic, paint: Paint): string {
  const { severity, name, message, span, related, help } = diagnostic;
  const lineNumbers = [diagnostic, ...related].map(
    (place) => positionAt(place.span.file, place.span.start).line,
  );
  const gutterWidth = String(lineNumbers.reduce((a, b) => Math.max(a, b))).length + 1;
  const heading = (style: Style, text: string) => `${paint(style, `${style}:`)} ${text}`;
  const lines = [
    heading(severity, paint('message', printable(message)) + (name ? ` [${name}]` : '')),
    ...renderPlace(span, severity, gutterWidth, paint),
    ...related.flatMap((note) => [
      heading('note', printable(note.message)),
      ...renderPlace(note.span, 'note', gutterWidth, paint),
    ]),
    ...help.map((text) => heading('help', printable(text))),
  ];
  return `${lines.join('\n')}\n`;
}

function hasPlace(span: Span): boolean {
  return span.file !== noSpan.file;
}

function renderPlace(span: Span, style: Style, gutterWidth: number, paint: Paint): string[] {
  if (!hasPlace(span)) return [];
  const location = `${' '.repeat(gutterWidth)}${paint('gutter', '-->')} ${printable(formatLocation(span))}`;
  if (span.file.text === '') return [location];
  const { line, text, markStart, markWidth } = excerptOf(span);
  const gutter = (label: string) => paint('gutter', `${label.padStart(gutterWidth)} |`);
  return [
    location,
    gutter(''),
    `${gutter(String(line))} ${text}`.trimEnd(),
    `${gutter('')} ${' '.repeat(markStart)}${paint(style, '^'.repeat(markWidth))}`,
  ];
}

function placeAsJson(span: Span) {
  if (!hasPlace(span)) return { file: null, start: null, end: null };
  const { file, start, end } = span;
  return { file: file.path, start: positionAt(file, start), end: positionAt(file, end) };
}

/** One JSON object on a line for each diagnostic. */
export function diagnosticsToJson(diagnostics: readonly Diagnostic[]): string {
  const objects = diagnostics.map(({ severity, name, message, span, related, help, fixes }) => ({
    severity,
    name,
    message,
    ...placeAsJson(span),
    related: related.map((note) => ({ message: note.message, ...placeAsJson(note.span) })),
    help,
    fixes: fixes?.map((fix) => ({
      help: fix.help,
      edits: fix.edits.map((edit) => ({
        ...placeAsJson(edit.span),
        replacement: edit.replacement,
      })),
    })),
  }));
  return objects.map((object) => `${JSON.stringify(object)}\n`).join('');
}
