// Which of a header's macros, ordinary names and tags a Neat name stands for.

import type { GeneratedContents } from '../../syntax/tree.ts';
import { readMacro } from './c/expansion.ts';
import { type Entity, unlessSkipped } from './c/model.ts';
import { declareOtherMacro, declarePlainMacro } from './macros/declarations.ts';
import { neatConstant } from './macros/numbers.ts';
import { symbolDeclaration } from './neat-symbols.ts';
import { completedRecord, neatType } from './neat-types.ts';
import type { Generated, Scope } from './scope.ts';

/** Names that every Neat module has, and that `stdbool.h` and the like must not replace. */
const reserved = new Set(['true', 'false', 'null', 'string']);

/** What is learnt about the names that have been looked up. */
interface Findings {
  /** Those that no earlier release imported, so that a program may mean something else by them. */
  readonly comingLast: Set<string>;
  readonly reasons: Map<string, string>;
}

export function contentsOf(scope: Scope): GeneratedContents {
  const findings: Findings = { comingLast: new Set(), reasons: new Map() };
  const lookup = (name: string) => scope.lookup(name, () => declareName(scope, name, findings));
  return {
    entries: [],
    lookup,
    names: () => namesIn(scope),
    comesLast: (name) => findings.comingLast.has(name),
    whyAbsent: (name) =>
      lookup(name) ? undefined : (scope.header.skipped.get(name) ?? findings.reasons.get(name)),
  };
}

function* namesIn({ header }: Scope): Generator<string> {
  yield* header.entities.keys();
  yield* header.tags.keys();
  for (const [name, { predefined }] of header.defines) if (!predefined) yield name;
}

function declareName(scope: Scope, name: string, findings: Findings): Generated | undefined {
  if (reserved.has(name)) return undefined;
  if (name.startsWith('record ')) return completedRecord(scope, name.slice('record '.length));
  const { defines, entities, tags } = scope.header;
  const define = defines.get(name);
  const macro = define === undefined || define.predefined ? undefined : readMacro(define);
  const entity = entities.get(name);
  const asMacro = () => macro && declarePlainMacro(scope, name, macro);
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
  const asOtherMacro = () => macro && declareOtherMacro(scope, name, macro);
  const isStatic = entity?.kind === 'constant' || (entity?.kind === 'variable' && entity.local);
  for (const reading of [...readings, asOtherMacro]) {
    const declaration = unlessSkipped(reading, (reason) => findings.reasons.set(name, reason));
    if (declaration === undefined) continue;
    if (reading === asOtherMacro || (reading === asEntity && isStatic))
      findings.comingLast.add(name);
    return declaration;
  }
  return undefined;
}

function declareEntity(scope: Scope, name: string, entity: Entity): Generated {
  const { nodes } = scope;
  if (entity.kind === 'typedef') return nodes.alias(name, neatType(scope, entity.type));
  if (!('constant' in entity)) return symbolDeclaration(scope, name);
  const { constant } = entity;
  if (entity.kind === 'constant' && constant.kind === 'integer') {
    const { type } = entity;
    const isOwnKind = type.kind === 'bool' || (type.kind === 'integer' && type.isPlainChar);
    if (isOwnKind)
      return nodes.alias(name, nodes.cast(neatType(scope, type), nodes.integer(constant.value)));
  }
  // An enum is an `int`, also when C makes it `unsigned` for the sake of its top bit.
  const isInt =
    entity.kind === 'enumerator' && constant.kind === 'integer' && constant.type.size === 4;
  const value = isInt ? { ...constant, value: BigInt.asIntN(32, constant.value) } : constant;
  return nodes.alias(name, neatConstant(nodes, value));
}
