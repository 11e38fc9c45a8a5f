// C functions and variables as Neat declarations.

import type { Expression, ExternFunction } from '../../syntax/tree.ts';
import { type CType, type Entity, type FunctionType, giveUp } from './c/model.ts';
import { spell } from './c/spelling.ts';
import { narrowed } from './c/typing.ts';
import { isCallable, neatType, signOf, signsOf, storedType } from './neat-types.ts';
import type { Generated, Scope } from './scope.ts';

type CFunction = Extract<Entity, { kind: 'function' }>;
type CVariable = Extract<Entity, { kind: 'variable' }>;

/** Gives up on a function or variable that Neat cannot use. */
export function symbolDeclaration(scope: Scope, name: string): Generated {
  return scope.lookup(`symbol ${name}`, () => declareSymbol(scope, name)) ?? giveUp();
}

/** Names a function or variable from within the module, even if a macro has the same name. */
export function symbolReference(scope: Scope, name: string): Expression {
  symbolDeclaration(scope, name);
  return scope.nodes.identifier(`symbol ${name}`);
}

function declareSymbol(scope: Scope, name: string): Generated {
  const entity = scope.header.entities.get(name);
  if (entity?.kind === 'function') return declareFunction(scope, name, entity);
  return entity?.kind === 'variable' ? declareVariable(scope, name, entity) : giveUp();
}

function declareVariable(scope: Scope, name: string, entity: CVariable): Generated {
  const { nodes } = scope;
  const { type, symbol } = entity;
  if (type.kind === 'void') giveUp('it is a variable of type `void`');
  const lacksLength = type.kind === 'array' && type.length === undefined;
  const stored = lacksLength ? type.element : type;
  if (entity.local) {
    const address = nodes.call(addressHelper(scope, name, stored), []);
    return nodes.alias(name, lacksLength ? address : nodes.unary('*', address));
  }
  const linked = { ...nodes.declared(name), linkName: symbol, cSign: signOf(stored) };
  const variable: Generated = {
    kind: 'externVariable',
    ...linked,
    type: storedType(scope, stored),
  };
  if (!lacksLength) return variable;
  return nodes.alias(
    name,
    nodes.unary(
      '&',
      scope.hidden(`first ${name}`, () => variable),
    ),
  );
}

/** A C function that gives the address of a variable which has no symbol to link to. */
function addressHelper(scope: Scope, name: string, target: CType): Expression {
  const symbol = `${scope.linker.prefix}_${name}`;
  const type: FunctionType = {
    kind: 'function',
    result: { kind: 'pointer', target },
    parameters: [],
    variadic: false,
  };
  return scope.hidden(`address ${name}`, () => {
    linkAround(scope, name, `void *${symbol}(void) { return (void *) &${name}; }`);
    return externFunction(scope, name, symbol, type);
  });
}

export function externFunction(
  scope: Scope,
  name: string,
  linkName: string,
  type: FunctionType,
): ExternFunction {
  if (!isCallable(type))
    giveUp('it passes by value a complex, 128-bit or SIMD type, or a struct of unknown size');
  const { nodes } = scope;
  const parameters = type.parameters.map((parameter) =>
    nodes.parameter(parameter.name, neatType(scope, parameter.type)),
  );
  const signature = { result: neatType(scope, type.result), parameters, variadic: type.variadic };
  return {
    kind: 'externFunction',
    ...nodes.declared(name),
    ...signature,
    linkName,
    cSigns: signsOf(type),
  };
}

/** Where no library has a symbol that Neat can call, a line of C defines one. */
function declareFunction(scope: Scope, name: string, entity: CFunction): Generated {
  if (entity.local && !entity.defined) giveUp('it is `static`, and the header lacks its body');
  const parameters = entity.type.parameters.map((each) => ({ ...each, type: narrowed(each.type) }));
  const type = { ...entity.type, result: narrowed(entity.type.result), parameters };
  const needsCaller = entity.needsCaller || !isCallable(entity.type);
  if (!needsCaller && !entity.local) return externFunction(scope, name, entity.symbol, type);
  const symbol = `${scope.linker.prefix}_${name}`;
  const declaration = externFunction(scope, name, symbol, type);
  const alias = `extern __typeof__(${name}) ${symbol} __attribute__((alias("${entity.symbol}")));`;
  linkAround(scope, name, needsCaller ? callerText(scope, name, symbol, type) : alias);
  return declaration;
}

/** Neat has one type for `long*` and `long long*`, and knows no `const`. */
export const pointersConvert = '#pragma GCC diagnostic ignored "-Wincompatible-pointer-types"\n';

/** A C function `symbol` that calls `name`, and has it inlined, since it may exist in no other form. */
function callerText({ header }: Scope, name: string, symbol: string, type: FunctionType): string {
  if (type.variadic) giveUp('it is variadic, and only C code can pass its other arguments');
  const names = type.parameters.map((_, index) => `neat_${index}`);
  const list = type.parameters.map(
    (parameter, index) => `${spell(parameter.type, header)} ${names[index]}`,
  );
  const head = `__attribute__((flatten)) ${spell(type.result, header)} ${symbol}(${list.join(', ') || 'void'})`;
  const call = `${type.result.kind === 'void' ? '' : 'return '}${name}(${names.join(', ')});`;
  return `${pointersConvert}${head} { ${call} }`;
}

/** A macro of the same name must not get in the way of `code`, but later code may rely on it. */
function linkAround(scope: Scope, name: string, code: string): void {
  scope.linker.add(
    `#pragma push_macro("${name}")\n#undef ${name}\n${code}\n#pragma pop_macro("${name}")\n`,
  );
}
