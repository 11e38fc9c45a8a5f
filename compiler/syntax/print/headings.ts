// Declarations as a reader wants them: the heading on one line, and the text of the doc comment.

import { type Span, spanText } from '../../source/file.ts';
import type * as syntax from '../tree.ts';

export type Item = syntax.ModuleEntry | syntax.ClassEntry | syntax.StructEntry;
export type Declaration = Extract<
  Item,
  { readonly visibility: unknown; readonly name: syntax.Name }
>;

export function dedent(text: string): string {
  const lines = text
    .replace(/^\s*\n/, '')
    .trimEnd()
    .split('\n');
  const indents = lines.filter((line) => line.trim()).map((line) => line.search(/\S/));
  const indent = indents.reduce((least, next) => Math.min(least, next), Infinity);
  return lines.map((line) => line.slice(indent)).join('\n');
}

export function docText(comment: string | undefined): string {
  if (comment?.startsWith('///')) return dedent(comment.replace(/^[ \t]*\/\/\/?/gm, ''));
  if (!comment?.startsWith('/**')) return '';
  const [first = '', ...rest] = comment.slice(3, -2).split('\n');
  const later = dedent(rest.map((line) => line.replace(/^\s*\*/, '')).join('\n'));
  const gap = rest[0]?.replace('*', '').trim() === '' ? '\n\n' : '\n';
  return (first.trim() + gap + later).trim();
}

/** The source from the start of `span` up to `end`, on one line. */
export function header(span: Span, end = span.end): string {
  return spanText({ ...span, end })
    .replace(/("(?:\\.|[^"\\])*")|\/\/.*|\/\*.*?\*\//g, '$1')
    .replace(/\s+/g, ' ')
    .replace(/("(?:\\.|[^"\\])*")|(?<=[([]) |,? (?=[)\]])|,(?= \})/g, '$1')
    .replace(/^public | ?(=>|;)? ?$/g, '');
}

export function signatureOf(declaration: Declaration): string {
  const { span } = declaration;
  switch (declaration.kind) {
    case 'function':
      return header(span, declaration.body?.span.start);
    case 'template': {
      const inner = declaration.declaration;
      if (inner.kind === 'import') return header(span);
      const long = /^(public )?template\b/.test(spanText(span));
      const parameters = declaration.parameters.map(({ text }) => text).join(', ');
      return (long ? `template ${declaration.name.text}(${parameters}) ` : '') + signatureOf(inner);
    }
    case 'struct':
    case 'union':
    case 'class':
    case 'interface':
      return header(span).replace(/ ?\{.*/, '');
    case 'field': {
      const { mutable, type, name, defaultValue } = declaration;
      const initial = defaultValue ? ` = ${header(defaultValue.span)}` : '';
      return `${mutable ? 'mut ' : ''}${header(type.span)} ${name.text}${initial}`;
    }
    default:
      return header(span);
  }
}

export function membersOf(declaration: Declaration): readonly Item[] {
  if (declaration.kind === 'union') return declaration.fields;
  return 'entries' in declaration ? declaration.entries : [];
}
