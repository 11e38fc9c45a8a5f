// `alias`. An expression is checked again at each use, in the scope of its declaration, so that
// it becomes part of the function that uses it.

import { CompileError, fail } from '../../source/diagnostic.ts';
import type { Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, inlinedAt, unevaluated } from '../core/context.ts';
import { checkEntity } from '../core/doors.ts';
import { type Entity, isExpr } from '../core/entities.ts';
import { expanding, lazy } from '../core/lazy.ts';
import { movedTo } from '../core/nodes.ts';
import { outcomeOf } from '../core/strictly.ts';
import { noteLiteral, revokeSparing, spareAlias } from '../core/warnings.ts';
import { reaches } from '../names/scopes.ts';
import type { Declaration } from './declarations.ts';
import type { FunctionPlace } from './functions.ts';
import { checkLambda } from './lambdas.ts';

export function declareAlias(
  declared: Context,
  node: syntax.Alias,
  place: FunctionPlace,
): Pick<Declaration, 'resolve' | 'check'> {
  const what = `the alias \`${node.name.text}\``;
  const { target } = node;
  // A C macro is worked out at each use, which is also where its errors belong.
  if (declared.module.generated && target.kind === 'macroExpression') {
    return {
      check: () => {},
      resolve: ({ context, span }) =>
        checkEntity(inlinedAt(context, declared), { ...target, span }),
    };
  }
  const { check, meaning } = meaningOf(declared, node, place, what);
  return {
    check,
    resolve({ context, span }) {
      const known = meaning(span);
      if (target.kind === 'lambda' && place.parent && !reaches(context, place.parent)) {
        fail(span, `${what} belongs to an enclosing function, which cannot be reached from here`);
      }
      if (known.kind === 'integer' && known.value < 0n) noteLiteral(span, known.span);
      if (target.kind === 'lambda' || isFixed(known))
        return isExpr(known) ? movedTo(known, span) : known;
      return expanding(context.checker, span, what, () => {
        const entity = checkEntity(inlinedAt(context, declared), target);
        return isExpr(entity) && entity.kind !== 'hole' ? movedTo(entity, span) : entity;
      });
    },
  };
}

interface Meaning {
  check(): void;
  meaning(use: Span): Entity;
}

function meaningOf(
  declared: Context,
  { name, target }: syntax.Alias,
  place: FunctionPlace,
  what: string,
): Meaning {
  const checkTarget = (context: Context) => checkEntity(unevaluated(context), target);
  const isAtModuleLevel = !place.parent && !declared.scope.parent;
  if (isAtModuleLevel && target.kind !== 'lambda')
    return faultyOnlyIfUsed(declared, name, what, checkTarget);
  const meaning = lazy(declared, name.span, what, () =>
    // One lambda serves all uses. It belongs to the function around the alias, if there is one.
    target.kind === 'lambda'
      ? checkLambda(declared, target, false, place.parent)
      : checkTarget(declared),
  );
  return { check: meaning, meaning };
}

/** Bindings for Neat 0.7 are full of aliases for what a C library may not have. */
function faultyOnlyIfUsed(
  declared: Context,
  name: syntax.Name,
  what: string,
  checkTarget: (context: Context) => Entity,
): Meaning {
  const { checker } = declared;
  let outcome: Entity | CompileError | undefined;
  let isWorking = false;
  const settle = (): Entity | CompileError => {
    if (outcome) return outcome;
    if (isWorking) {
      fail(name.span, `${what} depends on itself`, {
        help: [
          `a type that holds itself must be a struct or class, as in \`struct Tree { (int | Tree[]) value; }\``,
        ],
      });
    }
    isWorking = true;
    outcome = outcomeOf(declared, (context) =>
      expanding(checker, name.span, what, () => checkTarget(context)),
    );
    return outcome;
  };
  return {
    check() {
      const found = settle();
      if (found instanceof CompileError) spareAlias(declared, found);
    },
    meaning(use) {
      const found = settle();
      if (!(found instanceof CompileError)) return found;
      revokeSparing(checker);
      const note = { span: use, message: `${what} is used here` };
      throw new CompileError(
        found.diagnostics.map((each) =>
          each.related.length > 0 ? each : { ...each, related: [note] },
        ),
      );
    },
  };
}

function isFixed(entity: Entity): boolean {
  switch (entity.kind) {
    case 'type':
    case 'integer':
    case 'float':
    case 'string':
    case 'zero':
      return true;
    case 'overloads':
      return !entity.receiver && entity.candidates.every((candidate) => !candidate.parent);
    default:
      return false;
  }
}
