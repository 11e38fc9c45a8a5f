// The declarations of classes and interfaces.

import { fail } from '../source/diagnostic.ts';
import type { Span } from '../source/file.ts';
import type * as syntax from '../syntax/tree.ts';
import { classScope } from './class-members.ts';
import { type Context, later, lazy, withScope } from './context.ts';
import {
  checkOverloadSet,
  type Declaration,
  declareDefinition,
  isPublic,
  qualify,
  refuseRepeats,
} from './declarations.ts';
import { type Candidate, quoted } from './entities.ts';
import { declareFunction, FunctionSymbol } from './functions.ts';
import { bindImport } from './modules.ts';
import { resolveImplementations } from './overriding.ts';
import { withFieldType } from './structs.ts';
import { resolveType } from './type-syntax.ts';
import type { ClassDecl, ClassField } from './typed/declarations.ts';
import { objectOf } from './typed/types.ts';
import { activeEntries } from './versions.ts';

export interface DeclaredField extends ClassField {
  readonly isPublic: boolean;
  readonly node: syntax.Field;
}

export interface Member {
  readonly candidate: Candidate;
  readonly isPublic: boolean;
  readonly owner: ClassSymbol;
}

export class ClassMembers {
  readonly fields: DeclaredField[] = [];
  readonly fieldsByName = new Map<string, DeclaredField>();
  /** Virtual methods and member templates. */
  readonly methods = new Map<string, Member[]>();
  /** Static methods, and the member templates once more, without a `this`. */
  readonly statics = new Map<string, Member[]>();
  readonly virtuals: FunctionSymbol[] = [];
  readonly constructors: FunctionSymbol[] = [];
  readonly nested = new Map<string, Declaration>();
}

interface Bases {
  readonly base: ClassSymbol | undefined;
  readonly interfaces: readonly ClassSymbol[];
  readonly lineage: readonly ClassSymbol[];
}

export class ClassSymbol implements ClassDecl {
  readonly name: string;
  readonly span: Span;
  readonly node: syntax.Class | syntax.Interface;
  readonly isInterface: boolean;
  readonly isAbstract: boolean;
  readonly isFinal: boolean;
  readonly members: () => ClassMembers;
  private readonly outer: Context;
  private readonly qualify: () => string;
  private readonly bases: () => Bases;
  private readonly overrides: () => ReadonlyMap<FunctionSymbol, FunctionSymbol>;

  constructor(outer: Context, node: syntax.Class | syntax.Interface, qualified?: () => string) {
    this.name = node.name.text;
    this.span = node.name.span;
    this.node = node;
    this.outer = outer;
    this.isInterface = node.kind === 'interface';
    this.isAbstract = node.kind === 'interface' || node.abstract;
    this.isFinal = node.kind === 'class' && node.final;
    this.qualify = qualify(outer, this.name, qualified);
    const { span, name } = this;
    this.bases = lazy(outer, span, `the ancestry of \`${name}\``, () => resolveBases(outer, this));
    this.members = lazy(outer, span, `\`${name}\``, () => this.declareMembers());
    this.overrides = lazy(outer, span, `\`${name}\``, () => resolveImplementations(outer, this));
  }

  get qualifiedName(): string {
    return this.qualify();
  }

  get base(): ClassSymbol | undefined {
    return this.bases().base;
  }

  get interfaces(): readonly ClassSymbol[] {
    return this.bases().interfaces;
  }

  /** Each once: itself, the base classes, nearest first, and then the interfaces. */
  lineage(): readonly ClassSymbol[] {
    return this.bases().lineage;
  }

  get isErrorClass(): boolean {
    return (this.node.kind === 'class' && this.node.errorClass) || !!this.base?.isErrorClass;
  }

  get fields(): readonly DeclaredField[] {
    return this.members().fields;
  }

  get methods(): readonly FunctionSymbol[] {
    return this.members().virtuals;
  }

  get implementations(): ReadonlyMap<FunctionSymbol, FunctionSymbol> {
    return this.overrides();
  }

  check(): void {
    const { outer } = this;
    const { fields, methods, statics, constructors, nested } = this.members();
    later(outer, () => this.implementations);
    later(outer, () => refuseRepeats(fields.map((field) => field.node.name)));
    for (const field of fields) later(outer, () => field.type);
    for (const declaration of nested.values()) later(outer, declaration.check);
    checkOverloadSet(outer, constructors);
    for (const group of [...methods.values(), ...statics.values()]) {
      const candidates = group.map((member) => member.candidate);
      checkOverloadSet(outer, candidates);
    }
  }

  private declareMembers(): ClassMembers {
    const members = new ClassMembers();
    let context: Context = {
      ...this.outer,
      fn: FunctionSymbol.standIn(this.node.name),
      insideOf: [this, ...this.outer.insideOf],
      prefix: this.qualify,
    };
    const entries = [...activeEntries<syntax.ClassEntry>(context, this.node.entries)];
    for (const entry of entries) {
      if (entry.kind === 'import') context = withScope(context, bindImport(context, entry));
    }
    context = withScope(context, classScope(this, context.scope));
    for (const entry of entries) {
      if (entry.kind === 'field') this.addField(context, members, entry);
      else if (entry.kind !== 'import') this.addDefinition(context, members, entry);
    }
    return members;
  }

  private addField(context: Context, members: ClassMembers, node: syntax.Field): void {
    const { name, mutable } = node;
    const index = members.fields.length;
    const field = withFieldType(context, {
      name: name.text,
      node,
      owner: this,
      index,
      mutable,
      isPublic: isPublic(node),
    });
    members.fields.push(field);
    members.fieldsByName.set(name.text, field);
  }

  private addDefinition(
    context: Context,
    members: ClassMembers,
    node: Exclude<syntax.Definition, syntax.Import>,
  ): void {
    const name = node.name.text;
    const inner = node.kind === 'template' ? node.declaration : node;
    const receiver = objectOf(this);
    const add = (table: Map<string, Member[]>, { candidate, isPublic }: Declaration): void => {
      if (candidate)
        table.set(name, [...(table.get(name) ?? []), { candidate, isPublic, owner: this }]);
    };
    if (inner.kind !== 'function') {
      members.nested.set(name, declareDefinition(context, node));
    } else if (inner.role === 'constructor') {
      members.constructors.push(declareFunction(context, inner, { receiver }));
    } else {
      const isStatic = inner.modifier === 'static';
      if (isStatic || node !== inner) add(members.statics, declareDefinition(context, node));
      if (isStatic) return;
      const method = declareDefinition(context, node, { receiver });
      add(members.methods, method);
      if (method.candidate?.kind === 'function') members.virtuals.push(method.candidate);
    }
  }
}

export function classOf(decl: ClassDecl): ClassSymbol {
  if (decl instanceof ClassSymbol) return decl;
  throw new Error(`${decl.name} was not declared by the checker`);
}

function resolveBases(context: Context, symbol: ClassSymbol): Bases {
  let base: ClassSymbol | undefined;
  const interfaces: ClassSymbol[] = [];
  for (const [index, written] of symbol.node.bases.entries()) {
    const type = resolveType(context, written);
    const { span } = written;
    if (type.kind !== 'object') fail(span, `${quoted(type)} is neither a class nor an interface`);
    const parent = classOf(type.decl);
    const related = [{ span: parent.span, message: `\`${parent.name}\` is declared here` }];
    if (parent.isInterface) {
      if (!interfaces.includes(parent)) interfaces.push(parent);
    } else if (symbol.isInterface) {
      fail(span, `an interface cannot extend the class ${quoted(type)}`, { related });
    } else if (index > 0) {
      fail(span, 'a class has at most one base class, which must come first', { related });
    } else if (parent.isFinal) {
      fail(span, `cannot derive from ${quoted(type)}: it is \`final\``, { related });
    } else {
      base = parent;
    }
  }
  const all = new Set(
    [...(base ? [base] : []), ...interfaces].flatMap((parent) => parent.lineage()),
  );
  const ancestors = [...all].sort((a, b) => Number(a.isInterface) - Number(b.isInterface));
  return { base, interfaces, lineage: [symbol, ...ancestors] };
}
