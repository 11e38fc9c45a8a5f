// Places in a type that take one of few names: after `override`, and in a parameter `this.x`.

import { attempt } from '../../check/core/context.ts';
import type { ClassSymbol } from '../../check/declarations/classes.ts';
import type { FunctionSymbol } from '../../check/declarations/functions.ts';
import { isWithin, type Span } from '../../source/file.ts';
import type * as syntax from '../../syntax/tree.ts';
import { callableText, documentationOf } from '../descriptions.ts';
import { outline } from '../outline.ts';
import type { OutlineEntry } from '../results.ts';
import { functionCallable } from '../survey/callables.ts';
import type { Survey } from '../survey/survey.ts';
import { type Items, Rank } from './items.ts';

function typeAround(entries: readonly OutlineEntry[], place: Span): OutlineEntry | undefined {
  const outer = entries.find(
    ({ kind, span }) => (kind === 'class' || kind === 'struct') && isWithin(place, span),
  );
  return outer && (typeAround(outer.children, place) ?? outer);
}

function treeAt({ recorder }: Survey, { file }: Span): syntax.Module | undefined {
  return recorder.checker?.modulesByFile.get(file)?.tree;
}

/** The fields that `this(this.` can store into. */
export function addStoredFields(survey: Survey, items: Items, place: Span): void {
  const tree = treeAt(survey, place);
  const type = tree && typeAround(outline(tree), place);
  for (const { kind, name: label, detail } of type?.children ?? [])
    if (kind === 'field' && items.wants(label))
      items.add({ label, kind, detail, rank: Rank.member });
}

function haveSameParameters(a: FunctionSymbol, b: FunctionSymbol): boolean {
  const isAlike = () =>
    a.params.length === b.params.length &&
    a.params.every(({ type }, index) => type === b.params[index].type);
  return a.name === b.name && attempt(isAlike) === true;
}

/** The nearest declaration of each inherited method, except for those that `symbol` has. */
function overridable(symbol: ClassSymbol, place: Span): FunctionSymbol[] {
  const taken = symbol.methods.filter(({ span }) => span.start !== place.start);
  const found: FunctionSymbol[] = [];
  for (const method of symbol.lineage().flatMap((each) => (each === symbol ? [] : each.methods))) {
    if (taken.some((other) => haveSameParameters(method, other))) continue;
    taken.push(method);
    if (method.isPublic) found.push(method);
  }
  return found;
}

/** Each inserts a whole heading, without the result type if that `isTyped` already. */
export function addOverrides(survey: Survey, items: Items, place: Span, isTyped: boolean): void {
  const { recorder, findings } = survey;
  const hasParameters = /^\w*\(/.test(place.file.text.slice(place.end, place.end + 80));
  const symbol = findings.classes.findLast(({ node }) => isWithin(place, node.span));
  const methods = (symbol && attempt(() => overridable(symbol, place))) ?? [];
  for (const method of methods.filter(({ name }) => items.wants(name))) {
    const declared = recorder.declarations.of(method);
    const callable = declared && functionCallable(declared, true);
    if (!callable) continue;
    const label = method.name;
    const result = callable.head.slice(0, callable.head.lastIndexOf(' '));
    const head = isTyped ? label : `${result} ${label}`;
    items.add({
      label,
      kind: 'method',
      detail: callableText(callable),
      doc: documentationOf(declared),
      insert: hasParameters ? head : callableText({ ...callable, head }),
      rank: Rank.argument,
    });
  }
}
