// What a module shows to its users: public declarations with their comments and examples.

import { spanText } from '../../source/file.ts';
import {
  type Declaration,
  dedent,
  docText,
  header,
  type Item,
  membersOf,
  signatureOf,
} from '../../syntax/print/headings.ts';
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

/** The first sentence of the module's comment. */
export function summaryOf({ text }: Outline): string {
  return /^.*?(?:\.(?=\s)|\n\n|$)/s.exec(text)?.[0].trim() ?? '';
}
