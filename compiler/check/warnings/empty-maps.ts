// `lost-change` for maps. The first store creates a map's table, so a function that gets a copy of
// a map that has never had an entry, or of a struct with such a map, fills a table of its own.

import { warningAt } from '../../source/diagnostic.ts';
import { declaredHere } from '../core/entities.ts';
import type { Fn, Local } from '../typed/declarations.ts';
import type { Expr, ExprOf } from '../typed/tree.ts';
import { typeName } from '../typed/type-names.ts';
import { markingMutable, mutableDeclaration } from '../types/help-edits.ts';
import { findWithin } from '../types/properties.ts';
import type { Suspicion } from './findings.ts';
import type { Knowledge } from './knowledge.ts';
import type { Holder, Path } from './summary.ts';
import type { Usage } from './usage.ts';

/** Structs nest no deeper in practice, and a recursive method must end somewhere. */
const deepest = 6;

/** The maps in `holder` that `fn` stores entries in. */
function filledBy(fn: Fn, holder: Holder, knowledge: Knowledge, depth = 0): Path[] {
  const all = knowledge.summaryOf(fn)?.fills ?? [];
  const fills = all.filter((fill) => fill.holder === holder);
  // A method that assigns to its struct may put another map there.
  if (depth > deepest || fills.some(({ method }) => method && knowledge.changesSelf(method))) {
    return [];
  }
  return fills.flatMap(({ path, method }) => {
    const rests = method ? filledBy(method, 'this', knowledge, depth + 1) : [[]];
    return rests.map((rest) => [...path, ...rest]);
  });
}

function isZeroAt(value: Expr | undefined, path: Path): boolean {
  if (value?.kind !== 'aggregate' || path.length === 0) return value?.kind === 'zero';
  return isZeroAt(value.items[path[0]], path.slice(1));
}

function spell(local: Local, path: Path): string {
  let { name: text, type } = local;
  for (const index of path) {
    if (type.kind !== 'struct' && type.kind !== 'tuple') break;
    const field = type.fields[index];
    text += field.name ? `.${field.name}` : `[${index}]`;
    type = field.type;
  }
  return text;
}

/** The variable of `usage` is copied into `holder` by the call. `seenFrom` is as for a `Change`. */
export function fillOfEmptyMap(
  { fn, span, type }: ExprOf<'call'>,
  holder: Holder,
  usage: Usage,
  seenFrom: number,
): Suspicion {
  const { local, initial } = usage;
  return (knowledge) => {
    if (usage.lastRead < seenFrom) return undefined;
    const mayBeFilled = knowledge
      .capturesOf(local)
      .some((capture) => capture.use !== 'read' && capture.span.start < span.start);
    if (mayBeFilled || (holder === 'this' && knowledge.changesSelf(fn))) return undefined;
    const path = filledBy(fn, holder, knowledge).find((each) => isZeroAt(initial, each));
    if (!path || findWithin(type, (part) => part === local.type || part.kind === 'map', true)) {
      return undefined;
    }
    const cause = `\`${spell(local, path)}\` has never had an entry, so \`${fn.name}\` fills a map of its own`;
    const help =
      holder === 'this'
        ? markingMutable(mutableDeclaration(local), local)
        : `take a pointer, \`${typeName(local.type)}*\`, or return the map`;
    return warningAt('lost-change', span, `this change is lost: ${cause}`, {
      related: declaredHere(local),
      help: [help],
    });
  };
}
