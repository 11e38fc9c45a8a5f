// `unused-result`: a statement that computes a value and does nothing else.

import { type Diagnostic, type Help, warningAt } from '../../source/diagnostic.ts';
import { type Fix, fix, insertAfter, insertBefore, surround } from '../../source/edits.ts';
import { spanText } from '../../source/file.ts';
import { withImport } from '../../syntax/recovery/import-edits.ts';
import type { Expr, ExprOf, MapOperation } from '../typed/tree.ts';
import { markingMutable, replacingOperator } from '../types/help-edits.ts';
import { isAddressable, isSimplePlace } from '../types/places.ts';
import { type Suspicion, spelling } from './findings.ts';
import { mayRunDestructor } from './unused-variables.ts';

const mapQuestions = new Set<MapOperation>(['has', 'get', 'keys', 'values', 'count', 'resize']);

export function changesMap({ operation }: ExprOf<'mapOperation'>): boolean {
  return operation === 'require' || operation === 'remove' || operation === 'clear';
}

/** `xs.sort(...);` most likely means `xs = xs.sort(...);`. */
function helpFor({ type, span }: Expr, subject: Expr | undefined): Help {
  while (subject?.kind === 'retype') subject = subject.operand;
  if (!subject || !isSimplePlace(subject)) return 'use the result, or remove the statement';
  const name = spanText(subject.span);
  if (subject.type !== type) return `\`${name}\` stays as it is; keep the result in a variable`;
  const help = `\`${name}\` stays as it is; to change it, write \`${name} = ...\``;
  const isStatement = /(^|[;{})\n]|\belse)\s*$/.test(
    span.file.text.slice(Math.max(0, span.start - 80), span.start),
  );
  const assignment = insertBefore(span, `${name} = `);
  if (isAddressable(subject)) return isStatement ? fix(help, assignment) : help;
  const both = `${help} and declare it \`mut\``;
  const marked =
    isStatement && subject.kind === 'local' ? markingMutable(both, subject.local) : both;
  return typeof marked === 'string' ? both : fix(both, ...marked.edits, assignment);
}

function warning(value: Expr, what: string, subject?: Expr): Diagnostic {
  const message = `the result of ${what} is thrown away, and it does nothing else`;
  return warningAt('unused-result', value.span, message, { help: [helpFor(value, subject)] });
}

function unusedCall(call: ExprOf<'call' | 'construct'>): Suspicion | undefined {
  const { fn, type, args } = call;
  const receiver = call.kind === 'call' ? call.receiver : undefined;
  // `with` calls these two.
  if (fn.name === 'onEnter' || fn.name === 'onExit') return undefined;
  const isVirtual = isDispatched(receiver);
  // A class may call a method of its own for the sake of subclasses that are yet to be written.
  const object = receiver?.value.kind === 'retype' ? receiver.value.operand : receiver?.value;
  if (isVirtual && object?.kind === 'local' && object.local.name === 'this') return undefined;
  return (knowledge) => {
    if (receiver?.value.type.kind === 'struct' && knowledge.changesSelf(fn)) return undefined;
    const isIdle = isVirtual ? knowledge.allOnlyCompute([], [fn]) : knowledge.onlyComputes(fn);
    if (!isIdle || mayRunDestructor(type)) return undefined;
    if (call.kind === 'construct') return warning(call, 'this constructor');
    if (fn.lambda) return warning(call, 'this lambda');
    return warning(call, `\`${fn.name}\``, receiver?.value ?? args[0]);
  };
}

export function isDispatched(receiver: ExprOf<'call'>['receiver']): boolean {
  const type = receiver?.virtual ? receiver.value.type : undefined;
  return type?.kind === 'object' && !type.decl.isFinal;
}

/** `tick;` calls a function, but not a variable that holds one. */
function missingCall({ type, span }: Expr): Suspicion | undefined {
  if (type.kind !== 'delegate' && type.kind !== 'function' && type.kind !== 'lambda') {
    return undefined;
  }
  const help = 'to call it, add `()` with its arguments';
  const message = `${spelling(span, 'this')} is a value, which is called only with parentheses`;
  return () =>
    warningAt('unused-result', span, message, {
      help: [
        type.kind !== 'lambda' && type.params.length === 0
          ? fix(help, insertAfter(span, '()'))
          : help,
      ],
    });
}

function comparisonFixes({ left, right, span }: ExprOf<'equals'>): Fix[] {
  const assignment = isAddressable(left)
    ? [replacingOperator('assign it', left.span, right.span, '=')]
    : [];
  const assertion = withImport(
    fix('check it', ...surround(span, 'assert(', ')')),
    'macro import std.macro.assert;',
  );
  return [...assignment, assertion].filter((help) => typeof help !== 'string');
}

/** `value` is computed and dropped. A bare name and an index are left alone: they check something. */
export function unusedResult(value: Expr): Suspicion | undefined {
  const { kind } = value.type;
  if (kind === 'void' || kind === 'bottom') return undefined;
  switch (value.kind) {
    case 'call':
    case 'construct':
      return unusedCall(value);
    case 'local':
    case 'field':
    case 'objectField':
    case 'index':
    case 'mapIndex':
      return missingCall(value);
    case 'equals':
      return () =>
        warningAt('unused-result', value.span, 'the result of this comparison is thrown away', {
          help: ['to assign, write `=`; to check it, write `assert(...)`'],
          fixes: comparisonFixes(value),
        });
    case 'order':
    case 'not':
    case 'format':
      return () => warning(value, 'this expression');
    case 'arithmetic':
      return () => warning(value, `\`${value.operator}\``, value.left);
    case 'concat':
      return () => warning(value, '`~`', value.left);
    case 'slice':
      return () => warning(value, 'this slice', value.base);
    case 'arrayProperty':
      return () => warning(value, `\`${value.property}\``, value.operand);
    case 'mapOperation':
      if (!mapQuestions.has(value.operation)) return undefined;
      return () => warning(value, `\`${value.operation}\``, value.map);
    default:
      return undefined;
  }
}
