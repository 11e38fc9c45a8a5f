// Declarations, and the modules that import hooks assemble from them.

import type { Context } from '../../check/core/context.ts';
import { importedModule } from '../../check/modules/loader.ts';
import { bytesOfText, textOfBytes } from '../../source/bytes.ts';
import type { Span } from '../../source/file.ts';
import { printDeclaration } from '../../syntax/print/declarations.ts';
import { createPrinter } from '../../syntax/print/source.ts';
import type * as syntax from '../../syntax/tree.ts';
import { headerModule } from '../cimport/macro.ts';
import { expandedExpression, type Site } from '../user/expansion.ts';
import type { Link } from '../user/link.ts';
import type { PackagePlace } from '../user/tools.ts';
import { misuse, Shared } from '../user/values.ts';
import type { Api } from './index.ts';
import { nameFrom, nameOf, shareDeclaration, shareNode } from './nodes.ts';
import { shareModule } from './scopes.ts';

type Node = syntax.Expression;
type FieldFields = readonly [
  name: string,
  protection: number,
  type: Node,
  initial: Node | undefined,
];
type ParameterFields = readonly [
  name: string,
  mutable: boolean,
  type: Node,
  initial: Node | undefined,
  span: Span,
];

/** In the order of the enum `Protection`. */
export const visibilities: readonly syntax.Visibility[] = ['public', 'protected', 'private'];

export function declared(name: string, protection: number, span: Span) {
  return { name: nameFrom(name, span), visibility: visibilities[protection], doc: undefined, span };
}

export function fieldFrom(
  [name, protection, type, defaultValue]: FieldFields,
  span: Span,
): syntax.Field {
  return { kind: 'field', ...declared(name, protection, span), type, mutable: false, defaultValue };
}

export function externFunction(
  name: string,
  result: Node,
  fields: readonly ParameterFields[],
  variadic: boolean,
  span: Span,
): syntax.ExternFunction {
  const parameters = fields.map(([text, mutable, type, defaultValue, at]) => {
    return { name: text ? nameFrom(text, at) : undefined, type, mutable, defaultValue, span: at };
  });
  return { kind: 'externFunction', ...declared(name, 0, span), result, parameters, variadic };
}

/** What an `ASTModuleBase` stands for. */
export class ModuleDraft {
  readonly entries: syntax.ModuleEntry[] = [];
  readonly name: string;
  private readonly key: string;
  private readonly header: syntax.GeneratedModule | undefined;
  private headerContents: syntax.GeneratedContents | undefined;

  constructor(name: string, key: string, header?: syntax.GeneratedModule) {
    this.name = name;
    this.key = key;
    this.header = header;
  }

  aliasOf(name: string): Node | undefined {
    const own = this.entries.find((entry) => entry.kind === 'alias' && entry.name.text === name);
    this.headerContents ??= this.header?.load();
    const found = own ?? this.headerContents?.lookup?.(name);
    return found?.kind === 'alias' ? found.target : undefined;
  }

  finish(site: Site): syntax.GeneratedModule {
    const { name, header } = this;
    // What a macro adds to a C header makes it another module.
    const additions = header
      ? this.entries.map((entry) => printDeclaration(createPrinter(), entry))
      : [];
    const load = (): syntax.GeneratedContents => {
      site.noteUse();
      const base = header?.load();
      const entries = this.entries.map((entry) =>
        entry.kind === 'alias' ? { ...entry, target: blamed(site, entry.target) } : entry,
      );
      return { ...base, entries: [...(base?.entries ?? []), ...entries] };
    };
    return {
      kind: 'generatedModule',
      span: site.span,
      key: [this.key, ...additions].join('\n'),
      name,
      load,
    };
  }
}

/** The checker knows a lambda as an alias's target by its shape. */
function blamed(site: Site, target: Node): Node {
  return target.kind === 'lambda' ? target : expandedExpression(site, target);
}

export function moduleApi(link: Link): Api {
  const { macros } = link;
  return {
    astModule: (name: string, pak: PackagePlace) =>
      new Shared(new ModuleDraft(textOfBytes(name), `${pak.name} ${name}`)),
    parseIncludeModule(name: string, flags: string) {
      const header = headerModule(
        macros.tools.headers,
        textOfBytes(name),
        textOfBytes(flags),
        link.site.span,
      );
      return new Shared(new ModuleDraft(header.name, header.key, header));
    },
    'ASTModuleBase.addAliasDecl'(
      draft: ModuleDraft,
      name: string,
      protection: number,
      target: Node,
    ): undefined {
      draft.entries.push({ kind: 'alias', ...declared(name, protection, target.span), target });
    },
    'ASTModuleBase.getSymbolAlias'(draft: ModuleDraft, name: string) {
      const target = draft.aliasOf(textOfBytes(name));
      return target && shareNode(link, target);
    },
    'ASTModuleBase.addEntry'(
      draft: ModuleDraft,
      protection: number,
      entry: syntax.ExternFunction | syntax.Pragma | syntax.LocalDeclaration,
    ): undefined {
      draft.entries.push(
        entry.kind === 'pragma' ? entry : { ...entry, visibility: visibilities[protection] },
      );
    },
    'ASTModuleBase.name': ({ name }: ModuleDraft) => bytesOfText(name),
    'ASTExternFunctionBase.name': ({ name }: syntax.ExternFunction) => bytesOfText(name.text),
    astExternFunction: (...args: Parameters<typeof externFunction>) =>
      new Shared(externFunction(...args)),
    astPragma: (name: string, args: Node[], span: Span) =>
      new Shared({
        kind: 'pragma',
        span,
        name: nameFrom(name, span),
        args,
      } satisfies syntax.Pragma),
    astStructDecl: (name: string, members: FieldFields[], _externC: boolean, span: Span) =>
      shareDeclaration(link, {
        kind: 'struct',
        ...declared(name, 0, span),
        entries: members.map((member) => fieldFrom(member, span)),
      }),
    templateAround(node: Node, names: string[], declaration: syntax.Definition) {
      const name = nameOf(node);
      const parameters = names.map((each) => nameFrom(each, name.span));
      const { span } = declaration;
      return shareDeclaration(link, {
        kind: 'template',
        span,
        name,
        visibility: undefined,
        doc: undefined,
        parameters,
        declaration,
      });
    },
    astImport(name: string, pak: string, names: string[], span: Span) {
      const module = {
        kind: 'moduleName',
        span,
        name: textOfBytes(name),
        packageName: pak ? nameFrom(pak, span) : undefined,
      } as const;
      const symbols = names.length > 0 ? names.map((each) => nameFrom(each, span)) : undefined;
      return shareDeclaration(link, {
        kind: 'import',
        span,
        visibility: undefined,
        macro: false,
        module,
        symbols,
      });
    },
    queueModuleCompilation: (context: Context, draft: ModuleDraft) =>
      `${macros.queuedModules.push({ importer: context.module, module: draft.finish(link.site) }) - 1}`,
    getCompiledModule(id: string) {
      const queued =
        macros.queuedModules[Number(id)] ??
        misuse(`asked for the module \`${id}\`, which was never queued`);
      return shareModule(importedModule(queued.importer, queued.module));
    },
  };
}
