// The declarations of a file, from its syntax alone.

import { type Declaration, type Item, membersOf, signatureOf } from '../syntax/print/headings.ts';
import type * as syntax from '../syntax/tree.ts';
import type { NameKind, OutlineEntry, WorkspaceSymbol } from './results.ts';

/** What a template declares, or else the node itself. */
export function withoutTemplate(node: Declaration): Declaration {
  if (node.kind !== 'template' || node.declaration.kind === 'import') return node;
  return withoutTemplate(node.declaration);
}

export function kindOf(declaration: Declaration, isMember: boolean): NameKind {
  const node = withoutTemplate(declaration);
  switch (node.kind) {
    case 'function':
      if (node.role === 'constructor') return 'constructor';
      return isMember ? 'method' : 'function';
    case 'externFunction':
    case 'template':
      return 'function';
    case 'externVariable':
      return 'variable';
    default:
      return node.kind;
  }
}

/** With those of both branches of each `version` and `static if`. */
export function unconditionally(items: readonly Item[]): Item[] {
  return items.flatMap((item) =>
    item.kind === 'version' || item.kind === 'staticIf'
      ? unconditionally([...item.consequent, ...item.otherwise])
      : [item],
  );
}

export function isDeclaration(item: Item): item is Declaration {
  return 'visibility' in item && 'name' in item && item.name.text !== '';
}

function entriesOf(items: readonly Item[], isMember: boolean): OutlineEntry[] {
  return unconditionally(items).flatMap((item): OutlineEntry[] => {
    const { span } = item;
    if (item.kind === 'unittest') {
      const nameSpan = { ...span, end: span.start + 'unittest'.length };
      return [{ name: 'unittest', kind: 'unittest', detail: '', span, nameSpan, children: [] }];
    }
    if (!isDeclaration(item)) return [];
    const inner = withoutTemplate(item);
    return [
      {
        name: item.name.text,
        kind: kindOf(item, isMember),
        get detail() {
          return signatureOf(item);
        },
        span,
        nameSpan: item.name.span,
        children:
          inner.kind === 'enum' ? inner.members.map(enumMember) : entriesOf(membersOf(inner), true),
      },
    ];
  });
}

function enumMember({ text: name, span }: syntax.Name): OutlineEntry {
  return { name, kind: 'enumMember', detail: '', span, nameSpan: span, children: [] };
}

export function outline(tree: syntax.Module): OutlineEntry[] {
  return entriesOf(tree.entries, false);
}

/** Whether `name` has the letters of `typed` in their order, in either case. */
export function matches(name: string, typed: string): boolean {
  const letters = name.toLowerCase();
  let from = 0;
  for (const letter of typed.toLowerCase()) {
    from = letters.indexOf(letter, from) + 1;
    if (from === 0) return false;
  }
  return true;
}

const symbolLimit = 500;

/** The closest matches first. In `Store.add`, the part before the dot is for the container. */
export function workspaceSymbols(
  trees: readonly syntax.Module[],
  wanted: string,
): WorkspaceSymbol[] {
  const dot = wanted.lastIndexOf('.');
  const query = wanted.slice(dot + 1);
  const qualifier = wanted.slice(0, Math.max(dot, 0));
  const symbols: WorkspaceSymbol[] = [];
  const search = (entries: readonly OutlineEntry[], container: string): void => {
    for (const { name, kind, nameSpan, children } of entries) {
      const isNamed = kind !== 'unittest' && kind !== 'constructor';
      const fits = matches(name, query) && matches(container, qualifier);
      if (isNamed && fits) symbols.push({ name, kind, container, span: nameSpan });
      if (children.length > 0) search(children, `${container}.${name}`);
    }
  };
  for (const tree of trees) search(outline(tree), tree.name.text);
  const distance = ({ name }: WorkspaceSymbol): number => {
    const at = name.toLowerCase().indexOf(query.toLowerCase());
    return name === query ? 0 : at === 0 ? 1 : at > 0 ? 2 : 3;
  };
  return symbols.sort((a, b) => distance(a) - distance(b)).slice(0, symbolLimit);
}
