// The declarations of classes and interfaces.

import { fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import { extended, none } from '../../source/lists.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, changed, later, withScope } from '../core/context.ts';
import { bindImport, resolveType } from '../core/doors.ts';
import { type Candidate, declaredHere, quoted } from '../core/entities.ts';
import { type Deferred, Lazy, type Part } from '../core/lazy.ts';
import { activeEntries } from '../names/versions.ts';
import type { ClassDecl } from '../typed/declarations.ts';
import { objectOf } from '../typed/types.ts';
import { classScope } from './class-members.ts';
import {
  checkOverloadSet,
  type Declaration,
  declareDefinition,
  qualify,
  refuseRepeats,
} from './declarations.ts';
import { DeclaredField } from './fields.ts';
import { declareFunction, FunctionSymbol } from './functions.ts';
import { resolveImplementations } from './overriding.ts';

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

const basesPart: Part<ClassSymbol, Bases> = {
  describe: ({ name }) => `the ancestry of \`${name}\``,
  compute: (symbol, context) => resolveBases(context, symbol),
};

const membersPart: Part<ClassSymbol, ClassMembers> = {
  describe: ({ name }) => `\`${name}\``,
  compute: (symbol, context) => declareMembers(context, symbol),
};

const overridesPart: Part<ClassSymbol, ReadonlyMap<FunctionSymbol, FunctionSymbol>> = {
  describe: membersPart.describe,
  compute: (symbol, context) => resolveImplementations(context, symbol),
};

export class ClassSymbol implements ClassDecl {
  readonly name: string;
  readonly span: Span;
  readonly node: syntax.Class | syntax.Interface;
  readonly isInterface: boolean;
  readonly isAbstract: boolean;
  readonly isFinal: boolean;
  private readonly outer: Context;
  readonly qualify: () => string;
  private readonly bases: Deferred<Bases>;
  private readonly table: Deferred<ClassMembers>;
  private readonly overrides: Deferred<ReadonlyMap<FunctionSymbol, FunctionSymbol>>;

  constructor(outer: Context, node: syntax.Class | syntax.Interface, qualified?: () => string) {
    this.name = node.name.text;
    this.span = node.name.span;
    this.node = node;
    this.outer = outer;
    this.isInterface = node.kind === 'interface';
    this.isAbstract = node.kind === 'interface' || node.abstract;
    this.isFinal = node.kind === 'class' && node.final;
    this.qualify = qualify(outer, this.name, qualified);
    this.bases = new Lazy(outer, this.span, basesPart, this);
    this.table = new Lazy(outer, this.span, membersPart, this);
    this.overrides = new Lazy(outer, this.span, overridesPart, this);
    outer.checker.options.tracker?.class(this);
  }

  members(): ClassMembers {
    return this.table.get();
  }

  get isLocal(): boolean {
    return this.outer.declaresLocals;
  }

  get qualifiedName(): string {
    return this.qualify();
  }

  get base(): ClassSymbol | undefined {
    return this.bases.get().base;
  }

  get interfaces(): readonly ClassSymbol[] {
    return this.bases.get().interfaces;
  }

  lineage(): readonly ClassSymbol[] {
    return this.bases.get().lineage;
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
    return this.overrides.get();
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
}

function declareMembers(outer: Context, symbol: ClassSymbol): ClassMembers {
  const members = new ClassMembers();
  let context = changed(outer, {
    fn: FunctionSymbol.standIn(symbol.node.name),
    insideOf: [symbol, ...outer.insideOf],
    prefix: symbol.qualify,
  });
  const entries = [...activeEntries<syntax.ClassEntry>(context, symbol.node.entries)];
  for (const entry of entries) {
    if (entry.kind === 'import') context = withScope(context, bindImport(context, entry));
  }
  context = withScope(context, classScope(symbol, context.scope));
  for (const entry of entries) {
    if (entry.kind === 'field') {
      const field = new DeclaredField(context, entry, members.fields.length, symbol);
      members.fields.push(field);
      members.fieldsByName.set(field.name, field);
    } else if (entry.kind !== 'import') {
      addDefinition(context, symbol, members, entry);
    }
  }
  return members;
}

function addDefinition(
  context: Context,
  owner: ClassSymbol,
  members: ClassMembers,
  node: Exclude<syntax.Definition, syntax.Import>,
): void {
  const name = node.name.text;
  const inner = node.kind === 'template' ? node.declaration : node;
  const receiver = objectOf(owner);
  const add = (table: Map<string, Member[]>, { candidate, isPublic }: Declaration): void => {
    if (candidate) table.set(name, extended(table.get(name), { candidate, isPublic, owner }));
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
    const related = declaredHere(parent);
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
  if (interfaces.length === 0)
    return { base, interfaces, lineage: [symbol].concat(base?.lineage() ?? none) };
  const all = new Set(
    [...(base ? [base] : []), ...interfaces].flatMap((parent) => parent.lineage()),
  );
  const ancestors = [...all].sort((a, b) => Number(a.isInterface) - Number(b.isInterface));
  return { base, interfaces, lineage: [symbol, ...ancestors] };
}
