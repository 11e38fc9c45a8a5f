// Declarations as Neat text.

import { spanText } from '../../source/file.ts';
import type {
  ClassEntry,
  Expression,
  FunctionDeclaration,
  Import,
  ModuleEntry,
  Parameter,
  StructEntry,
  Template,
} from '../tree.ts';
import {
  printExpression,
  printList,
  printNames,
  printTyped,
  returnedValue,
} from './expressions.ts';
import { type Printer, printBody, printBraced, printConditional } from './source.ts';

type Declaration = ModuleEntry | StructEntry | ClassEntry;

export function printDeclaration(printer: Printer, node: Declaration): string {
  const visibility = 'visibility' in node && node.visibility ? `${node.visibility} ` : '';
  return visibility + printUnqualified(printer, node, '');
}

function printInitializer(printer: Printer, value: Expression | undefined): string {
  return value === undefined ? '' : ` = ${printExpression(printer, value)}`;
}

export function printParameters(
  printer: Printer,
  parameters: readonly Parameter[],
  variadic = false,
): string {
  const texts = parameters.map(({ name, type, mutable, defaultValue }) => {
    const declared = type ? printTyped(printer, type, name) : `this.${name?.text}`;
    return `${mutable ? 'mut ' : ''}${declared}${printInitializer(printer, defaultValue)}`;
  });
  return `(${[...texts, ...(variadic ? ['...'] : [])].join(', ')})`;
}

/** `typeParameters` is the parenthesis of a template in its short form, or empty. */
function printUnqualified(printer: Printer, node: Declaration, typeParameters: string): string {
  const members = (entries: readonly Declaration[]) =>
    printBraced(printer, entries, printDeclaration);
  const bases = (types: readonly Expression[]) =>
    types.length === 0 ? '' : ` : ${printList(printer, types)}`;
  switch (node.kind) {
    case 'import':
      return printImport(node);
    case 'alias':
      return `alias ${node.name.text}${typeParameters}${printInitializer(printer, node.target)};`;
    case 'struct':
      return `struct ${node.name.text}${typeParameters} ${members(node.entries)}`;
    case 'union':
      return `union ${node.name.text} ${members(node.fields)}`;
    case 'class': {
      const words = `${node.abstract ? 'abstract ' : ''}${node.final ? 'final ' : ''}class`;
      const name = `${node.name.text}${node.errorClass ? ' __errorclass' : ''}${typeParameters}`;
      return `${words} ${name}${bases(node.bases)} ${members(node.entries)}`;
    }
    case 'interface': {
      const name = `${node.name.text}${typeParameters}`;
      return `interface ${name}${bases(node.bases)} ${members(node.entries)}`;
    }
    case 'enum':
      return `enum ${node.name.text} { ${printNames(node.members)} }`;
    case 'template':
      return printTemplate(printer, node);
    case 'function':
      return printFunction(printer, node, typeParameters);
    case 'field': {
      const declared = `${node.mutable ? 'mut ' : ''}${printTyped(printer, node.type, node.name)}`;
      return `${declared}${printInitializer(printer, node.defaultValue)};`;
    }
    case 'externFunction': {
      const parameters = printParameters(printer, node.parameters, node.variadic);
      return `extern(C) ${printTyped(printer, node.result, node.name)}${parameters};`;
    }
    case 'externVariable':
      return `extern(C) ${printTyped(printer, node.type, node.name)};`;
    case 'unittest':
      return `unittest ${printBody(printer, node.body)}`;
    case 'pragma': {
      const args = node.args.map((argument) => `, ${printExpression(printer, argument)}`);
      return `pragma(${node.name.text}${args.join('')});`;
    }
    case 'macroRegistration':
      return `macro(${node.name.text});`;
    case 'version':
    case 'staticIf':
      return printConditional<Declaration>(printer, node, printDeclaration);
  }
}

function printImport({ macro, module, symbols }: Import): string {
  let name = module.kind === 'moduleName' ? module.name : spanText(module.span);
  if (module.kind === 'moduleName' && module.packageName) {
    name = `package(${module.packageName.text}).${name}`;
  }
  return `${macro ? 'macro ' : ''}import ${name}${symbols ? ` : ${printNames(symbols)}` : ''};`;
}

function printTemplate(printer: Printer, { name, parameters, declaration }: Template): string {
  const typeParameters = `(${printNames(parameters)})`;
  // The short form gives the template and its declaration one name node.
  if (declaration.kind !== 'import' && declaration.name === name) {
    return printUnqualified(printer, declaration, typeParameters);
  }
  const body = printBraced(printer, [declaration], printDeclaration);
  return `template ${name.text}${typeParameters} ${body}`;
}

function printFunction(
  printer: Printer,
  node: FunctionDeclaration,
  typeParameters: string,
): string {
  const { name, role, modifier, result, parameters, body } = node;
  const inferred = role === 'function' ? `auto ${name.text}` : name.text;
  const head = `${modifier ? `${modifier} ` : ''}${result ? printTyped(printer, result, name) : inferred}`;
  const signature = `${head}${typeParameters}${printParameters(printer, parameters)}`;
  if (body === undefined) return `${signature};`;
  const value = returnedValue(body);
  if (value === undefined) return `${signature} ${printBody(printer, body)}`;
  return `${signature} => ${printExpression(printer, value)};`;
}
