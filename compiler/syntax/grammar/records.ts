// Structs, unions, classes and interfaces, and their members.

import type { Help } from '../../source/diagnostic.ts';
import { fix, insertBefore, remove, removeWord, replace, rewriting } from '../../source/edits.ts';
import type { Span } from '../../source/file.ts';
import { extended, none } from '../../source/lists.ts';
import { expectSemicolon } from '../lists.ts';
import type { Parser } from '../parser.ts';
import { asAlias } from '../recovery/habits/words.ts';
import { declarationsFrom } from '../recovery/places.ts';
import { parseEntries } from '../recovery/recovery.ts';
import type {
  Class,
  ClassEntry,
  Expression,
  Field,
  FunctionDeclaration,
  Interface,
  LocalDeclaration,
  MethodModifier,
  Struct,
  StructEntry,
  Template,
  Union,
  Visibility,
} from '../tree.ts';
import { parseStaticIf, parseVersion } from './conditionals.ts';
import { preambleAt, tryLocalDeclaration } from './declarations.ts';
import { withMembers } from './deferred.ts';
import { parseExpression } from './expressions.ts';
import {
  type FunctionPreamble,
  finishFunction,
  functionPreamble,
  type Preamble,
  parseFunction,
  parseNameList,
  templated,
} from './functions.ts';
import { parseName } from './splices.ts';
import { parseType } from './types.ts';
import { unlessCutShort } from './variables.ts';

// struct = "struct" name [names] "{" {struct-entry} "}"
export function parseStruct(parser: Parser, preamble: Preamble): Struct | Template {
  const { start, doc, visibility } = preamble;
  const keyword = parser.tokenSpan();
  parser.expect('struct');
  const name = parseName(parser, 'the name of a struct');
  const parameters = parser.at('(') ? parseNameList(parser) : undefined;
  if (parser.at(':')) {
    parser.fail('a struct cannot inherit', fix('make it a `class`', replace(keyword, 'class')));
  }
  const struct = withMembers(parser, parseStructMembers, (entries): Struct => {
    return { kind: 'struct', name, visibility, doc, entries, span: parser.spanFrom(start) };
  });
  return templated(parameters, struct);
}

function parseStructMembers(parser: Parser): readonly StructEntry[] {
  return parseMembers(parser, parseStructEntry);
}

/** One piece of text can make several members, as `int x, y;` does. */
function parseMembers<Entry>(parser: Parser, rule: (parser: Parser) => Entry[]): readonly Entry[] {
  let members: Entry[] | undefined;
  for (const group of parseEntries(parser, 'member', rule)) {
    for (const member of group) members = extended(members, member);
  }
  return members ?? none;
}

// struct-entry = version | static-if | member
function parseStructEntry(parser: Parser): StructEntry[] {
  if (parser.at('version')) return [parseVersion(parser, 'member', parseStructEntry)];
  if (parser.at('static') && parser.at('if', 1)) {
    return [parseStaticIf(parser, 'member', parseStructEntry)];
  }
  return parseMember(parser, 'struct');
}

// union = "union" identifier "{" {type identifier ";"} "}"
export function parseUnion(parser: Parser, { start, doc, visibility }: Preamble): Union {
  parser.expect('union');
  const name = parser.expectName('the name of a union');
  const fields = parseMembers(parser, () => {
    const preamble = preambleAt(parser);
    return parseFields(parser, 'union', preamble, parseType(parser, 'a field'), false);
  });
  return { kind: 'union', name, visibility, doc, fields, span: parser.spanFrom(start) };
}

// class = {"abstract" | "final"} "class" name ["__errorclass"] [names] bases "{" {class-entry} "}"
export function parseClass(parser: Parser, { start, doc, visibility }: Preamble): Class | Template {
  let abstract = false;
  let final = false;
  for (; parser.at('abstract') || parser.at('final'); parser.skip()) {
    if (parser.at('abstract')) abstract = true;
    else final = true;
  }
  parser.expect('class');
  const name = parseName(parser, 'the name of a class');
  const errorClass = parser.accept('__errorclass');
  const parameters = parser.at('(') ? parseNameList(parser) : undefined;
  const bases = parseBases(parser);
  const node = withMembers(parser, parseClassMembers, (entries): Class => {
    const span = parser.spanFrom(start);
    return {
      kind: 'class',
      name,
      visibility,
      doc,
      span,
      abstract,
      final,
      errorClass,
      bases,
      entries,
    };
  });
  return templated(parameters, node);
}

function parseClassMembers(parser: Parser): readonly ClassEntry[] {
  return parseMembers(parser, parseClassEntry);
}

// bases = [":" type {"," type}]
function parseBases(parser: Parser): readonly Expression[] {
  let bases: Expression[] | undefined;
  if (parser.accept(':')) {
    do bases = extended(bases, parseType(parser, 'a class or an interface'));
    while (parser.accept(','));
  }
  // What stands before the `{` in `class Dog extends Animal {` may name more of them.
  if (parser.mending && !parser.at('{')) bases = extended(bases, parser.missing('`{`'));
  return bases ?? none;
}

// class-entry = version | member
function parseClassEntry(parser: Parser): ClassEntry[] {
  if (parser.at('version')) return [parseVersion(parser, 'member', parseClassEntry)];
  if (parser.at('static') && parser.at('if', 1)) {
    parser.fail('`static if` cannot choose the members of a class', 'use it inside a method');
  }
  return parseMember(parser, 'class');
}

// interface = "interface" name [names] bases "{" {local-declaration | method} "}"
export function parseInterface(parser: Parser, preamble: Preamble): Interface | Template {
  const { start, doc, visibility } = preamble;
  parser.expect('interface');
  const name = parseName(parser, 'the name of an interface');
  const parameters = parser.at('(') ? parseNameList(parser) : undefined;
  const bases = parseBases(parser);
  const entries = parseEntries(parser, 'member', parseInterfaceEntry);
  const declared = { name, visibility, doc, span: parser.spanFrom(start) };
  return templated<Interface>(parameters, { kind: 'interface', ...declared, bases, entries });
}

function parseInterfaceEntry(parser: Parser): FunctionDeclaration | LocalDeclaration {
  const declaration = tryLocalDeclaration(parser, undefined);
  if (declaration !== undefined) return declaration;
  const preamble = preambleAt(parser);
  if (isVisibility(parser.text) || isMethodModifier(parser.text)) {
    parser.fail(
      `an interface method cannot be \`${parser.text}\``,
      fix('remove the word', removeWord(parser.tokenSpan())),
    );
  }
  const result = parseType(parser, 'a method');
  const name = parser.expectName('the name of a method');
  if (!parser.at('(')) parser.gap('`(`', 'an interface has methods, but no fields');
  const method = functionPreamble(preamble, 'interface');
  return finishFunction(parser, method, { name, role: 'function', result });
}

type RecordKind = 'struct' | 'class' | 'union';

function isVisibility(word: string): word is Visibility {
  return word === 'public' || word === 'private' || word === 'protected';
}

function isMethodModifier(word: string): word is MethodModifier {
  return word === 'static' || word === 'override' || word === 'abstract';
}

interface MemberPreamble extends FunctionPreamble {
  readonly modifierSpan: Span | undefined;
}

// modifiers = {"public" | "private" | "protected" | "static" | "override" | "abstract"}
function parseModifiers(parser: Parser, record: RecordKind): MemberPreamble {
  const { start, doc } = preambleAt(parser);
  let visibility: Visibility | undefined;
  let modifier: MethodModifier | undefined;
  let modifierSpan: Span | undefined;
  for (let word = parser.text; isVisibility(word) || isMethodModifier(word); word = parser.text) {
    if (word === 'abstract' && parser.at('class', 1)) break;
    const span = parser.tokenSpan();
    const earlier = isVisibility(word) ? visibility : modifier;
    if (record === 'struct' && ['protected', 'override', 'abstract'].includes(word)) {
      parser.report(span, `a struct has no \`${word}\` members`, 'only a `class` can inherit');
    } else if (earlier !== undefined) {
      parser.report(
        span,
        `\`${word}\` cannot follow \`${earlier}\``,
        fix('keep one of them', removeWord(span)),
      );
    } else if (isVisibility(word)) visibility = word;
    else [modifier, modifierSpan] = [word, span];
    parser.skip();
    if (parser.at(':') && parser.startsLine(1)) {
      const label = parser.tokenSpan(parser.position - 1, 2);
      const marks = declarationsFrom(parser.file, label.end).map((first) =>
        insertBefore(first, `${word} `),
      );
      const help = fix(`write \`${word}\` on each member`, remove(label), ...marks);
      parser.report(span, `Neat has no \`${word}:\` sections`, help);
      parser.skip();
    }
  }
  return { start, doc, visibility, modifier, modifierSpan, owner: 'method' };
}

function refuseModifier(parser: Parser, preamble: MemberPreamble, what: string, help?: Help) {
  const { modifier, modifierSpan } = preamble;
  if (!modifierSpan) return;
  const advice = help ?? fix('remove the word', removeWord(modifierSpan));
  parser.report(modifierSpan, `${what} cannot be \`${modifier}\``, advice);
}

// member = modifiers (local-declaration | constructor | destructor | method | ["mut"] fields)
function parseMember(
  parser: Parser,
  record: RecordKind,
): (Field | FunctionDeclaration | LocalDeclaration)[] {
  const preamble = parseModifiers(parser, record);
  const declaration = tryLocalDeclaration(parser, preamble);
  if (declaration !== undefined) {
    if (record === 'struct') refuseModifier(parser, preamble, 'this member');
    return [declaration];
  }
  if (parser.at('this') || parser.at('~')) return [parseSpecialMethod(parser, record, preamble)];

  const first = parser.position;
  const mutable = parser.accept('mut');
  if (parser.at('auto')) {
    const isMethod = parser.at('(', 2);
    if (isMethod && record === 'struct' && parser.accept('auto')) {
      return [parseFunction(parser, preamble, undefined)];
    }
    parser.fail(`a ${isMethod ? 'method' : 'field'} cannot be \`auto\``, 'write its type');
  }
  const type = parseType(parser, 'a field or a method');
  if (parser.word !== '' && parser.at('(', 1)) {
    if (mutable)
      parser.report(
        parser.tokenSpan(first),
        'a method cannot be `mut`',
        'mark the fields it changes',
      );
    return [parseFunction(parser, preamble, type)];
  }
  if (mutable && record === 'struct') {
    const help = 'remove `mut`: the fields of a struct can change when its variable is `mut`';
    const word = parser.tokenSpan(first);
    parser.report(word, 'a field of a struct cannot be `mut`', fix(help, removeWord(word)));
  }
  if (preamble.modifierSpan && parser.word !== '') {
    const help = asAlias('for a constant, write `alias name = value;`', parser.tokenSpan());
    refuseModifier(parser, preamble, 'a field', help);
  }
  return parseFields(parser, record, preamble, type, mutable);
}

// constructor = "this" parameters body
// destructor = "~" "this" "(" ")" body
function parseSpecialMethod(parser: Parser, record: RecordKind, preamble: MemberPreamble) {
  const { start } = parser;
  const role = parser.accept('~') ? 'destructor' : 'constructor';
  if (!parser.accept('this')) {
    const help = 'a destructor is written `~this() { }`';
    parser.expected('`this`', rewriting(help, parser.tokenSpan(), /~\w+(?=\(\))/, '~this'));
  }
  const name = { text: role === 'destructor' ? '~this' : 'this', span: parser.spanFrom(start) };
  refuseModifier(parser, preamble, `a ${role}`);
  if (role === 'destructor' && record === 'class') {
    const help = 'give the class a field of a struct type that has one';
    parser.report(name.span, 'a class cannot have a destructor', help);
  }
  const plain = functionPreamble(preamble, preamble.owner);
  const method = finishFunction(parser, plain, { name, role, result: undefined });
  if (role === 'destructor' && method.parameters.length > 0) {
    parser.report(method.parameters[0].span, 'a destructor takes no parameters');
  }
  return method;
}

// fields = type identifier ["=" expression] {"," identifier ["=" expression]} [","] ";"
function parseFields(
  parser: Parser,
  record: RecordKind,
  { start, doc, visibility }: Preamble,
  type: Expression,
  mutable: boolean,
): Field[] {
  let fields: Field[] | undefined;
  do {
    const name = parser.expectName('the name of a field');
    if (parser.at('=') && record !== 'struct') {
      const help =
        record === 'class'
          ? 'assign it in the constructor'
          : rewriting('remove it', parser.tokenSpan(), /\s*=[^;]*(?=;)/, '');
      parser.report(
        parser.tokenSpan(),
        `a field of a ${record} cannot have an initial value`,
        help,
      );
    }
    const defaultValue = parser.accept('=') ? parseExpression(parser) : undefined;
    const span = parser.spanFrom(start);
    fields = extended<Field>(fields, {
      kind: 'field',
      name,
      visibility,
      doc,
      type: defaultValue ? type : unlessCutShort(parser, type),
      mutable,
      defaultValue,
      span,
    });
  } while (parser.accept(',') && !parser.at(';'));
  expectSemicolon(parser);
  return fields;
}
