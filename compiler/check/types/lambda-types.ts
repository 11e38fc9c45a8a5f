// What conversions ask of a lambda, whose body is checked anew for each delegate type.

import type { Diagnostic } from '../../source/diagnostic.ts';
import type { Expr } from '../typed/tree.ts';
import type { DelegateType, LambdaType, Type } from '../typed/types.ts';

export interface ConvertibleLambda extends LambdaType {
  /** Absent if the lambda `value` cannot serve as a `type`. */
  toDelegate(value: Expr, type: DelegateType): Expr | undefined;
  /** The errors in its body that kept it from becoming a `type`. */
  errorsAs(type: DelegateType): readonly Diagnostic[] | undefined;
}

export function isConvertibleLambda(type: Type): type is ConvertibleLambda {
  return type.kind === 'lambda' && 'toDelegate' in type;
}

/** As `errorsAs`, for any two types. */
export function lambdaErrors(from: Type, type: Type): readonly Diagnostic[] | undefined {
  if (!isConvertibleLambda(from)) return undefined;
  if (type.kind === 'delegate') return from.errorsAs(type);
  if (type.kind !== 'sum') return undefined;
  return type.members.map((member) => lambdaErrors(from, member)).find(Boolean);
}
