// `lost-change`: a change that is made to a copy, where the original was meant.

import { type Diagnostic, type Help, warningAt } from '../../source/diagnostic.ts';
import { rewriting } from '../../source/edits.ts';
import type { Span } from '../../source/file.ts';
import { isWithin } from '../../source/file.ts';
import { declaredHere, quoted } from '../core/entities.ts';
import type { Fn, Local } from '../typed/declarations.ts';
import type { Expr, ExprOf } from '../typed/tree.ts';
import { typeName } from '../typed/type-names.ts';
import { markingMutable, mutableDeclaration } from '../types/help-edits.ts';
import { outermost, writableElements } from '../types/places.ts';
import { findWithin, hasVisibleCopies } from '../types/properties.ts';
import { type Suspicion, spelling } from './findings.ts';
import type { Knowledge } from './knowledge.ts';
import { isDeclared, isParameter, isStoredValue, type Usage } from './usage.ts';
import { countWord } from './words.ts';

const storeBack = 'change a `mut` variable that holds the copy, and then store that back';

function parameterHelp({ name, type }: Local): string {
  return `take a pointer, \`${typeName(type)}* ${name}\`, or return the changed value`;
}

interface Copy {
  /** Completes "changes ...". */
  readonly what: string;
  readonly help: Help;
  /** No original exists, so the change is missed only if the method is there for nothing else. */
  readonly isNew: boolean;
}

function describeVariable(local: Local, usage: Usage | undefined): Copy {
  const { name, type } = local;
  if (name === '') return { what: 'a copy', help: storeBack, isNew: true };
  if (isParameter(local)) {
    return {
      what: `a copy of the parameter \`${name}\``,
      help: parameterHelp(local),
      isNew: false,
    };
  }
  const initial = usage?.initial;
  if (usage && !isDeclared(local)) {
    // A loop over a map takes its variables from the fields of an entry.
    const isElement = initial !== undefined && initial.kind !== 'field';
    const help = isElement ? `call it on \`items[i]\` of a \`${typeName(type)} mut[]\`` : storeBack;
    const what = `\`${name}\`, which is the ${initial ? 'loop' : 'arm'}'s own copy`;
    return { what, help, isNew: false };
  }
  const isCopy = initial !== undefined && isStoredValue(initial);
  const help = isCopy
    ? `call it on ${spelling(initial.span, 'the original')} itself, or ${storeBack}`
    : markingMutable(mutableDeclaration(local), local);
  return { what: `a copy, since \`${name}\` is not \`mut\``, help, isNew: !isCopy };
}

function describeCopy(root: Expr, usage: Usage | undefined): Copy {
  if (root.kind === 'local') return describeVariable(root.local, usage);
  if (root.kind === 'index' && root.base.type.kind === 'array') {
    const what = `a copy, since the elements of ${quoted(root.base.type)} are read-only`;
    return { what, help: writableElements(root), isNew: false };
  }
  if (root.kind === 'mapIndex' || (root.kind === 'mapOperation' && isStoredValue(root))) {
    const help = `assign to a field, as in \`map[key].x = 1\`, or ${storeBack}`;
    return { what: "a copy of the map's entry", help, isNew: false };
  }
  return { what: 'a temporary copy', help: storeBack, isNew: true };
}

/** `with` calls its hooks itself, and a range may skip ahead when it is asked for its state. */
function isCalledByLanguage({ name }: Fn): boolean {
  return name === 'onEnter' || name === 'onExit' || name === 'front' || name === 'empty';
}

/**
 * A method of a struct that is called on something without an address. A read of the variable from
 * `seenFrom` on would look for the change.
 */
export function callOnCopy(
  { fn, span }: ExprOf<'call' | 'delegate'>,
  receiver: Expr,
  isDropped: boolean,
  usage: Usage | undefined,
  seenFrom: number,
): Suspicion | undefined {
  if (isCalledByLanguage(fn)) return undefined;
  const root = outermost(receiver);
  return (knowledge) => {
    // `Range next() { index++; return this; }` hands its change on.
    const givesCopy = findWithin(fn.result, (part) => part === fn.receiver, false) !== undefined;
    if ((givesCopy && !isDropped) || !knowledge.changesSelf(fn)) return undefined;
    const { what, help, isNew } = describeCopy(root, usage);
    const isMissed = !isNew || (usage !== undefined && usage.lastRead >= seenFrom);
    if (!isMissed && !(isDropped && knowledge.onlyComputes(fn))) return undefined;
    const related = root.kind === 'local' && root.local.name !== '' ? declaredHere(root.local) : [];
    const message = `this change is lost: \`${fn.name}\` changes ${what}`;
    return warningAt('lost-change', span, message, { related, help: [help] });
  };
}

/** Such a function can only be there for its parameters, as `swap(mut int a, mut int b)` is. */
function doesNothing(fn: Fn, knowledge: Knowledge): boolean {
  if (fn.result.kind !== 'void' || fn.isConstructor) return false;
  return !knowledge.changesSelf(fn) && knowledge.onlyComputes(fn);
}

/** A `mut` parameter, or a `mut` copy of something, that is changed and then never read. */
export function changeOfCopy(usage: Usage): Suspicion | undefined {
  const { local, initial, lastChange: change, lastRead, scopeEnd } = usage;
  if (!change || lastRead >= change.seenFrom || local.name.startsWith('_')) return undefined;
  if (initial ? !isStoredValue(initial) : !isParameter(local)) return undefined;
  // A cursor such as `offset += 4;` is often moved on after its last use.
  const { kind } = local.type;
  const isRecord = kind === 'struct' || kind === 'tuple' || kind === 'vector';
  const isTelling = change.replaces ? !initial && lastRead < 0 : isRecord || kind === 'array';
  const mayBeCursor = !isTelling && (lastRead >= 0 || change.replaces);
  if (mayBeCursor && initial) return undefined;
  const original = initial && spelling(initial.span, 'the original');
  return (knowledge) => {
    const { name } = local;
    const { span, method } = change;
    if (mayBeCursor && !doesNothing(local.owner, knowledge)) return undefined;
    if (knowledge.capturesOf(local).length > 0 || hasVisibleCopies(local.type)) return undefined;
    if (method && !(knowledge.changesSelf(method) && knowledge.onlyComputes(method))) {
      return undefined;
    }
    if (countWord(span.file, name, span.end, scopeEnd) > 0) return undefined;
    const copy = original ? `a copy of ${original}` : "a copy of the caller's argument";
    const help = original
      ? `change ${original} itself, or store \`${name}\` back`
      : parameterHelp(local);
    const message = `this change is lost: \`${name}\` is ${copy}, and is not read again`;
    return warningAt('lost-change', span, message, { related: declaredHere(local), help: [help] });
  };
}

/** `code`, and the nested functions and lambdas that it runs. */
function runBy(code: readonly Fn[], knowledge: Knowledge): Set<Fn> {
  const all = new Set(code);
  for (const fn of all) {
    for (const callee of knowledge.summaryOf(fn)?.callees ?? []) if (callee.parent) all.add(callee);
  }
  return all;
}

/** A heap closure that changes its copy of a variable. `seenFrom` is as for a `Change`. */
export function changeInClosure(
  closure: ExprOf<'lambda' | 'closure'>,
  usage: Usage,
  seenFrom: number,
): Suspicion {
  const { local } = usage;
  const hasNoTable = local.type.kind === 'map' && usage.mayLackTable();
  return (knowledge) => {
    const captures = knowledge.capturesOf(local);
    if (captures.length === 0) return undefined;
    const { type } = closure;
    const instances = type.kind === 'lambda' ? type.instances : [];
    const inside = runBy(closure.kind === 'closure' ? [closure.fn] : instances, knowledge);
    const changes = captures.filter((capture) => knowledge.isChange(capture));
    const entries = captures.filter(({ use }) => use === 'entry');
    const isApart = hasNoTable && [...changes, ...entries].every(({ by }) => inside.has(by));
    const change = changes.find(({ by }) => inside.has(by)) ?? (isApart ? entries[0] : undefined);
    if (!change) return undefined;
    // Another closure that changes the variable too is a counter of its own.
    const isReadByOther = captures.some(
      ({ by, span }) =>
        span.start >= seenFrom && !inside.has(by) && !changes.some((other) => other.by === by),
    );
    if (usage.lastRead < seenFrom && !isReadByOther) return undefined;
    return closureWarning(local, change.span, closure.span);
  };
}

function closureWarning({ name }: Local, span: Span, closure: Span): Diagnostic {
  const message = `this change is lost: the closure has its own copy of \`${name}\`, and the original is read later`;
  const related = isWithin(span, closure)
    ? []
    : [{ span: closure, message: 'the copy is made here' }];
  const help = `leave out \`new\` if the closure need not outlive \`${name}\`, or keep the value in an object`;
  return warningAt('lost-change', span, message, {
    related,
    help: [rewriting(help, closure, /\bnew /, '')],
  });
}
