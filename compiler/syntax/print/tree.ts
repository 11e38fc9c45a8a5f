// The tree as an outline, for `--emit=ast`.

import { positionAt, type Span } from '../../source/file.ts';
import { DeferredBlock } from '../grammar/deferred.ts';
import type { Module } from '../tree.ts';
import { escapedBytes } from './literals.ts';

/** Beyond this depth lines are numbered instead of indented, so a long chain prints in linear space. */
const deepestIndent = 40;

interface Item {
  readonly label: string;
  readonly value: object;
  readonly depth: number;
}

/** One node a line: its role, its kind, its place and its plain properties; its children follow. */
export function printTree(module: Module): string {
  const lines = [`module ${module.name.text}`];
  const pending = itemsOf('', module.entries, 1).reverse();
  for (let item = pending.pop(); item !== undefined; item = pending.pop()) {
    const { label, value, depth } = item;
    const words = label === '' ? [] : [`${label}:`];
    if ('kind' in value) words.push(String(value.kind));
    if ('span' in value && isSpan(value.span)) {
      const { line, column } = positionAt(value.span.file, value.span.start);
      words.push(`@${line}:${column}`);
    }
    const children: Item[][] = [];
    const parts = value instanceof DeferredBlock ? { statements: value.statements } : value;
    for (const [key, property] of Object.entries(parts)) {
      if (['kind', 'span', 'doc'].includes(key)) continue;
      const plain = plainText(key, property);
      if (plain === undefined) children.push(itemsOf(key, property, depth + 1));
      else if (plain !== '') words.push(plain);
    }
    const indent = '  '.repeat(Math.min(depth, deepestIndent));
    lines.push(`${indent}${depth > deepestIndent ? `[${depth}] ` : ''}${words.join(' ')}`);
    for (const child of children.flat().reverse()) pending.push(child);
  }
  return `${lines.join('\n')}\n`;
}

function isSpan(value: unknown): value is Span {
  return typeof value === 'object' && value !== null && 'file' in value && 'start' in value;
}

function itemsOf(label: string, property: object, depth: number): Item[] {
  const values: object[] = Array.isArray(property) ? property : [property];
  return values.map((value) => ({ label, value, depth }));
}

/** Empty for a property that is left out, `undefined` for one that holds further nodes. */
function plainText(key: string, value: unknown): string | undefined {
  if (value === undefined || value === false || typeof value === 'function') return '';
  if (value === true) return key;
  if (typeof value === 'string' && key === 'bytes') return `"${escapedBytes(value, '"')}"`;
  if (typeof value === 'string') return `${key}=${JSON.stringify(value)}`;
  if (typeof value !== 'object' || value === null) return `${key}=${String(value)}`;
  if ('macroName' in value) return plainText('macro', value.macroName);
  return 'text' in value ? plainText(key, value.text) : undefined;
}
