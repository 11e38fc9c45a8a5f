// Function bodies, and `return`.

import { type Diagnostic, fail } from '../../source/diagnostic.ts';
import { type Span, spanWithin } from '../../source/file.ts';
import { none } from '../../source/lists.ts';
import type * as syntax from '../../syntax/tree.ts';
import { type Context, failSilently, insideBody, type Returns, recover } from '../core/context.ts';
import { isDamaged } from '../core/damage.ts';
import { quoted } from '../core/entities.ts';
import {
  assign,
  block,
  emplace,
  failure,
  read,
  returning,
  retype,
  withoutLiteral,
  zero,
} from '../core/nodes.ts';
import type { CheckedBody, FunctionSymbol } from '../declarations/functions.ts';
import type { Signature } from '../declarations/signatures.ts';
import type { Expr } from '../typed/tree.ts';
import { typeName } from '../typed/type-names.ts';
import { bottomType, type Type, voidType } from '../typed/types.ts';
import { failToConvert, tryConvert, tryConvertStrictly } from '../types/conversions.ts';
import { refuseEscapingReturn, refuseEscapingStore, requireCopyable } from '../types/escapes.ts';
import { retyping } from '../types/help-edits.ts';
import { discard, hasZeroValue, partsOf } from '../types/properties.ts';
import { checkUnwrapped } from './blocks.ts';
import { asMacroError } from './macro-errors.ts';

export function checkBody(
  fn: FunctionSymbol,
  node: syntax.Statement,
  diagnostics: Diagnostic[],
): CheckedBody {
  const signature = fn.signature();
  const declared = signature.result?.get();
  const returns: Returns = { type: declared, inferred: !declared, sawBottom: false };
  const context = insideBody(signature.context, returns, diagnostics);
  const before = context.checker.failures;
  const prologue = signature.self ? prologueOf(context, signature) : none;
  fn.isInferring = !declared;
  let code = checkUnwrapped(context, node);
  fn.isInferring = false;
  // The result of a faulty body is a guess, and using it would only cause more errors.
  // An editor wants the guess: `xs.map(x => x.name).` is damaged as a whole.
  const { checker } = context;
  const isGuess = !declared && (checker.failures > before || isDamaged(checker, node.span));
  if (isGuess && !(checker.observer && returns.type)) failSilently();

  const result = returns.type ?? (returns.sawBottom ? bottomType : voidType);
  const { span } = node;
  if (code.at(-1)?.kind !== 'return') {
    const end = spanWithin(span, Math.max(span.start, span.end - 1), span.end);
    code = code.concat([runOffEnd(context, result, end)]);
  }
  const body = block(prologue.length > 0 ? prologue.concat(code) : code, span);
  const params = signature.params.map((param) => param.variable);
  return { body: { self: signature.self, params, code: body }, result };
}

function prologueOf(context: Context, signature: Signature): readonly Expr[] {
  if (!signature.baseConstructor && !signature.params.some((param) => param.field)) return none;
  return recover(context, () => storeParameters(context, signature)) ?? none;
}

function storeParameters(context: Context, { params, self, baseConstructor }: Signature): Expr[] {
  const code = params.flatMap(({ field, variable }) => {
    if (!field) return [];
    requireCopyable(field.type, field.span, 'a field');
    refuseEscapingStore(field);
    return (context.fn.isConstructor ? emplace : assign)(field, read(variable));
  });
  if (!baseConstructor?.receiver || !self) return code;
  const args = params.filter((param) => param.inherited).map((param) => read(param.variable));
  const value = retype(read(self), baseConstructor.receiver);
  const receiver = { value, virtual: false, inPlace: false };
  const { span } = context.fn;
  return [...code, { kind: 'call', type: voidType, span, fn: baseConstructor, receiver, args }];
}

/** Nothing checks that a function returns, so its end needs a meaning for every result type. */
function runOffEnd(context: Context, result: Type, span: Span): Expr {
  if (result === bottomType) return failure('unreachable', span);
  const value = tryConvert(context, zero(voidType, span), result);
  if (value) return returning(value);
  return mayBeZero(result) ? returning(zero(result, span)) : failure('missingReturn', span);
}

/** A sum that holds no member is safe: whatever takes it apart tests its tag. */
function mayBeZero(type: Type): boolean {
  const parts = partsOf(type);
  return type.kind === 'sum' || (parts.length > 0 ? parts.every(mayBeZero) : hasZeroValue(type));
}

export function checkReturn(context: Context, value: Expr, span: Span): Expr {
  const { returns } = context;
  if (!returns) {
    if (context.unevaluated) return returning(value, span);
    fail(span, 'there is no function to return from here');
  }
  if (returns.isUnknown) return returning(value, span);
  if (value.type === bottomType) {
    returns.sawBottom = true;
    return value;
  }
  // Neat 0.7 lets a lambda with a result serve as a `void` delegate.
  if (
    context.fn.lambda &&
    !returns.inferred &&
    returns.type === voidType &&
    value.type !== voidType
  ) {
    return block([discard(value)], span, returning(zero(voidType, span), span));
  }
  returns.type ??= value.type;
  const result = convertResult(context, value, returns.type, returns.inferred);
  requireCopyable(result.type, span, 'a result');
  refuseEscapingReturn(context, result, span);
  return returning(result, span);
}

function convertResult(context: Context, value: Expr, type: Type, inferred: boolean): Expr {
  if (value.type === type) return value;
  // Neat 0.7 forgets here that a number is a literal, which decides the member of a sum.
  const isNumber = value.kind === 'integer' || value.kind === 'float';
  const plain =
    isNumber && type.kind === 'sum' && tryConvertStrictly(context, withoutLiteral(value), type);
  if (plain) return plain;
  const { name, span, lambda } = context.fn;
  if (
    type === voidType &&
    value.type !== voidType &&
    !inferred &&
    !lambda &&
    !context.fn.isConstructor
  ) {
    const advice = `declare it as \`${typeName(value.type)} ${name}\`, or write just \`return;\``;
    return (
      tryConvert(context, value, type) ??
      fail(value.span, `\`${name}\` is \`void\`, so it cannot return a value`, {
        help: [retyping(advice, span, typeName(value.type))],
      })
    );
  }
  const converted =
    tryConvert(context, value, type) ?? asMacroError(context, value, type, value.span);
  if (converted) return converted;
  const questionMark = context.returns?.questionMark;
  if (questionMark) {
    const what = lambda ? 'the lambda' : `\`${name}\``;
    const cause = `this \`?\` returns from ${what}, and so made its result ${quoted(type)}`;
    const both = `(${typeName(value.type)} | ${typeName(type)})`;
    const help = lambda
      ? 'to pass the error on from the function around it, use a `for` loop or a list comprehension; or handle it here with `.case`'
      : retyping(`declare the result as \`${both}\``, span, both);
    failToConvert(value, type, { span: questionMark, message: cause }, help);
  }
  const message = inferred
    ? `the first \`return\` made the result ${quoted(type)}`
    : `\`${name}\` returns ${quoted(type)}`;
  return failToConvert(value, type, lambda ? undefined : { span, message });
}
