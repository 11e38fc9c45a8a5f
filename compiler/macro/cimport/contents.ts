// Which of a header's macros, ordinary names and tags a Neat name stands for.

import type { GeneratedContents } from '../../syntax/tree.ts';
import { readMacro } from './expansion.ts';
import { type Entity, unlessSkipped } from './model.ts';
import { declareMacro, neatConstant } from './neat-macros.ts';
import { symbolDeclaration } from './neat-symbols.ts';
import { neatType } from './neat-types.ts';
import type { Generated, Scope } from './scope.ts';

/** Names that every Neat module has, and that `stdbool.h` and the like must not replace. */
const reserved = new Set(['true', 'false', 'null', 'string']);

export function contentsOf(scope: Scope): GeneratedContents {
  return { entries: [], lookup: (name) => scope.lookup(name, () => declareName(scope, name)) };
}

function declareName(scope: Scope, name: string): Generated | undefined {
  if (reserved.has(name)) return undefined;
  const { defines, entities, tags } = scope.header;
  const define = defines.get(name);
  const macro = define === undefined || define.predefined ? undefined : readMacro(define);
  const entity = entities.get(name);
  const asMacro = () => macro && declareMacro(scope, name, macro);
  const asEntity = () => entity && declareEntity(scope, name, entity);
  const asTag = (tag: string) => {
    const type = tags.get(tag);
    return type && scope.nodes.alias(name, neatType(scope, type));
  };
  // `#define DT_DIR DT_DIR` only announces the enumerator, and `isalpha(c)` only speeds up the function.
  const macroHides = macro?.parameters === undefined && macro?.body.join() !== name;
  const readings = [
    ...(macroHides ? [asMacro] : []),
    ...(entity?.kind === 'variable'
      ? [() => asTag(name), asEntity]
      : [asEntity, () => asTag(name)]),
    ...(macroHides ? [] : [asMacro]),
    () => asTag(name.replace(/^(struct|union|enum)_/, '')),
  ];
  for (const reading of readings) {
    const declaration = unlessSkipped(reading);
    if (declaration !== undefined) return declaration;
  }
  return undefined;
}

function declareEntity(scope: Scope, name: string, entity: Entity): Generated {
  const { nodes } = scope;
  if (entity.kind === 'typedef') return nodes.alias(name, neatType(scope, entity.type));
  if (entity.kind !== 'enumerator') return symbolDeclaration(scope, name);
  const { constant } = entity;
  // An enum is an `int`, also when C makes it `unsigned` for the sake of its top bit.
  const isInt = constant.kind === 'integer' && constant.type.size === 4;
  const value = isInt ? { ...constant, value: BigInt.asIntN(32, constant.value) } : constant;
  return nodes.alias(name, neatConstant(nodes, value));
}
