// The declarations of a file, as far as a rebuild tells them apart.

import type { Site, Sites } from '../../lower/index.ts';
import { countBelow, type SourceFile, type Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';

/**
 * - `function`: other code depends only on its head. A `unittest` block is one without a name.
 * - `named`: all of its text matters, but only to code that looks its name up: a function template,
 *   an `auto` function, an alias of a module, what C defines.
 * - `type`: a class, interface or struct. Its members are declarations of their own.
 * - `fixed`: code may depend on it without naming it, as on a field or an enum.
 */
export type Kind = 'function' | 'named' | 'type' | 'fixed' | 'import' | 'macroImport';

export interface Declaration {
  /** Unique in the program, and the same after an edit elsewhere: `3:Shape#0.area#0`. */
  readonly id: string;
  readonly kind: Kind;
  readonly name: string;
  /** The id of its type or its module. */
  readonly holder: string;
  readonly start: number;
  /** The offset of its name. */
  readonly anchor: number;
  readonly headEnd: number;
  readonly end: number;
  /** What gives it its meaning besides its text, such as a `version` around it. */
  readonly setting?: string | undefined;
  /** The `macro import` lines above it. */
  readonly grammar?: string | undefined;
  /** A destructor, or a constructor that may be the one that copies. */
  readonly mayBeHook?: boolean | undefined;
}

type Entry = syntax.ModuleEntry | syntax.StructEntry | syntax.ClassEntry;

export function moduleId(fileId: number): string {
  return `${fileId}:`;
}

export function fileIdOf(id: string): number {
  return Number.parseInt(id, 10);
}

function kindOf(entry: Entry, isMember: boolean): Kind {
  switch (entry.kind) {
    case 'function':
      return entry.result !== undefined || entry.role !== 'function' ? 'function' : 'named';
    case 'unittest':
      return 'function';
    case 'template':
      return entry.declaration.kind === 'function' ? 'named' : 'fixed';
    case 'alias':
    case 'externFunction':
    case 'externVariable':
      return isMember ? 'fixed' : 'named';
    case 'struct':
    case 'class':
    case 'interface':
      return 'type';
    case 'import':
      if (entry.macro) return 'macroImport';
      return isMember || entry.module.kind !== 'moduleName' ? 'fixed' : 'import';
    default:
      return 'fixed';
  }
}

const errorMark = '__errorclass';

function headEndOf(entry: Entry, kind: Kind): number {
  if (entry.kind === 'struct') return entry.name.span.end;
  if (entry.kind === 'class' || entry.kind === 'interface') {
    const { file, end } = (entry.bases.at(-1) ?? entry.name).span;
    if (entry.kind === 'interface' || !entry.errorClass || entry.bases.length > 0) return end;
    return file.text.indexOf(errorMark, end) + errorMark.length;
  }
  const body = kind === 'function' && 'body' in entry ? entry.body : undefined;
  return body ? body.span.start : entry.span.end;
}

/** A comment beside a template can silence a warning in the instances that other files make. */
function allowancesAround({ file: { text }, start, end }: Span): string {
  const lineEnd = text.indexOf('\n', end);
  const before = text.slice(text.lastIndexOf('\n', start) + 1, start);
  const around = before + text.slice(end, lineEnd < 0 ? undefined : lineEnd);
  return around.includes('allow:') ? around : '';
}

class Outliner {
  readonly declarations: Declaration[] = [];
  grammar = '';
  private readonly ordinals = new Map<string, number>();

  addAll(entries: readonly Entry[], holder: string, within?: Entry, outerSetting = ''): void {
    let setting = outerSetting;
    for (const entry of entries) {
      if (entry.kind === 'version') {
        this.addAll(entry.consequent, holder, within, `${setting} ${entry.name.text}`);
        this.addAll(entry.otherwise, holder, within, `${setting} !${entry.name.text}`);
        continue;
      }
      this.add(entry, holder, within, setting);
      // Each of these sees only the declarations above it.
      if (entry.kind === 'staticIf' || entry.kind === 'macroRegistration') setting += ' |';
      if (entry.kind === 'import' && entry.macro) this.grammar += ` ${entry.module.name}`;
    }
  }

  private add(entry: Entry, holder: string, within: Entry | undefined, setting: string): void {
    const kind = kindOf(entry, within !== undefined);
    const name = 'name' in entry && entry.kind !== 'pragma' ? entry.name : undefined;
    const isNamed = name !== undefined && entry.kind !== 'macroRegistration';
    const label = isNamed ? name.text : `<${kind === 'function' ? 'unittest' : kind}>`;
    // The order of fields matters, whatever their names.
    const ordinal = this.nextOrdinal(`${holder} ${within && kind === 'fixed' ? '' : label}`);
    const id = `${holder}${within ? '.' : ''}${label}#${ordinal}`;
    const isSpecial = entry.kind === 'function' && entry.role !== 'function';
    const mayBeHook =
      isSpecial &&
      within?.kind === 'struct' &&
      (entry.role === 'destructor' || entry.parameters.length === 1);
    const isGeneric = kind === 'named' || entry.kind === 'template';
    this.declarations.push({
      id,
      kind,
      name: isNamed ? name.text : '',
      holder,
      start: entry.span.start,
      anchor: (name ?? entry).span.start,
      headEnd: headEndOf(entry, kind),
      end: entry.span.end,
      setting: setting + (isGeneric ? allowancesAround(entry.span) : '') || undefined,
      grammar: this.grammar || undefined,
      mayBeHook: mayBeHook || undefined,
    });
    if (kind === 'type' && 'entries' in entry) this.addAll(entry.entries, id, entry, setting);
  }

  private nextOrdinal(group: string): number {
    const ordinal = this.ordinals.get(group) ?? 0;
    this.ordinals.set(group, ordinal + 1);
    return ordinal;
  }
}

/**
 * In the order of the text, each type before its members. The first is the module's name, and the
 * last is its end, where the macros are on that apply to the calls of all the file.
 */
export function declarationsOf({ file, name, entries }: syntax.Module): Declaration[] {
  const holder = moduleId(file.id);
  const outliner = new Outliner();
  outliner.addAll(entries, holder);
  const mark = (label: string, kind: Kind, start: number, end: number): Declaration => {
    const place = { start, anchor: start, headEnd: end, end };
    return { id: `${holder}<${label}>`, kind, name: '', holder, ...place };
  };
  const { length } = file.text;
  return [
    mark('module', 'fixed', name.span.start, name.span.end),
    ...outliner.declarations,
    { ...mark('end', 'macroImport', length, length), grammar: outliner.grammar || undefined },
  ];
}

/** Text that `unpack` reads. A rebuild needs the declarations of only a few files. */
export function pack(declarations: readonly Declaration[]): string {
  const lines = declarations.map((it) => {
    const { id, kind, holder, start, anchor, headEnd, end, grammar = '', setting = '' } = it;
    const place = `${start},${anchor},${headEnd},${end}`;
    return `${id},${kind},${holder.length},${place},${it.mayBeHook ? 1 : ''},${grammar},${setting}`;
  });
  return lines.join('\n');
}

export function unpack(packed: string): Declaration[] {
  return packed.split('\n').map((line) => {
    const [id, kind, holder, start, anchor, headEnd, end, hook, grammar, ...rest] = line.split(',');
    return {
      id,
      kind: kind as Kind,
      name: /[:.]([^<>:.#]+)#\d+$/.exec(id)?.[1] ?? '',
      holder: id.slice(0, Number(holder)),
      start: Number(start),
      anchor: Number(anchor),
      headEnd: Number(headEnd),
      end: Number(end),
      setting: rest.join() || undefined,
      grammar: grammar || undefined,
      mayBeHook: hook !== '' || undefined,
    };
  });
}

interface Indexed {
  readonly starts: readonly number[];
  readonly byId: ReadonlyMap<string, Declaration>;
}

/** Finds the declarations of the program as they are now. */
export class Outlines implements Sites {
  private readonly source: (fileId: number) => readonly Declaration[] | undefined;
  private readonly indexes = new Map<readonly Declaration[], Indexed>();

  /** `source` gives nothing for a file of the library, or one that only macros are made of. */
  constructor(source: Outlines['source']) {
    this.source = source;
  }

  withId(id: string): Declaration | undefined {
    const declarations = this.source(fileIdOf(id));
    return declarations && this.indexOf(declarations).byId.get(id);
  }

  around({ file, start }: Span): Declaration | undefined {
    const declarations = this.source(file.id);
    if (!declarations) return undefined;
    const { starts, byId } = this.indexOf(declarations);
    let found: Declaration | undefined = declarations[countBelow(starts, start + 1) - 1];
    while (found && start >= found.end) found = byId.get(found.holder);
    return found;
  }

  has(file: SourceFile): boolean {
    return this.source(file.id) !== undefined;
  }

  at(span: Span): Site | undefined {
    const { file } = span;
    if (file.id < 0) return undefined;
    if (!this.has(file))
      return { id: moduleId(file.id), anchor: 0, isSingle: false, bodyStart: Infinity };
    const found = this.around(span);
    if (!found) return undefined;
    const { id, kind, name, anchor, headEnd } = found;
    // The name of a `unittest` block depends on how many of those above it are switched on.
    const isSingle = (kind === 'function' && name !== '') || kind === 'type';
    return { id, anchor, isSingle, bodyStart: kind === 'function' ? headEnd : Infinity };
  }

  private indexOf(declarations: readonly Declaration[]): Indexed {
    const indexed = this.indexes.get(declarations) ?? {
      starts: declarations.map(({ start }) => start),
      byId: new Map(declarations.map((declaration) => [declaration.id, declaration])),
    };
    this.indexes.set(declarations, indexed);
    return indexed;
  }
}
