// The program that the text above `macro(fn);` becomes.

import { addressOfFunction } from '../../check/calls/calls.ts';
import type { Context } from '../../check/core/context.ts';
import { describeEntity, expectType } from '../../check/core/entities.ts';
import { macroExpression } from '../../check/core/macro-hooks.ts';
import { importedModule } from '../../check/modules/loader.ts';
import { libraryEntity } from '../../check/modules/modules.ts';
import { lookUp } from '../../check/names/scopes.ts';
import type { Expr } from '../../check/typed/tree.ts';
import { functionOf, voidType } from '../../check/typed/types.ts';
import { fail } from '../../source/diagnostic.ts';
import type * as syntax from '../../syntax/tree.ts';
import { writeDefinitions } from '../quotes/fragments.ts';

/** One `macro(fn);` line of a module that is named in a `macro import`. */
export interface ImportedInstaller {
  readonly module: syntax.ModuleName;
  readonly name: syntax.Name;
}

/** It runs the functions of the lines in `above`, and then those of `imported`. */
export function installingModule(
  above: syntax.Module,
  imported: readonly ImportedInstaller[] = [],
): syntax.Module {
  const installers: string[] = [];
  const aliasFor = (name: syntax.Name, from: (context: Context) => Context) => {
    const alias = `__installer${installers.length}`;
    installers.push(alias);
    const target = macroExpression('macro', name.span, (context) =>
      findInstaller(from(context), name),
    );
    return writeDefinitions(`alias ${alias} = $target;`, { target });
  };
  // A later declaration can hide a function, so each is given another name where its line stands.
  const own = above.entries.flatMap((entry): syntax.ModuleEntry[] =>
    entry.kind === 'macroRegistration'
      ? [...aliasFor(entry.name, (context) => context), entry]
      : [entry],
  );
  const others = imported.flatMap(({ module, name }) =>
    aliasFor(name, (context) => importedModule(context.module, module).context),
  );
  const main = writeDefinitions(`void main(string[] args) {
    import package(compiler).neat.api.program : serveMacros;
    serveMacros(args, [${installers.join(', ')}]);
  }`);
  return { ...above, entries: [...own, ...others, ...main] };
}

function findInstaller(context: Context, { text, span }: syntax.Name): Expr {
  const help = [`declare \`void ${text}(MacroState state)\` above this line`];
  const found = lookUp({ name: text, purpose: 'any', context, span });
  if (!found) fail(span, `undefined function \`${text}\``, { help });
  if (found.kind !== 'overloads') {
    fail(span, `\`${text}\` is not a function, but ${describeEntity(found)}`, { help });
  }
  const pointer = addressOfFunction(context, found, span);
  const state = expectType(libraryEntity(context, 'neat.api.hooks', 'MacroState', span), span);
  if (pointer.type === functionOf([state], voidType)) return pointer;
  fail(span, `\`${text}\` must take one \`MacroState\` and return \`void\``, { help });
}
