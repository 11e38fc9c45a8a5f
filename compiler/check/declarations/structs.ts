// The declarations of structs and unions.

import { CompileError, fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { extended } from '../../source/lists.ts';
import { moveImport } from '../../syntax/recovery/import-edits.ts';
import type * as syntax from '../../syntax/tree.ts';
import {
  type Context,
  changed,
  later,
  recover,
  reportingAlways,
  unevaluated,
} from '../core/context.ts';
import { type Candidate, quoted } from '../core/entities.ts';
import { type Deferred, Lazy, type Part } from '../core/lazy.ts';
import { hole } from '../core/nodes.ts';
import { outcomeOf } from '../core/strictly.ts';
import { spareAlias } from '../core/warnings.ts';
import { activeEntries } from '../names/versions.ts';
import type { Layout, StructType, UnionType } from '../typed/declarations.ts';
import type { Type } from '../typed/types.ts';
import { partsOf } from '../types/properties.ts';
import {
  checkOverloadSet,
  type Declaration,
  declareDefinition,
  qualify,
  refuseRepeats,
} from './declarations.ts';
import { checkDefault } from './defaults.ts';
import { RecordField } from './fields.ts';
import { declareFunction, FunctionSymbol } from './functions.ts';
import { expandAlias, staticScope } from './struct-members.ts';

interface Method {
  readonly candidate: Candidate;
  readonly isPublic: boolean;
  readonly isStatic: boolean;
}

export class RecordMembers {
  readonly fields: RecordField[] = [];
  readonly fieldsByName = new Map<string, RecordField>();
  readonly methods = new Map<string, Method[]>();
  readonly aliases = new Map<string, syntax.Alias>();
  readonly nested = new Map<string, Declaration>();
  readonly constructors: FunctionSymbol[] = [];
  /** The aliases whose right side is being checked. */
  readonly expanding = new Set<string>();
  destructor: FunctionSymbol | undefined;
  /** An error cut the list short, so a missing member is no news. */
  incomplete = false;
}

const sizePart: Part<RecordSymbol, readonly RecordField[]> = {
  describe: ({ name }) => `the size of \`${name}\``,
  compute(record) {
    const { fields } = record.members();
    for (const { type } of fields) resolveContained(type);
    return fields;
  },
};

export abstract class RecordSymbol {
  readonly name: string;
  readonly span: Span;
  private readonly qualify: () => string;
  node: syntax.Struct | syntax.Union;
  /** Inside its braces. */
  context: Context;
  private table: RecordMembers | undefined;
  private checkedFields: Deferred<readonly RecordField[]> | undefined;

  constructor(outer: Context, node: syntax.Struct | syntax.Union, qualified?: () => string) {
    this.name = node.name.text;
    this.span = node.name.span;
    this.qualify = qualify(outer, this.name, qualified);
    this.node = node;
    this.context = this.inside(outer);
  }

  abstract get type(): StructType | UnionType;

  private inside(outer: Context): Context {
    const { type } = this;
    return changed(outer, {
      scope: staticScope(this, outer.scope),
      fn: FunctionSymbol.standIn(this.node.name),
      insideOf: type.kind === 'struct' ? [type, ...outer.insideOf] : outer.insideOf,
      prefix: this.qualify,
    });
  }

  /** Gives a C struct that one header leaves opaque the fields that another one shows. */
  complete(outer: Context, node: syntax.Struct | syntax.Union): void {
    if (this.node.layout || !node.layout) return;
    this.node = node;
    this.context = this.inside(outer);
    this.table = undefined;
    this.checkedFields = undefined;
  }

  get isLocal(): boolean {
    return this.context.declaresLocals;
  }

  get qualifiedName(): string {
    return this.qualify();
  }

  get cLayout(): Layout | undefined {
    return this.node.layout;
  }

  get fields(): readonly RecordField[] {
    this.checkedFields ??= new Lazy(this.context, this.span, sizePart, this);
    return this.checkedFields.get();
  }

  /** While a `static if` among the members is decided, these are the ones above it. */
  members(): RecordMembers {
    return this.table ?? this.declareMembers();
  }

  private declareMembers(): RecordMembers {
    const table = new RecordMembers();
    this.table = table;
    const { node, context } = this;
    const entries: readonly syntax.StructEntry[] =
      node.kind === 'union' ? node.fields : node.entries;
    table.incomplete = !recover(reportingAlways(context), () => {
      for (const entry of activeEntries(context, entries)) {
        if (entry.kind === 'import')
          fail(entry.span, 'a struct cannot hold an import', {
            help: [moveImport('move it into a method, or out of the struct', entry.span)],
          });
        addMember(this, table, entry);
      }
      return true;
    });
    return table;
  }

  check(): void {
    const { context } = this;
    const { fields, fieldsByName, methods, aliases, nested, constructors, destructor } =
      this.members();
    later(context, () => {
      if (this.fields.length > fieldsByName.size)
        refuseRepeats(fields.map((field) => field.node.name));
      for (const { node, type } of fields) {
        if (node.defaultValue) checkDefault({ context, node: node.defaultValue }, type);
      }
    });
    for (const group of methods.values())
      checkOverloadSet(
        context,
        group.map((method) => method.candidate),
      );
    checkOverloadSet(context, constructors);
    if (destructor) checkOverloadSet(context, [destructor]);
    for (const declaration of nested.values()) later(context, declaration.check);
    for (const alias of aliases.values()) {
      const self = hole(this.type, alias.span);
      later(context, () => {
        const outcome = outcomeOf(unevaluated(context), (inner) =>
          expandAlias(inner, this, alias, self, alias.span),
        );
        if (outcome instanceof CompileError) spareAlias(context, outcome);
      });
    }
  }
}

export class StructSymbol extends RecordSymbol implements StructType {
  get kind(): 'struct' {
    return 'struct';
  }

  get type(): StructType {
    return this;
  }

  get copyConstructor(): FunctionSymbol | undefined {
    return this.members().constructors.find(
      ({ params }) => params.length === 1 && params[0]?.type === this,
    );
  }

  get destructor(): FunctionSymbol | undefined {
    return this.members().destructor;
  }
}

class UnionSymbol extends RecordSymbol implements UnionType {
  get kind(): 'union' {
    return 'union';
  }

  get type(): UnionType {
    return this;
  }
}

export function declareRecord(
  context: Context,
  node: syntax.Struct | syntax.Union,
  qualified: (() => string) | undefined,
): RecordSymbol {
  const { cRecords } = context.checker;
  const tag = node.cTag && `${node.kind} ${node.cTag}`;
  const known = tag ? cRecords.get(tag) : undefined;
  known?.complete(context, node);
  if (known) return known;
  const record = new (node.kind === 'struct' ? StructSymbol : UnionSymbol)(
    context,
    node,
    qualified,
  );
  if (tag) cRecords.set(tag, record);
  return record;
}

function addMember(
  { context, type }: RecordSymbol,
  table: RecordMembers,
  entry: syntax.Field | Exclude<syntax.Definition, syntax.Import>,
): void {
  const name = entry.name.text;
  if (entry.kind === 'field') {
    const field = new RecordField(context, entry, table.fields.length);
    table.fields.push(field);
    table.fieldsByName.set(name, field);
    return;
  }
  const inner = entry.kind === 'template' ? entry.declaration : entry;
  if (inner.kind !== 'function') {
    if (entry.kind === 'alias') table.aliases.set(name, entry);
    else table.nested.set(name, declareDefinition(context, entry));
    return;
  }
  const isStatic = inner.modifier === 'static';
  const place = { receiver: isStatic ? undefined : type };
  if (inner.role === 'constructor') {
    table.constructors.push(declareFunction(context, inner, place));
  } else if (inner.role === 'destructor') {
    if (table.destructor) fail(inner.name.span, `${quoted(type)} has two destructors`);
    table.destructor = declareFunction(context, inner, place);
  } else {
    const { candidate, isPublic } = declareDefinition(context, entry, place);
    if (candidate)
      table.methods.set(name, extended(table.methods.get(name), { candidate, isPublic, isStatic }));
  }
}

/** Resolving the fields of what a record contains comes back to the record if it is among them. */
function resolveContained(type: Type): readonly unknown[] {
  if (type.kind === 'struct' || type.kind === 'union') return type.fields;
  const parts = partsOf(type);
  return parts.length === 0 ? parts : [...new Set(parts)].map(resolveContained);
}
