// `Context` and `Namespace`.

import type { Context } from '../../check/core/context.ts';
import type { Entity } from '../../check/core/entities.ts';
import { read } from '../../check/core/nodes.ts';
import { checkEntity } from '../../check/dispatch/expressions.ts';
import type { ModuleSymbol } from '../../check/modules/modules.ts';
import { lookUp, primitiveNamed, type Scope } from '../../check/names/scopes.ts';
import { bytesOfText, textOfBytes } from '../../source/bytes.ts';
import type { Span } from '../../source/file.ts';
import { siteAround } from '../user/expansion.ts';
import type { Link } from '../user/link.ts';
import { misuse, type Outgoing, Shared } from '../user/values.ts';
import { sharePackage } from './build.ts';
import type { Api } from './index.ts';
import { checkedNode } from './nodes.ts';
import { shareSymbol, shareType } from './symbols.ts';

/** By the outermost scopes that macros have been given. */
const modules = new WeakMap<Scope, ModuleSymbol>();

export function shareScope(scope: Scope): Shared {
  const kind = scope.variable ? 'variable' : modules.has(scope) ? 'module' : '';
  return new Shared(scope, kind, () => [scope.parent && shareScope(scope.parent)]);
}

export function shareModule(module: ModuleSymbol): Shared {
  modules.set(module.context.scope, module);
  return shareScope(module.context.scope);
}

export function shareContext(context: Context): Outgoing {
  let root = context.scope;
  while (root.parent) root = root.parent;
  if (!modules.has(root)) modules.set(root, context.module);
  return [shareScope(context.scope), undefined, new Shared(context)];
}

export function scopeApi(link: Link): Api {
  const moduleOf = (scope: Scope) =>
    modules.get(scope) ?? misuse('took another scope for a module');
  const variableOf = ({ variable }: Scope) =>
    variable ?? misuse('took another scope for a variable');
  return {
    '__Scope.lookup'(scope: Scope, name: string, context: Context, reason: number, span: Span) {
      const purpose = reason === 1 ? 'uniformCall' : 'any';
      const found = lookUp({ name: textOfBytes(name), purpose, context, span }, scope);
      return found && shareSymbol(found);
    },
    'ModuleBase.name': (scope: Scope) => bytesOfText(moduleOf(scope).tree.name.text),
    'ModuleBase.pak': (scope: Scope) =>
      sharePackage(link.macros.tools, moduleOf(scope).packageName),
    'DeclarationHolder.type': (scope: Scope) => shareType(variableOf(scope).type),
    'DeclarationHolder.name': (scope: Scope) => bytesOfText(variableOf(scope).name),
    'DeclarationHolder.access'(scope: Scope) {
      return shareSymbol(read(variableOf(scope), link.site.span));
    },
    symbolAlias: (parent: Scope | undefined, name: string, value: Entity) =>
      shareScope({
        parent,
        name: textOfBytes(name),
        find: ({ context, span }) => checkEntity(context, checkedNode(value, span)),
      }),
    primitiveIdentifier(_context: Context, name: string) {
      const found = primitiveNamed(name, link.site.span);
      return found && shareSymbol(found);
    },
    exportNamespace: (parent: Scope | undefined) =>
      link.values.own((handle): Scope => {
        const { site } = link;
        return {
          parent,
          name: undefined,
          find: ({ name, purpose, context, span }) =>
            link.call({ site: siteAround(context) ?? site, context }, handle, 'lookup', [
              bytesOfText(name),
              shareContext(context),
              Number(purpose === 'uniformCall'),
              span,
            ]),
        };
      }),
  };
}
