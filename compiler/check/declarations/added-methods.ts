// Methods that a class of the library gained after programs could derive from it. A subclass may
// have a namesake without `override` from before then. That stays a method of its own, which the
// library never calls.

import type { FunctionSymbol } from './functions.ts';

const ofTypes = ['copy', 'endLifetime', 'triviallyConvertsTo', 'hasElaborateCopyConstructor'];

const addedByClass: ReadonlyMap<string, readonly string[]> = new Map([
  ['backend.base.Platform', ['win64', 'nativeWordType', 'voidp']],
  ['neat.api.builtin_type.BuiltinType', ofTypes],
  [
    'neat.api.compiler.CompilerBase',
    ['astDeclareVarExtract', 'variableDeclaration', 'unwindScope', 'threadLocalVariable'],
  ],
  ['neat.api.context.DeclarationHolder', ['type', 'accessDecl']],
  ['neat.api.context.Namespace', ['repr']],
  ['neat.api.symbols.Type', ofTypes],
]);

export function isAddedMethod({ name, receiver }: FunctionSymbol): boolean {
  if (receiver?.kind !== 'object') return false;
  return addedByClass.get(receiver.decl.qualifiedName)?.includes(name) ?? false;
}
