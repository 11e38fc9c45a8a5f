// Macros that Neat cannot say are left to the C compiler. `FD_SET(3, &set)` calls this function:
//
//   void neat_c_1a2b(int neat_0, fd_set *neat_1) { ({ FD_SET(neat_0, neat_1); }); }

import { createHash } from 'node:crypto';
import type { Context } from '../../../check/core/context.ts';
import { checkValue } from '../../../check/core/doors.ts';
import { quoted } from '../../../check/core/entities.ts';
import { syntaxFor } from '../../../check/core/macro-hooks.ts';
import type { Expr } from '../../../check/typed/tree.ts';
import { parseTypeName } from '../c/declarators.ts';
import { type CType, type FunctionType, giveUp, unlessSkipped } from '../c/model.ts';
import { readWhole } from '../c/reader.ts';
import { spell } from '../c/spelling.ts';
import { tokenizeC } from '../c/tokens.ts';
import { narrowed } from '../c/typing.ts';
import { externFunction, pointersConvert } from '../neat-symbols.ts';
import { neatType } from '../neat-types.ts';
import type { Nodes } from '../nodes.ts';
import type { Scope } from '../scope.ts';
import { hasAddress, type MacroArgument, withArguments } from './arguments.ts';

/** One use of a macro. */
export interface Use {
  readonly scope: Scope;
  /** In the header's module, but within the function that uses the macro. */
  readonly context: Context;
  /** With the place of the use. */
  readonly nodes: Nodes;
  readonly name: string;
  /** Absent for an object-like macro. */
  readonly args: readonly MacroArgument[] | undefined;
  /** A `#line` for the helper, or nothing if the macro does not ask where it is used. */
  readonly lineDirective: string;
}

/** What would act on the helper's own frame, and not on that of the Neat function. */
const boundToFrame = new Set([
  'return',
  'alloca',
  '__builtin_alloca',
  '__builtin_va_start',
  '__builtin_frame_address',
  '__builtin_return_address',
  '__builtin_setjmp',
  'setjmp',
  '_setjmp',
  'sigsetjmp',
  '__sigsetjmp',
]);

/** Gives up on tokens that would do something else in a function of their own. */
export function requireMovable(tokens: readonly string[]): void {
  const word = tokens.find((token) => boundToFrame.has(token));
  if (word) giveUp(`it uses \`${word}\`, which works only within a C function`);
}

interface Invocation {
  readonly parameters: FunctionType['parameters'];
  /** The parameter list of the helper. */
  readonly list: string;
  /** `NAME(neat_0, (*neat_1))` */
  readonly text: string;
}

/** A literal is written into the helper, and the other arguments are its parameters. */
function isPassed({ entity }: MacroArgument): boolean {
  return entity !== undefined;
}

function invocationOf({ scope, name, args, lineDirective }: Use): Invocation {
  const parameters: FunctionType['parameters'][number][] = [];
  const declarations: string[] = [];
  const texts = args?.map((argument) => {
    if (!isPassed(argument)) return argument.token;
    const { value, type } = argument;
    if (value.type.kind === 'array' || value.type.kind === 'object')
      giveUp(`C cannot take ${quoted(value.type)}`);
    const parameter = `neat_${parameters.length}`;
    const isPlace = hasAddress(value);
    if (type.kind === 'array' && !isPlace) giveUp('an array must be `mut` for C to take it');
    const passed: CType = isPlace ? { kind: 'pointer', target: type } : type;
    const spelling = spell(passed, scope.header);
    parameters.push({ name: parameter, type: passed });
    declarations.push(`${spelling} const ${parameter}`);
    if (isPlace) return `(*${parameter})`;
    // Neither form can be assigned, so the C compiler refuses a change that would be lost.
    return type.kind === 'record' ? parameter : `((${spelling}) ${parameter})`;
  });
  const text = `${lineDirective}${name}${texts ? `(${texts.join(', ')})` : ''}`;
  return { parameters, list: declarations.join(', ') || 'void', text };
}

const strictness = ['implicit-function-declaration', 'int-conversion']
  .map((warning) => `#pragma GCC diagnostic error "-W${warning}"\n`)
  .join('');

/**
 * Asks the C compiler for the type of `expression`, by passing a pointer to that type where none
 * fits: its complaint spells the type. Gives up if it has any other complaint.
 */
function typeInC({ scope }: Use, list: string, expression: string): CType {
  const said = scope.linker.complaints(
    `${pointersConvert}${strictness}struct neat_probe { int none; };
void neat_take(struct neat_probe);
void neat_ask(${list}) { neat_take((__typeof__(${expression}) *) 0); }\n`,
  );
  const other = Array.from(said.matchAll(/ error: (.*)/g), (match) => match[1]).find(
    (message) => !/'neat_take'|^passing 'typeof/.test(message),
  );
  if (other) {
    const changesArgument =
      /lvalue required|read-only|not assignable|address of an rvalue|assignment to cast|const-qualified/.test(
        other,
      );
    giveUp(
      changesArgument
        ? 'it may change an argument, which must be `mut`'
        : `the C compiler says: ${other}`,
    );
  }
  const [, ...spellings] =
    /argument is of type '([^']*)'(?: \{aka '([^']*)'\})?|\(aka '([^']*)'\) to parameter/.exec(
      said,
    ) ?? [];
  for (const spelling of spellings.filter(Boolean)) {
    const tokens = tokenizeC(
      spelling.replace(/enum (<anonymous>|\(unnamed[^)]*\))/, 'int').replace(/:\d+/, ''),
    );
    const pointer = unlessSkipped(() => readWhole(scope.header, tokens, parseTypeName));
    if (pointer?.kind === 'pointer') return narrowed(pointer.target);
  }
  return giveUp('its result has a type that Neat lacks');
}

/** Defines the helper whose result is `expression`, and calls it. */
function callHelper(
  use: Use,
  { parameters, list }: Invocation,
  expression: string,
  result: CType,
): Expr {
  const { scope, context, nodes, args = [] } = use;
  const resultText = result.kind === 'pointer' ? 'void *' : spell(result, scope.header);
  const lead =
    result.kind === 'void' ? '' : `return ${result.kind === 'pointer' ? '(void *) ' : ''}`;
  const rest = `(${list}) { ${lead}${expression}; }\n`;
  const digest = createHash('sha256')
    .update(resultText + rest)
    .digest('hex')
    .slice(0, 12);
  const symbol = `${scope.linker.prefix}_${digest}`;
  const helper = externFunction(scope, use.name, symbol, {
    kind: 'function',
    result,
    parameters,
    variadic: false,
  });
  scope.linker.add(`${pointersConvert}${resultText} ${symbol}${rest}`);
  // One C function can stand for several Neat ones, since it takes unknown pointers as `void *`.
  const callee = scope.hidden(`helper ${scope.nextNumber()}`, () => helper);
  const passed = args.filter(isPassed);
  return withArguments(
    passed,
    ({ value }) => hasAddress(value),
    (values) => {
      const given = values.map((value, index) => {
        const argument = syntaxFor(value, nodes.span);
        if (hasAddress(passed[index].value)) return nodes.unary('&', argument);
        return nodes.cast(neatType(scope, parameters[index].type), argument);
      });
      return checkValue(context, nodes.call(callee, given));
    },
  );
}

/** A macro that is an expression or a statement. */
export function runInC(use: Use, tokens: readonly string[]): Expr {
  const invocation = invocationOf(use);
  const expression = `({ ${invocation.text}; })`;
  const result = typeInC(use, invocation.list, expression);
  // `&(T){1}` and `(int[]){1}` last no longer than the helper.
  const mayDangle = /(& [( ]*[\w ]+|\]) \) \{/.test(tokens.join(' '));
  if (result.kind === 'pointer' && mayDangle)
    giveUp('it points to a compound literal, which would not outlive it');
  return callHelper(use, invocation, expression, result);
}

/** A macro that is a list in braces, as the value of a `type`. */
export function initializeInC(use: Use, type: CType): Expr {
  const invocation = invocationOf(use);
  const expression = `({ ${spell(type, use.scope.header)} neat_value = ${invocation.text}; neat_value; })`;
  typeInC(use, invocation.list, expression);
  return callHelper(use, invocation, expression, type);
}
