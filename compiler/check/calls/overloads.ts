// Matches arguments with parameters, and picks one function of several.

import type { Help } from '../../source/diagnostic.ts';
import { fail, type Related } from '../../source/diagnostic.ts';
import { fix, insertBefore, replace } from '../../source/edits.ts';
import { type Span, spanText } from '../../source/file.ts';
import { extended, none } from '../../source/lists.ts';
import { addImport } from '../../syntax/recovery/import-edits.ts';
import type { Context } from '../core/context.ts';
import {
  type Argument,
  type Candidate,
  counted,
  type Overloads,
  quotedApart,
} from '../core/entities.ts';
import { type DefaultValue, defaultArgument } from '../declarations/defaults.ts';
import type { FunctionSymbol } from '../declarations/functions.ts';
import { signatureText } from '../declarations/signatures.ts';
import type { Expr } from '../typed/tree.ts';
import { typeName } from '../typed/type-names.ts';
import {
  doubleType,
  floatType,
  intType,
  stringType,
  type Type,
  voidPointerType,
} from '../typed/types.ts';
import {
  failToConvert,
  numeric,
  tryConvert,
  tryConvertForC,
  tryConvertStrictly,
} from '../types/conversions.ts';
import { formatted } from '../types/help-edits.ts';
import { lambdaErrors } from '../types/lambda-types.ts';
import { inferTypeArguments } from './inference.ts';

export interface Formal {
  readonly name: string;
  readonly type: Type;
  readonly defaultValue?: DefaultValue | undefined;
}

export interface Mismatch {
  /** Most mismatches are never shown, since another candidate fits. */
  readonly reason: () => string;
  readonly help?: Help | undefined;
  /** The argument at fault, and the type it would need if that is the fault. */
  readonly value?: Expr;
  readonly wanted?: Formal;
}

export interface Call {
  readonly fn: FunctionSymbol;
  readonly args: readonly Expr[];
}

interface Match extends Call {
  readonly exact: boolean;
}

/** The converted arguments, without defaults. */
export function matchArguments(
  context: Context,
  params: readonly Formal[],
  variadic: boolean,
  args: readonly Argument[],
  conversion: typeof tryConvert,
): Expr[] | Mismatch {
  let required = params.length;
  while (required > 0 && params[required - 1].defaultValue) required--;
  if (args.length < required || (args.length > params.length && !variadic)) {
    return wrongCount(params, required, variadic, args.length);
  }
  let values: Expr[] | undefined;
  for (let index = 0; index < args.length; index++) {
    const { name, value } = args[index];
    const param = index < params.length ? params[index] : undefined;
    if (name !== undefined && name !== param?.name) return wrongName(index, name, value, param);
    if (param) {
      const converted = conversion(context, value, param.type);
      if (!converted) return wrongType(index, value, param);
      values = extended(values, converted);
    } else {
      values = extended(values, promote(value));
    }
  }
  return values ?? [];
}

function wrongCount(
  params: readonly Formal[],
  required: number,
  variadic: boolean,
  given: number,
): Mismatch {
  const reason = (): string => {
    const hasOptional = params.some((param) => param.defaultValue);
    const takes =
      given < required
        ? `${hasOptional || variadic ? 'at least ' : ''}${counted(required, 'argument')}`
        : `${hasOptional ? 'at most ' : ''}${counted(params.length, 'argument')}`;
    return `it takes ${takes}, but got ${given}`;
  };
  const missing = params[given]?.name;
  return { reason, help: missing ? `give a value for \`${missing}\`` : undefined };
}

function wrongName(index: number, name: string, value: Expr, param: Formal | undefined): Mismatch {
  const actual = param?.name
    ? `is \`${param.name}\`, not \`${name}\``
    : `has no name, so it cannot be \`${name}\``;
  return {
    reason: () => `parameter ${index + 1} ${actual}`,
    value,
    help: 'a name only confirms the position: give the arguments in the order of the parameters',
  };
}

function wrongType(index: number, value: Expr, wanted: Formal): Mismatch {
  const reason = () =>
    `argument ${index + 1} is ${quotedApart(value.type, wanted.type).join(', not ')}`;
  return { reason, value, wanted };
}

/** C's promotions for an argument after `...`. */
function promote(value: Expr): Expr {
  const { type, span } = value;
  if (type === floatType) return numeric(value, doubleType);
  if (type.kind === 'null') return { kind: 'zero', type: voidPointerType, span };
  return type.kind === 'integer' && type.bits < 32 ? numeric(value, intType) : value;
}

export function withDefaults(
  context: Context,
  params: readonly Formal[],
  values: readonly Expr[],
  callerSpan: Span,
): readonly Expr[] {
  if (values.length >= params.length) return values;
  const defaults = params
    .slice(values.length)
    .flatMap(({ defaultValue, type }) =>
      defaultValue ? defaultArgument(context, defaultValue, type, callerSpan) : [],
    );
  return [...values, ...defaults];
}

function matchCandidate(
  context: Context,
  set: Overloads,
  candidate: Candidate,
  args: readonly Argument[],
  span: Span,
  lenient: boolean,
): Match | Mismatch {
  let fn = candidate;
  while (fn.kind === 'template') {
    const types = inferTypeArguments(context, fn, set.typeArguments ?? none, args);
    if (typeof types === 'string') return { reason: () => types };
    const instance: Candidate | undefined = fn.instantiate(context, types, span).candidate;
    if (!instance) return { reason: () => 'it is no function' };
    fn = instance;
  }
  const leniently = fn.external?.cSigns ? tryConvertForC : tryConvert;
  const conversion = lenient ? leniently : tryConvertStrictly;
  const values = matchArguments(
    context,
    fn.params,
    fn.external?.variadic ?? false,
    args,
    conversion,
  );
  if (!Array.isArray(values)) return values;
  let unchanged = 0;
  while (unchanged < args.length && args[unchanged].value === values[unchanged]) unchanged++;
  return { fn, args: values, exact: fn !== candidate || unchanged === args.length };
}

/** `callerSpan` is what `__CALLER__` gives. */
export function resolveOverloads(
  context: Context,
  set: Overloads,
  args: readonly Argument[],
  span: Span,
  callerSpan: Span,
): Call {
  const chosen = choose(context, set, args, span);
  if (!Array.isArray(chosen)) {
    context.checker.observer?.chosen(span, chosen.fn);
    return {
      fn: chosen.fn,
      args: withDefaults(context, chosen.fn.params, chosen.args, callerSpan),
    };
  }
  const wider = set.otherwise?.();
  const further = wider && choose(context, wider, args, span);
  if (!further || Array.isArray(further)) failForMismatches(set, chosen, args, span);
  context.checker.observer?.chosen(span, further.fn);
  return {
    fn: further.fn,
    args: withDefaults(context, further.fn.params, further.args, callerSpan),
  };
}

function choose(
  context: Context,
  set: Overloads,
  args: readonly Argument[],
  span: Span,
): Match | Mismatch[] {
  if (set.candidates.length !== 1) return chooseAmongSeveral(context, set, args, span);
  const result = matchCandidate(context, set, set.candidates[0], args, span, true);
  return 'fn' in result ? result : [result];
}

function chooseAmongSeveral(
  context: Context,
  set: Overloads,
  args: readonly Argument[],
  span: Span,
): Match | Mismatch[] {
  let mismatches: Mismatch[] = [];
  for (const lenient of [false, true]) {
    const results = set.candidates.map((candidate) =>
      matchCandidate(context, set, candidate, args, span, lenient),
    );
    const fitting = results.filter((result) => 'fn' in result);
    const exact = fitting.filter((match) => match.exact);
    const best = exact.length > 0 ? exact : fitting;
    if (best.length > 1) {
      fail(span, `this call of \`${set.name}\` is ambiguous`, {
        related: best.map(({ fn }) => ({
          span: fn.span,
          message: `\`${signatureText(fn)}\` fits`,
        })),
        help: [
          'no conversion is preferred to another, so `cast` the arguments to the types of one',
        ],
      });
    }
    if (best[0]) return best[0];
    mismatches = results.filter((result) => 'reason' in result);
  }
  return mismatches;
}

function failForMismatches(
  set: Overloads,
  mismatches: readonly Mismatch[],
  args: readonly Argument[],
  span: Span,
): never {
  const describe = (candidate: Candidate): string =>
    candidate.kind === 'function'
      ? `\`${signatureText(candidate)}\``
      : `the template \`${candidate.name}\``;
  const [only] = set.candidates;
  const [first] = mismatches;
  if (only && first && mismatches.length === 1) {
    failForMismatch(
      `\`${set.name}\``,
      { ...first, help: habitHelp(set, args, span) ?? first.help },
      span,
      {
        span: only.span,
        message: `${describe(only)} is declared here`,
      },
    );
  }
  const inLambda = mismatches.find(
    ({ value, wanted }) => value && wanted && lambdaErrors(value.type, wanted.type),
  );
  if (inLambda?.value && inLambda.wanted) failToConvert(inLambda.value, inLambda.wanted.type);
  const related = set.candidates.map((candidate, index) => ({
    span: candidate.span,
    message: `${describe(candidate)}: ${mismatches[index]?.reason()}`,
  }));
  const given = args.map(({ value }) => typeName(value.type)).join(', ');
  fail(span, `no overload of \`${set.name}\` takes \`(${given})\``, { related });
}

/** `sort` and `join` of the older modules take only arrays, and `sort` needs an order. */
function rangeHelp(
  { name, candidates }: Overloads,
  [first]: readonly Argument[],
  span: Span,
): Help | undefined {
  const isOlder = /std.(algorithm|string)\.nt$/.test(candidates[0].span.file.path);
  if (!isOlder || (name !== 'sort' && name !== 'join') || !first) return undefined;
  const { type } = first.value;
  if (
    type.kind !== 'struct' &&
    (type.kind !== 'array' || (name === 'join' && type.element === stringType))
  )
    return undefined;
  const gain = name === 'sort' ? 'needs no comparison' : 'shows elements of any type';
  const help = `add \`import std.collections;\`, whose \`${name}\` takes any range, and ${gain}`;
  return addImport(help, span.file, 'import std.collections;');
}

function habitHelp(set: Overloads, args: readonly Argument[], span: Span): Help | undefined {
  const { name } = set;
  if (name === 'print' && args.length > 1) {
    const help = 'put the values in one string: `print("$a $b")`';
    const text = formatted(
      args.map(({ value }) => value.span),
      ' ',
    );
    return spanText(span).startsWith('print(') ? fix(help, replace(span, `print(${text})`)) : help;
  }
  const isBare = args.length === 0 && spanText(span) === name;
  if (!isBare) return rangeHelp(set, args, span);
  const help = `its name alone is a call; to pass the function itself, write \`&${name}\``;
  return fix(help, insertBefore(span, '&'));
}

export function failForMismatch(
  callee: string,
  { reason, help, value, wanted }: Mismatch,
  span: Span,
  declaration?: Related,
): never {
  if (value && wanted) failToConvert(value, wanted.type, declaration, help);
  fail(value?.span ?? span, `cannot call ${callee}: ${reason()}`, {
    related: declaration ? [declaration] : [],
    help: help ? [help] : [],
  });
}
