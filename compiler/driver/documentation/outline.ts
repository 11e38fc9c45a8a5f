// What a module shows to its users: public declarations with their comments and examples.

import { type Span, spanText } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';

export type EntryKind =
  'function' | 'struct' | 'union' | 'class' | 'interface' | 'enum' | 'alias' | 'variable' | 'field';

export interface Entry {
  readonly name: string;
  readonly kind: EntryKind;
  readonly signature: string;
  readonly parameters: readonly string[];
  /** Without the comment's delimiters. */
  readonly text: string;
  /** An ordinary comment stands before it, and no doc comment. */
  readonly remarkedOnly: boolean;
  /** The `version` conditions around it. */
  readonly conditions: readonly string[];
  readonly members: readonly Entry[];
  /** The bodies of the `unittest` blocks directly after it. */
  readonly examples: string[];
}

/** A `public import`. Without `names`, it gives all that the module has. */
export interface Reexport {
  readonly module: string;
  readonly names: readonly string[] | undefined;
}

export interface Outline {
  readonly name: string;
  readonly text: string;
  readonly reexports: readonly Reexport[];
  readonly entries: readonly Entry[];
}

type Item = syntax.ModuleEntry | syntax.ClassEntry | syntax.StructEntry;
type Declaration = Extract<Item, { readonly visibility: unknown; readonly name: syntax.Name }>;

function dedent(text: string): string {
  const lines = text
    .replace(/^\s*\n/, '')
    .trimEnd()
    .split('\n');
  const indents = lines.filter((line) => line.trim()).map((line) => line.search(/\S/));
  const indent = indents.reduce((least, next) => Math.min(least, next), Infinity);
  return lines.map((line) => line.slice(indent)).join('\n');
}

function docText(comment: string | undefined): string {
  if (comment?.startsWith('///')) return dedent(comment.replace(/^[ \t]*\/\/\/?/gm, ''));
  if (!comment?.startsWith('/**')) return '';
  const [first = '', ...rest] = comment.slice(3, -2).split('\n');
  const later = dedent(rest.map((line) => line.replace(/^\s*\*/, '')).join('\n'));
  const gap = rest[0]?.replace('*', '').trim() === '' ? '\n\n' : '\n';
  return (first.trim() + gap + later).trim();
}

/** The source from the start of `span` up to `end`, on one line. */
function header(span: Span, end = span.end): string {
  return spanText({ ...span, end })
    .replace(/("(?:\\.|[^"\\])*")|\/\/.*|\/\*.*?\*\//g, '$1')
    .replace(/\s+/g, ' ')
    .replace(/\( /g, '(')
    .replace(/^public | ?(=>|;)? ?$/g, '');
}

function signatureOf(declaration: Declaration): string {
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

function membersOf(declaration: Declaration): readonly Item[] {
  if (declaration.kind === 'union') return declaration.fields;
  return 'entries' in declaration ? declaration.entries : [];
}

function entryOf(outer: Declaration, conditions: readonly string[]): Entry | undefined {
  let inner: Declaration | syntax.Import = outer;
  while (inner.kind === 'template') inner = inner.declaration;
  if (inner.kind === 'import' || outer.visibility === 'private') return undefined;
  // Such names are for the compiler, and a destructor is nothing that a user calls.
  if (/^(__|~)/.test(outer.name.text)) return undefined;
  const comment = outer.doc ?? inner.doc;
  const text = docText(comment);
  const external = { externFunction: 'function', externVariable: 'variable' } as const;
  return {
    name: outer.name.text,
    kind:
      inner.kind === 'externFunction' || inner.kind === 'externVariable'
        ? external[inner.kind]
        : inner.kind,
    signature: signatureOf(outer),
    parameters: 'parameters' in inner ? inner.parameters.map(({ name }) => name?.text ?? '_') : [],
    text,
    remarkedOnly: comment !== undefined && text === '',
    conditions,
    members: entriesOf(membersOf(inner), []),
    examples: [],
  };
}

function entriesOf(items: readonly Item[], conditions: readonly string[]): Entry[] {
  const entries: Entry[] = [];
  let previous: Entry | undefined;
  for (const item of items) {
    if (item.kind === 'unittest') {
      previous?.examples.push(dedent(spanText(item.body.span).replace(/^\{|\}$/g, '')));
      continue;
    }
    previous = undefined;
    if (item.kind === 'version' || item.kind === 'staticIf') {
      const condition = item.kind === 'version' ? item.name.text : header(item.condition.span);
      entries.push(...entriesOf(item.consequent, [...conditions, condition]));
      entries.push(...entriesOf(item.otherwise, [...conditions, `not ${condition}`]));
    } else if (item.kind !== 'import' && 'visibility' in item) {
      previous = entryOf(item, conditions);
      if (previous !== undefined) entries.push(previous);
    }
  }
  return entries;
}

export function outlineOf(module: syntax.Module, name = module.name.text): Outline {
  const reexports = module.entries.flatMap((entry) =>
    entry.kind === 'import' && entry.visibility === 'public'
      ? [{ module: entry.module.name, names: entry.symbols?.map(({ text }) => text) }]
      : [],
  );
  return { name, text: docText(module.doc), reexports, entries: entriesOf(module.entries, []) };
}
