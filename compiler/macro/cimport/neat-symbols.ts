// C functions and variables as Neat declarations.

import type { Expression, ExternFunction } from '../../syntax/tree.ts';
import { type CType, type Entity, type FunctionType, giveUp } from './model.ts';
import { isCallable, neatType, storedType } from './neat-types.ts';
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

function declareVariable(scope: Scope, name: string, { type, symbol }: CVariable): Generated {
  const { nodes } = scope;
  const variable = (stored: CType): Generated => {
    const linked = { ...nodes.declared(name), linkName: symbol };
    return { kind: 'externVariable', ...linked, type: storedType(scope, stored) };
  };
  if (type.kind === 'void') giveUp();
  if (type.kind !== 'array' || type.length !== undefined) return variable(type);
  const first = variable(type.element);
  const element = scope.hidden(`first ${name}`, () => first);
  return nodes.alias(name, nodes.unary('&', element));
}

/** The signature by which Neat calls the function: `long double` is passed as `double`. */
export function callingSignature(type: FunctionType): FunctionType {
  const narrowed = (inner: CType): CType =>
    inner.kind === 'longDouble' ? { kind: 'double' } : inner;
  const parameters = type.parameters.map(({ name, type }) => ({ name, type: narrowed(type) }));
  return { ...type, result: narrowed(type.result), parameters };
}

function declareFunction(scope: Scope, name: string, entity: CFunction): Generated {
  const { nodes } = scope;
  const type = callingSignature(entity.type);
  if (!isCallable(type) || (entity.local && !entity.defined)) giveUp();
  const parameters = type.parameters.map((parameter) =>
    nodes.parameter(parameter.name, neatType(scope, parameter.type)),
  );
  const result = storedType(scope, type.result);
  const linkName = linkSymbol(scope, name, entity, type);
  const signature = { result, parameters, variadic: type.variadic, linkName };
  const extern: ExternFunction = { kind: 'externFunction', ...nodes.declared(name), ...signature };
  if (type.result.kind !== 'bool' || type.variadic) return extern;

  // C sets only the low byte of a `_Bool` result, and Neat would read four.
  const callee = scope.hidden(`byte ${name}`, () => extern);
  const names = parameters.map((parameter, index) => parameter.name?.text ?? `argument ${index}`);
  const named = parameters.map((parameter, index) => ({
    ...parameter,
    name: nodes.name(names[index]),
  }));
  const byte = nodes.cast(
    'int',
    nodes.call(
      callee,
      names.map((text) => nodes.identifier(text)),
    ),
  );
  const value = nodes.binary('>', byte, nodes.integer(0));
  return nodes.function(name, nodes.identifier('bool'), named, value);
}

/** The symbol to call. Where no library has one that fits, a line of C defines it. */
function linkSymbol(scope: Scope, name: string, entity: CFunction, type: FunctionType): string {
  const needsConversion = !isCallable(entity.type);
  if (!needsConversion && !entity.local) return entity.symbol;
  const symbol = `${scope.linker.prefix}_${name}`;
  let code = `extern __typeof__(${name}) ${symbol} __attribute__((alias("${entity.symbol}")));`;
  if (needsConversion) {
    if (type.variadic) giveUp();
    const names = type.parameters.map((_, index) => `neat_${index}`);
    const list = type.parameters.map(
      (parameter, index) => `${cSpelling(parameter.type)} ${names[index]}`,
    );
    const call = `${type.result.kind === 'void' ? '' : 'return '}${name}(${names.join(', ')});`;
    code = `${cSpelling(type.result)} ${symbol}(${list.join(', ') || 'void'}) { ${call} }`;
  }
  // A macro of the same name must not get in the way, but later code may rely on it.
  const guarded = [
    `#pragma push_macro("${name}")`,
    `#undef ${name}`,
    code,
    `#pragma pop_macro("${name}")`,
  ];
  scope.linker.add(`${guarded.join('\n')}\n`);
  return symbol;
}

const integerSpellings: Readonly<Record<number, string>> = {
  1: 'char',
  2: 'short',
  4: 'int',
  8: 'long long',
};

/** A C type that is passed like `type` and converts to and from it. */
function cSpelling(type: CType): string {
  switch (type.kind) {
    case 'void':
    case 'float':
    case 'double':
      return type.kind;
    case 'bool':
      return '_Bool';
    case 'pointer':
      return 'void *';
    case 'integer':
      return `${type.signed ? 'signed' : 'unsigned'} ${integerSpellings[type.size]}`;
    default:
      return type.typedef ?? giveUp();
  }
}
