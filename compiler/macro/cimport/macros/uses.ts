// One use of a C macro. It is expanded for its arguments, whose types decide what it computes.

import { checkValue } from '../../../check/core/doors.ts';
import { type BehavingType, syntaxFor } from '../../../check/core/macro-hooks.ts';
import { zero } from '../../../check/core/nodes.ts';
import type { Expr } from '../../../check/typed/tree.ts';
import { type Type, voidType } from '../../../check/typed/types.ts';
import { plainBehaviour } from '../../../check/types/c-bool.ts';
import { originOf, plainOrigin, withOrigin } from '../../../check/types/c-values.ts';
import { addressOf } from '../../../check/types/places.ts';
import { bytesOfText } from '../../../source/bytes.ts';
import { fail } from '../../../source/diagnostic.ts';
import { positionAt, spanText } from '../../../source/file.ts';
import { callTokens, expand } from '../c/expansion.ts';
import { parseConditional } from '../c/expressions.ts';
import { quotedInC } from '../c/literals.ts';
import { type Entity, NotUnderstood, unlessSkipped } from '../c/model.ts';
import { readWhole } from '../c/reader.ts';
import { describe, hasAddress, type MacroArgument, withArguments } from './arguments.ts';
import { initializeInC, requireMovable, runInC, type Use } from './helpers.ts';
import { Translator } from './translator.ts';

export type Site = Omit<Use, 'lineDirective'>;

/** Reports at the use why the macro cannot be used there. */
function explained<Result>({ name, nodes }: Site, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof NotUnderstood)) throw error;
    return fail(nodes.span, `cannot use the C macro \`${name}\` here: ${error.reason}`);
  }
}

/** What the preprocessor and the compiler would fill in at this place. */
function siteTokens({ nodes: { span }, context, args = [] }: Site): Map<string, string> {
  const quoted = (text: string) => quotedInC(bytesOfText(text));
  const functionNames = ['__func__', '__FUNCTION__', '__PRETTY_FUNCTION__'];
  return new Map([
    ['__FILE__', quoted(span.file.path)],
    ['__LINE__', `${positionAt(span.file, span.start).line}`],
    ...functionNames.map((name) => [name, quoted(context.fn.name)] as const),
    // `#x` is the text of the argument.
    ...args.map(({ token, value }) => [`"${token}"`, quoted(spanText(value.span))] as const),
  ]);
}

export function useMacro(site: Site): Expr {
  return explained(site, () => {
    const { scope, name, args } = site;
    const tokens = expand(
      scope.header,
      args
        ? callTokens(
            name,
            args.map(({ token }) => token),
          )
        : [name],
    );
    const filled = siteTokens(site);
    const translated = unlessSkipped(() =>
      translate(
        site,
        tokens.map((token) => filled.get(token) ?? token),
      ),
    );
    if (translated) return translated;
    requireMovable(tokens);
    const asksPlace = tokens.includes('__LINE__') || tokens.includes('__FILE__');
    const lineDirective = asksPlace
      ? `\n#line ${filled.get('__LINE__')} ${filled.get('__FILE__')}\n`
      : '';
    const use = { ...site, lineDirective };
    if (tokens[0] === '{' && tokens.length > 2 && !tokens.includes(';')) return initializer(use);
    return keepingOrigin(runInC(use, tokens));
  });
}

/** A result has the origin of what is computed inside the evaluation of the arguments. */
function keepingOrigin(result: Expr): Expr {
  let inner = result;
  while (inner.kind === 'inspect') inner = inner.body;
  return withOrigin(result, originOf(inner) ?? plainOrigin);
}

function translate({ scope, context, nodes, args = [] }: Site, tokens: readonly string[]): Expr {
  const entities = new Map<string, Entity>();
  for (const { token, entity } of args) if (entity) entities.set(token, entity);
  const header = { ...scope.header, arguments: entities };
  const body = readWhole(header, tokens, parseConditional);
  const withoutParentheses = tokens.filter((token) => token !== '(');
  const needsPlace = ({ value, type, token }: MacroArgument) =>
    hasAddress(value) &&
    (type.kind === 'array' ||
      type.kind === 'record' ||
      withoutParentheses.some((each, at) => each === token && withoutParentheses[at - 1] === '&'));
  const { span } = nodes;
  let arrayType: Type | undefined;
  const result = withArguments(args, needsPlace, (values) => {
    const named = new Map(args.map(({ token }, index) => [token, syntaxFor(values[index], span)]));
    const { value, origin } = new Translator(scope, header, nodes, named).result(body);
    const checked = checkValue(context, value);
    // An array, such as that of `png_jmpbuf(png)`, must be the place and not a copy.
    if (checked.type.kind !== 'vector' || !hasAddress(checked))
      return origin ? withOrigin(checked, origin) : checked;
    arrayType = checked.type;
    return addressOf(checked, span);
  });
  return arrayType
    ? { kind: 'dereference', type: arrayType, span, operand: result }
    : keepingOrigin(result);
}

/** `PTHREAD_MUTEX_INITIALIZER` has no type of its own: it becomes the C struct that it is given to. */
function initializer(use: Use): Expr {
  const type: BehavingType = {
    kind: 'macro',
    name: use.name,
    representation: voidType,
    zeroInitializable: false,
    behaviour: {
      ...plainBehaviour,
      convertTo(_context, _value, target) {
        if ((target.kind !== 'struct' && target.kind !== 'union') || !target.cLayout)
          return undefined;
        return explained(use, () => initializeInC(use, describe(use.scope, target)));
      },
    },
  };
  return zero(type, use.nodes.span);
}
