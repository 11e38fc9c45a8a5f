// The declarations that can stand in any scope.

import { fail } from '../../source/diagnostic.ts';
import { rewriting } from '../../source/edits.ts';
import { Token } from '../lexer/tokens.ts';
import { expectCloser, expectSemicolon, namesInBraces, parseList } from '../lists.ts';
import type { Parser } from '../parser.ts';
import { asAlias } from '../recovery/habits/words.ts';
import type { Alias, Definition, Enum, LocalDeclaration, Template } from '../tree.ts';
import {
  functionPreamble,
  type Preamble,
  parseFunction,
  parseNameList,
  templated,
} from './functions.ts';
import { parseImport } from './imports.ts';
import { parseTypeOrExpression } from './operands.ts';
import { parseClass, parseInterface, parseStruct, parseUnion } from './records.ts';
import { nameLength, parseName } from './splices.ts';
import { parseType } from './types.ts';
import { unlessCutShort } from './variables.ts';

export function preambleAt(parser: Parser): Preamble {
  return { start: parser.start, doc: parser.documentation(), visibility: undefined };
}

type DeclarationRule = (parser: Parser, preamble: Preamble) => LocalDeclaration;

const parseNestedImport: DeclarationRule = (parser, preamble) =>
  parseImport(parser, preamble, false);

/** `class`, `enum` and `struct` are ordinary names in a function unless a name follows them. */
function declarationRuleAt(parser: Parser): DeclarationRule | undefined {
  switch (parser.text) {
    case 'import':
      return parseNestedImport;
    case 'macro':
      return parser.at('import', 1) ? parseNestedImport : undefined;
    case 'alias':
      return parseAlias;
    case 'union':
      return parseUnion;
    case 'template':
      return parseTemplate;
    case 'struct':
      return isNamed(parser) ? parseStruct : undefined;
    case 'enum':
      return isNamed(parser) ? parseEnum : undefined;
    case 'interface':
      return isNamed(parser) ? parseInterface : undefined;
    case 'class':
      return isNamed(parser) ? parseClass : undefined;
    case 'abstract':
    case 'final':
      return ['class', 'abstract', 'final'].includes(parser.textAt(1)) ? parseClass : undefined;
    default:
      return undefined;
  }
}

/** A `{` counts too, so that a forgotten name is reported as such. */
function isNamed(parser: Parser): boolean {
  return parser.wordAt(1) !== '' || parser.at('$', 1) || parser.at('{', 1);
}

// local-declaration = import | alias | struct | union | template | class | interface | enum
export function tryLocalDeclaration(
  parser: Parser,
  preamble: Preamble | undefined,
): LocalDeclaration | undefined {
  const rule = parser.kind === Token.keyword ? declarationRuleAt(parser) : undefined;
  if (rule === undefined) return undefined;
  parser.descend();
  const declaration = rule(parser, preamble ?? preambleAt(parser));
  parser.depth--;
  return declaration;
}

// definition = local-declaration | function
export function parseDefinition(parser: Parser, preamble: Preamble): Definition {
  const declaration = tryLocalDeclaration(parser, preamble);
  if (declaration !== undefined) return declaration;
  if (parser.at('static') && parser.at('if', 1)) {
    parser.fail('`static if` is not allowed at module level', 'use `version (name)`');
  }
  const mutable = parser.accept('mut');
  const result = parser.accept('auto') ? undefined : parseType(parser, 'a declaration');
  const length = nameLength(parser);
  const next = parser.textAt(length);
  if (length > 0 && (mutable || next === '=' || next === ';' || next === ',')) {
    const name = parser.text;
    fail(parser.tokenSpan(), `\`${name}\` is a global variable, which Neat does not have`, {
      help: [
        asAlias(`for a constant, write \`alias ${name} = value;\``, parser.tokenSpan()),
        'for state, declare it in `main` and pass it on, or keep it in an object',
      ],
    });
  }
  return parseFunction(parser, functionPreamble(preamble, 'function'), result);
}

// alias = "alias" name [names] "=" (type | expression) ";"
function parseAlias(parser: Parser, { start, doc, visibility }: Preamble): Alias | Template {
  parser.expect('alias');
  const name = parseName(parser, 'the name of an alias');
  const parameters = parser.at('(') ? parseNameList(parser) : undefined;
  if (!parser.accept('=')) {
    const reversed = /alias ([^=;]+) (\w+);/;
    parser.gap(
      '`=`',
      rewriting('write `alias name = target;`', name.span, reversed, 'alias $2 = $1;'),
    );
  }
  const target = unlessCutShort(parser, parseTypeOrExpression(parser, ';'));
  expectSemicolon(parser);
  const span = parser.spanFrom(start);
  return templated<Alias>(parameters, { kind: 'alias', name, visibility, doc, target, span });
}

// template = "template" name names "{" definition "}"
function parseTemplate(parser: Parser, { start, doc, visibility }: Preamble): Template {
  parser.expect('template');
  const name = parseName(parser, 'the name of a template');
  const parameters = parseNameList(parser);
  const opener = parser.position;
  parser.expect('{');
  const declaration = parseDefinition(parser, preambleAt(parser));
  if (parser.word !== '') parser.expected('`}`', 'a template holds exactly one declaration');
  expectCloser(parser, '}', opener);
  const span = parser.spanFrom(start);
  return { kind: 'template', name, visibility, doc, parameters, declaration, span };
}

// enum = "enum" name "{" [identifier {"," identifier} [","]] "}"
function parseEnum(parser: Parser, { start, doc, visibility }: Preamble): Enum {
  parser.expect('enum');
  const name = parseName(parser, 'the name of an enum');
  if (!parser.at('{')) {
    parser.expected('`{`', asAlias('for a constant, write `alias name = value;`', name.span));
  }
  const members = parseList(parser, namesInBraces, () => {
    const member = parser.expectName('the name of an enum member');
    if (parser.at('=')) {
      const help = `they count from 0; for a constant, write \`alias ${member.text} = value;\``;
      parser.fail('the members of an enum cannot be given values', help);
    }
    return member;
  });
  return { kind: 'enum', name, visibility, doc, members, span: parser.spanFrom(start) };
}
