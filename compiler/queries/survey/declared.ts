// The things that a name can stand for, and which of them an entity of the checker is.

import { attempt, type Context, type Variable } from '../../check/core/context.ts';
import type { Candidate, Entity } from '../../check/core/entities.ts';
import { classOf } from '../../check/declarations/classes.ts';
import { DeclaredField } from '../../check/declarations/fields.ts';
import type { FunctionSymbol } from '../../check/declarations/functions.ts';
import { RecordSymbol } from '../../check/declarations/structs.ts';
import type { ModuleSymbol } from '../../check/modules/modules.ts';
import type { EnumType, Local } from '../../check/typed/declarations.ts';
import type { TupleType, Type } from '../../check/typed/types.ts';
import { noSpan, type Span } from '../../source/file.ts';
import { documentationIn } from '../../syntax/lexer/comments.ts';
import type { Declaration as DeclarationNode } from '../../syntax/print/headings.ts';
import type * as syntax from '../../syntax/tree.ts';
import { kindOf } from '../outline.ts';
import type { NameKind } from '../results.ts';
import { tokenBefore, tokensOf } from '../words.ts';

/** Each instance of a template has its own, and all of those have one key. */
export interface Declared {
  readonly name: string;
  readonly kind: NameKind;
  /** Of its name. */
  readonly span: Span;
  /** For what has no place of its own. */
  readonly key?: string | undefined;
  /** Where it is declared. */
  readonly context?: Context | undefined;
  readonly node?: DeclarationNode;
  /** With its delimiters. */
  readonly doc?: string | undefined;
  /** The method that it overrides. */
  readonly overridden?: (() => Declared | undefined) | undefined;
  /** How a parameter is written, if nothing else is known of it. */
  readonly heading?: string | undefined;
  readonly candidate?: Candidate | undefined;
  readonly variable?: Local;
  /** The type that it has or is. */
  readonly type?: () => Type | undefined;
}

export function placeKey({ file, start }: Span): string {
  return `${file.path}:${start}`;
}

/** The same in every check of the same text. */
export function keyOf({ key, span }: Declared): string {
  return key ?? placeKey(span);
}

/** A macro or a header can make a name that stands nowhere in the text. */
export function isWritten(name: string, { file, start, end }: Span): boolean {
  return name !== '' && end - start === name.length && file.text.startsWith(name, start);
}

/** Outside of functions, a context's `fn` stands in for the type or the module around it. */
function isInType({ fn, insideOf }: Context): boolean {
  return insideOf[0]?.span === fn.span;
}

export function isMember({ kind, context }: Declared): boolean {
  if (kind === 'field' || kind === 'enumMember') return true;
  return kind !== 'typeParameter' && context !== undefined && isInType(context);
}

export function moduleDeclared({ tree, context }: ModuleSymbol): Declared {
  const { text: name, span } = tree.name;
  return { name, kind: 'module', span, context, doc: tree.doc };
}

export function typeParameterDeclared(
  { text: name, span }: syntax.Name,
  entity: Entity | undefined,
): Declared {
  const type = () => (entity?.kind === 'type' ? entity.type : undefined);
  return { name, kind: 'typeParameter', span, type };
}

function commentBefore({ file, start }: Span): string | undefined {
  return documentationIn(file.text, tokensOf(file).ends[tokenBefore(file, start)], start);
}

/** What one check has declared. */
export class Declarations {
  /** By the checker's functions, templates, types and fields. */
  private readonly known = new Map<object, Declared>();
  private readonly templateAround = new Map<object, syntax.Template>();
  private readonly parameters = new Set<Span>();
  private readonly tuples = new Map<Type, readonly (syntax.Name | undefined)[]>();

  /** An instance of a template goes by the template's name. */
  describe(context: Context, inner: DeclarationNode, more: Partial<Declared>): Declared {
    if (inner.kind === 'template') this.templateAround.set(inner.declaration, inner);
    const node = this.outermost(inner);
    const { text: name, span } = node.name;
    return {
      name,
      kind: kindOf(node, isInType(context)),
      span,
      key: context.module.generated && `C ${context.fn.name} ${name}`,
      context,
      node,
      doc: node.doc ?? inner.doc,
      candidate: more.candidate,
      type: more.type,
      overridden: more.overridden,
    };
  }

  private outermost(node: DeclarationNode): DeclarationNode {
    const around = this.templateAround.get(node);
    return around ? this.outermost(around) : node;
  }

  add(subject: object, declared: Declared): Declared {
    this.known.set(subject, declared);
    return declared;
  }

  of(subject: object): Declared | undefined {
    return this.known.get(subject);
  }

  addFunction(
    context: Context,
    node: syntax.FunctionDeclaration | syntax.ExternFunction,
    fn: FunctionSymbol,
  ): Declared {
    for (const { name } of node.parameters) if (name) this.parameters.add(name.span);
    const type = () => attempt(() => fn.result);
    const overridden = () => attempt(() => this.overriddenBy(fn));
    return this.add(fn, this.describe(context, node, { candidate: fn, type, overridden }));
  }

  private overriddenBy(fn: FunctionSymbol): Declared | undefined {
    if (fn.receiver?.kind !== 'object') return undefined;
    const inherited = [...classOf(fn.receiver.decl).implementations]
      .filter(([base, own]) => own === fn && base !== fn)
      .flatMap(([base]) => this.of(base) ?? []);
    return inherited.find(({ doc }) => doc) ?? inherited[0];
  }

  /** A written type is a better place to go to than a literal. */
  addTuple(type: Type, names: readonly (syntax.Name | undefined)[], isType: boolean): void {
    if (isType || !this.tuples.has(type)) this.tuples.set(type, names);
  }

  ofVariable(variable: Local | Variable, context?: Context): Declared {
    const { name, span } = variable;
    const kind = this.parameters.has(span) ? 'parameter' : 'variable';
    return { name, kind, span, context, variable, type: () => variable.type };
  }

  /** Tuples convert by their names, so those whose other fields have the same names count as one. */
  ofTupleField(type: TupleType, index: number): Declared {
    const field = type.fields[index];
    const shape = type.fields.map(({ name }, at) => (at === index ? '*' : name));
    const span = this.tuples.get(type)?.[index]?.span ?? noSpan;
    return { name: field.name, kind: 'field', span, key: `(${shape})`, type: () => field.type };
  }

  ofEnumMember(type: EnumType, name: string): Declared | undefined {
    const { node, context } = this.of(type) ?? {};
    const inner = node?.kind === 'template' ? node.declaration : node;
    const span =
      inner?.kind === 'enum' ? inner.members.find(({ text }) => text === name)?.span : undefined;
    if (!span) return undefined;
    const doc = isWritten(name, span) ? commentBefore(span) : undefined;
    return { name, kind: 'enumMember', span, context, doc, type: () => type };
  }

  ofField(type: Type, index: number): Declared | undefined {
    if (type.kind === 'tuple') return this.ofTupleField(type, index);
    const field = type instanceof RecordSymbol ? type.members().fields[index] : undefined;
    return field && this.of(field);
  }

  /** Aliases and types are missing here, since an entity does not tell by which name it came. */
  behind(entity: Entity, name: string): Declared[] {
    return this.allBehind(entity, name)
      .filter((declared) => declared !== undefined)
      .filter((declared) => declared.name === name);
  }

  private allBehind(entity: Entity, name: string): (Declared | undefined)[] {
    switch (entity.kind) {
      case 'uniformCall':
        return entity.otherwise ? [] : this.allBehind(entity.target, name);
      case 'overloads':
        return entity.candidates.map((candidate) => this.of(candidate));
      case 'local':
        return name === 'this' ? [] : [this.ofVariable(entity.local)];
      case 'field':
        return [this.ofField(entity.base.type, entity.index)];
      case 'objectField':
        return entity.field instanceof DeclaredField ? [this.of(entity.field)] : [];
      case 'integer':
        return entity.type.kind === 'enum' ? [this.ofEnumMember(entity.type, name)] : [];
      default:
        return [];
    }
  }
}
