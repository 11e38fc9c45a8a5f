// Which method implements which, and the rules of `override` and `abstract`.

import { errorAt } from '../../source/diagnostic.ts';
import { appendLines, type Fix, fix, rewriting } from '../../source/edits.ts';
import { extended } from '../../source/lists.ts';
import { closerAfter } from '../../syntax/recovery/places.ts';
import { type Context, report, reportingAlways } from '../core/context.ts';
import { isLost } from '../core/damage.ts';
import { warn } from '../core/warnings.ts';
import type { Type } from '../typed/types.ts';
import { marking } from '../types/help-edits.ts';
import { descendsFrom } from '../types/properties.ts';
import { isAddedMethod } from './added-methods.ts';
import type { ClassSymbol } from './classes.ts';
import type { FunctionSymbol } from './functions.ts';
import { signatureText } from './signatures.ts';

type Implementations = Map<FunctionSymbol, FunctionSymbol>;

export function resolveImplementations(outer: Context, symbol: ClassSymbol): Implementations {
  const context = reportingAlways(outer);
  const table: Implementations = new Map(symbol.base?.implementations);
  const byName = new Map<string, FunctionSymbol[]>();
  const enter = (method: FunctionSymbol): void => {
    byName.set(method.name, extended(byName.get(method.name), method));
  };
  for (const method of table.keys()) enter(method);
  for (const method of symbol.interfaces.flatMap((parent) => [...parent.implementations.keys()])) {
    if (table.has(method)) continue;
    // A method of the base class can satisfy an interface that this class adds.
    const inherited = byName.get(method.name)?.map((other) => table.get(other));
    table.set(
      method,
      inherited?.find((fn) => fn && !isAbstract(fn) && overrides(fn, method)) ?? method,
    );
    enter(method);
  }
  for (const method of symbol.methods) {
    const sameName = byName.get(method.name) ?? [];
    const matching = sameName.filter((inherited) => overrides(method, inherited));
    const replaced = replacedAmong(context, table, method, matching);
    if (!symbol.isInterface) checkOverrideMark(context, method, sameName, replaced);
    for (const inherited of replaced) table.set(inherited, method);
    table.set(method, method);
  }
  if (!symbol.isAbstract) refuseAbstractMethods(context, symbol, table);
  return table;
}

/** Leaves out an added method, if `method` is its namesake or overrides one. */
function replacedAmong(
  context: Context,
  table: Implementations,
  method: FunctionSymbol,
  matching: readonly FunctionSymbol[],
): readonly FunctionSymbol[] {
  const added = matching.find(isAddedMethod);
  if (!added) return matching;
  const apart = matching.filter((other) => table.get(other) !== table.get(added));
  if (apart.length > 0) return apart;
  if (method.modifier === 'override') return matching;
  if (!matching.every(isAddedMethod)) return matching;
  const problem = `\`${method.name}\` hides an inherited method, and does not override it`;
  warn(context, 'missing-override', method.span, problem, {
    related: [{ span: added.span, message: `it inherits \`${signatureText(added)}\`` }],
    help: [
      marking(
        'write `override` before it to have the library call it, or give it another name',
        method.span,
        'override',
      ),
    ],
  });
  return [];
}

function isAbstract({ modifier, receiver }: FunctionSymbol): boolean {
  return modifier === 'abstract' || (receiver?.kind === 'object' && receiver.decl.isInterface);
}

function checkOverrideMark(
  context: Context,
  method: FunctionSymbol,
  sameName: readonly FunctionSymbol[],
  replaced: readonly FunctionSymbol[],
): void {
  const marked = method.modifier === 'override';
  if (marked === replaced.length > 0 || isLost(context.checker, method.name)) return;
  const related = (marked ? sameName : replaced).map((inherited) => ({
    span: inherited.span,
    message: `it inherits \`${signatureText(inherited)}\``,
  }));
  const problem = marked
    ? `\`${method.name}\` is marked \`override\`, but matches no inherited method`
    : `\`${method.name}\` overrides an inherited method, but is not marked \`override\``;
  const help = marked ? [] : [marking('write `override` before it', method.span, 'override')];
  report(context, [errorAt(method.span, problem, { related, help })]);
}

function refuseAbstractMethods(
  context: Context,
  symbol: ClassSymbol,
  table: Implementations,
): void {
  const unimplemented = [...table.values()].filter(isAbstract);
  // A field without a name stands for a member that could not be read.
  if (unimplemented.length === 0 || symbol.members().fieldsByName.has('')) return;
  // A faulty attempt to override has its own error.
  const attempted = symbol.methods
    .filter((fn) => fn.modifier === 'override')
    .map(({ name }) => name);
  const isReported = (fn: FunctionSymbol): boolean =>
    attempted.includes(fn.name) &&
    ![...table].some(([key, value]) => key !== value && value.name === fn.name);
  const missing = [...new Set(unimplemented)].filter(
    (fn) => !isReported(fn) && !isLost(context.checker, fn.name),
  );
  if (missing.length === 0) return;
  const names = missing.map(({ name }) => `\`${name}\``).join(', ');
  const related = missing.map((fn) => ({ span: fn.span, message: `\`${signatureText(fn)}\`` }));
  const help = ['add it with `override`, or declare the class `abstract`'];
  const problem = `class \`${symbol.name}\` does not implement ${names}`;
  report(context, [
    errorAt(symbol.span, problem, { related, help, fixes: completions(symbol, missing) }),
  ]);
}

function completions({ span }: ClassSymbol, missing: readonly FunctionSymbol[]): Fix[] {
  const closer = closerAfter(span);
  const stubs = missing.map((fn) => `override ${signatureText(fn)} { unreachable; }`);
  const declared = rewriting(
    'declare the class `abstract`',
    span,
    /class (\w+)/,
    'abstract class $1',
  );
  const isOwnFault = missing.some(
    ({ receiver }) => receiver?.kind === 'object' && receiver.decl.span === span,
  );
  return [
    ...(closer && !isOwnFault ? [fix('add the missing methods', appendLines(closer, stubs))] : []),
    ...(typeof declared === 'string' ? [] : [declared]),
  ];
}

export function overrides(method: FunctionSymbol, inherited: FunctionSymbol): boolean {
  return (
    method.params.length === inherited.params.length &&
    inherited.params.every((param, index) => {
      const own = method.params[index];
      return own?.mutable === param.mutable && isSubtype(param.type, own.type);
    }) &&
    isSubtype(method.result, inherited.result)
  );
}

/** Only where the bits of a value are valid as the other type, so that no thunk is needed. */
function isSubtype(type: Type, wider: Type): boolean {
  if (type === wider) return true;
  if (type.kind === 'object' && wider.kind === 'object') {
    if (type.decl === wider.decl) return wider.nullable;
    return !wider.decl.isInterface && descendsFrom(type.decl, wider.decl);
  }
  if (type.kind !== 'sum' || wider.kind !== 'sum') return false;
  return (
    type.members.length === wider.members.length &&
    wider.members.every((member, index) => isSubtype(type.members[index] ?? member, member))
  );
}
