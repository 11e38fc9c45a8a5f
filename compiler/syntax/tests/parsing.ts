import type { SourceFile } from '../../source/file.ts';
import type { SyntaxMacro } from '../hooks.ts';
import { type ParsedModule, parseModule } from '../module.ts';

export function fileOf(text: string): SourceFile {
  return { id: 0, path: 'test.nt', text };
}

/** Any `macro import` or `macro(fn);` in the text switches on `macros`. */
export function parseText(text: string, macros: readonly SyntaxMacro[] = []): ParsedModule {
  return parseModule(fileOf(text), { importMacros: () => macros, registerMacros: () => macros });
}

/** A node on one line, as `(kind part part ...)`. A name or a number stands for itself. */
export function outline(node: unknown): string {
  if (Array.isArray(node)) return `[${node.map(outline).join(' ')}]`;
  if (typeof node !== 'object' || node === null) return String(node);
  const parts = Object.entries(node)
    .filter(([key, value]) => key !== 'span' && value !== undefined && value !== false)
    .map(([key, value]) => (value === true ? key : outline(value)));
  if (parts.length === 2 && ['identifier', 'integer', 'expression'].includes(parts[0]))
    return parts[1];
  if (parts[0] === 'binary' || parts[0] === 'unary') parts.shift();
  return parts.length === 1 ? parts[0] : `(${parts.join(' ')})`;
}
