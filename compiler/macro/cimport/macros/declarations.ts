// The Neat declaration that a C macro becomes.

import type { Context } from '../../../check/core/context.ts';
import { checkValue } from '../../../check/core/doors.ts';
import { type Builtin, counted } from '../../../check/core/entities.ts';
import { macroExpression } from '../../../check/core/macro-hooks.ts';
import { fail } from '../../../source/diagnostic.ts';
import { evaluate } from '../c/constants.ts';
import { atTypeName, parseTypeName } from '../c/declarators.ts';
import { type CMacro, callTokens, expand, placeholderFor, readMacro } from '../c/expansion.ts';
import { type CExpression, parseConditional } from '../c/expressions.ts';
import { giveUp, type Header, unlessSkipped } from '../c/model.ts';
import { Reader, readWhole } from '../c/reader.ts';
import { startsSpecifiers } from '../c/specifiers.ts';
import { isIdentifier } from '../c/tokens.ts';
import { narrowed, signatureOf } from '../c/typing.ts';
import { symbolReference } from '../neat-symbols.ts';
import { neatType } from '../neat-types.ts';
import { Nodes } from '../nodes.ts';
import type { Generated, Scope } from '../scope.ts';
import { macroArgument } from './arguments.ts';
import { neatConstant } from './numbers.ts';
import { Translator } from './translator.ts';
import { useMacro } from './uses.ts';

/** Gives up on a macro that is not a type, a constant or an expression without assignments. */
export function declarePlainMacro(scope: Scope, name: string, macro: CMacro): Generated {
  const { header, nodes } = scope;
  const called = functionLike(header, name, macro);
  if (called) {
    plainBody(header, name, called);
    return declareFunctionLike(scope, name, called);
  }
  const tokens = expand(header, [name]);
  if (atTypeName(new Reader(header, tokens))) {
    return nodes.alias(name, neatType(scope, readWhole(header, tokens, parseTypeName)));
  }
  const [only = ''] = tokens.length === 1 ? tokens : [];
  if (header.entities.get(only)?.kind === 'function')
    return nodes.alias(name, symbolReference(scope, only));
  const tagged = header.entities.has(only) ? undefined : header.tags.get(only);
  if (tagged !== undefined) return nodes.alias(name, neatType(scope, tagged));

  const body = readWhole(header, tokens, parseConditional);
  const constant = unlessSkipped(() => evaluate(body, header));
  if (!constant)
    return nodes.alias(name, new Translator(scope, header, nodes, new Map()).result(body).value);
  const isCharacter = /^\(*'(\\.[^']*|.)'\)*$/.test(tokens.join('')) && constant.kind === 'integer';
  if (!isCharacter) return nodes.alias(name, neatConstant(nodes, constant));
  return nodes.alias(name, {
    kind: 'char',
    value: Number(constant.value & 255n),
    span: nodes.span,
  });
}

/** Any other macro, which each use may have to hand to the C compiler. */
export function declareOtherMacro(scope: Scope, name: string, macro: CMacro): Generated {
  const { header, nodes } = scope;
  const called = functionLike(header, name, macro);
  if (called) return declareFunctionLike(scope, name, called);
  const [first] = expand(header, [name]);
  if (first === undefined) giveUp('it is a macro that stands for nothing');
  if (startsSpecifiers(header, first)) giveUp('it is a macro for a part of a declaration');
  const isKnown =
    header.entities.has(first) || builtInName.test(first) || statementWords.has(first);
  // So `st_mtime` is no name of its own, and stays free to be a member.
  if (isIdentifier(first) && !isKnown)
    giveUp(`it is a macro that uses \`${first}\`, which the header does not declare`);
  const value = macroExpression(name, nodes.span, (context, span) =>
    useMacro({ scope, context, nodes: new Nodes(span), name, args: undefined }),
  );
  return nodes.alias(name, value);
}

/** How C compilers name what they have built in, such as `__builtin_trap` and `__LINE__`. */
const builtInName = /^__(builtin|atomic|sync)_|^__\w+__$/;
const statementWords = new Set(['do', 'if', 'for', 'while', 'switch', 'sizeof', '_Generic']);
const operatorWords = new Set([
  'sizeof',
  '_Alignof',
  '__alignof__',
  '__extension__',
  '__builtin_expect',
  '__builtin_offsetof',
]);

/** The macro itself if it has parameters, or else the one with parameters that it renames. */
function functionLike(header: Header, name: string, macro: CMacro): CMacro | undefined {
  if (macro.parameters) return macro;
  const [only, more] = expand(header, [name]);
  const define =
    more !== undefined || header.entities.has(only) ? undefined : header.defines.get(only);
  const renamed = define && readMacro(define);
  return renamed?.parameters && renamed;
}

/** Gives up unless the body is an expression over its arguments and what the header declares. */
function plainBody(
  header: Header,
  name: string,
  { parameters = [], variadic }: CMacro,
): CExpression {
  const placeholders = parameters.map((_, index) => placeholderFor(index));
  const tokens = expand(header, callTokens(name, placeholders));
  const isKnown = (token: string, at: number) =>
    !isIdentifier(token) ||
    ['.', '->', 'struct', 'union', 'enum'].includes(tokens[at - 1]) ||
    placeholders.includes(token) ||
    header.entities.has(token) ||
    operatorWords.has(token) ||
    startsSpecifiers(header, token);
  return variadic || !tokens.every(isKnown)
    ? giveUp()
    : readWhole(header, tokens, parseConditional);
}

function declareFunctionLike(scope: Scope, name: string, macro: CMacro): Generated {
  const value = macroExpression(name, scope.nodes.span, (context) =>
    callable(scope, context, name, macro),
  );
  return scope.nodes.alias(name, value);
}

function callable(scope: Scope, context: Context, name: string, macro: CMacro): Builtin {
  const { parameters = [], variadic } = macro;
  return {
    kind: 'builtin',
    name,
    call(_caller, given, span) {
      const required = parameters.length - Number(variadic);
      if (given.length < required || (given.length > required && !variadic)) {
        const takes = `${variadic ? 'at least ' : ''}${counted(required, 'argument')}`;
        fail(span, `the C macro \`${name}\` takes ${takes}, but got ${given.length}`);
      }
      const args = given.map(({ name: label, value }, index) => {
        if (label !== undefined && label !== parameters[index]) {
          fail(value.span, `parameter ${index + 1} of the C macro \`${name}\` is not \`${label}\``);
        }
        return macroArgument(scope, value, index);
      });
      return useMacro({ scope, context, nodes: new Nodes(span), name, args });
    },
    address(span) {
      const wrapper = unlessSkipped(() => asFunction(scope, name, macro));
      if (!wrapper) {
        fail(span, `the C macro \`${name}\` has no address, since its parameters have no types`, {
          help: ['call it in a function of your own'],
        });
      }
      return checkValue(
        context,
        new Nodes(span).unary(
          '&',
          scope.hidden(`function ${name}`, () => wrapper),
        ),
      );
    },
  };
}

/** A macro that hands each argument straight to a function has that function's parameter types. */
function asFunction(scope: Scope, name: string, macro: CMacro): Generated {
  const { header, nodes } = scope;
  const body = plainBody(header, name, macro);
  const call = body.kind === 'cast' ? body.operand : body;
  const placeholders = (macro.parameters ?? []).map((_, index) => placeholderFor(index));
  const parameters = placeholders.map((placeholder) => {
    if (call.kind !== 'call') return giveUp();
    const at = call.args.findIndex(
      (argument) => argument.kind === 'name' && argument.name === placeholder,
    );
    const { type } = signatureOf(call.callee, header).parameters[at] ?? giveUp();
    return nodes.parameter(placeholder, neatType(scope, narrowed(type)));
  });
  const callee = scope.hidden(`macro ${name}`, () => declareFunctionLike(scope, name, macro));
  const value = nodes.call(
    callee,
    placeholders.map((placeholder) => nodes.identifier(placeholder)),
  );
  return nodes.function(name, undefined, parameters, value);
}
