// Characters and strings.

import { type ByteString, bytesOfText } from '../../source/bytes.ts';
import { type Help, warningAt } from '../../source/diagnostic.ts';
import { fix, insertBefore, replace, rewriting } from '../../source/edits.ts';
import { type Span, spanText } from '../../source/file.ts';
import { Token } from '../lexer/tokens.ts';
import { expectCloser } from '../lists.ts';
import type { Parser } from '../parser.ts';
import type { CharLiteral, Expression, FormatString, StringLiteral } from '../tree.ts';
import { parseExpression } from './expressions.ts';

const escapes: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  '0': '\0',
  '\\': '\\',
  '"': '"',
  "'": "'",
  $: '$',
};

/** The bytes that the text at `span` stands for. */
function decodeEscapes(parser: Parser, span: Span): ByteString {
  const text = spanText(span);
  if (!text.includes('\\')) return bytesOfText(text);
  let bytes = '';
  let done = 0;
  for (const match of text.matchAll(/\\(?:x([\da-fA-F]{2})|(\r?\n[ \t]*)|(.))/gsu)) {
    const [written, hex, lineBreak, letter] = match;
    bytes += bytesOfText(text.slice(done, match.index));
    done = match.index + written.length;
    if (hex !== undefined) bytes += String.fromCharCode(Number.parseInt(hex, 16));
    else if (lineBreak !== undefined) continue;
    else if (letter in escapes) bytes += escapes[letter];
    else {
      const place = { file: span.file, start: span.start + match.index, end: span.start + done };
      parser.report(place, `unknown escape \`${written}\``, escapeHelp(letter, place));
    }
  }
  return bytes + bytesOfText(text.slice(done));
}

function escapeHelp(letter: string, place: Span): Help {
  if (letter === 'x') return '`\\x` takes exactly two hex digits, as in `\\x0a`';
  if (letter === 'u') {
    const help = 'write the character itself, or its UTF-8 bytes with `\\x`';
    const digits = /^[\da-f]{4}/i.exec(place.file.text.slice(place.end, place.end + 4))?.[0];
    const character = String.fromCharCode(Number.parseInt(digits ?? '0', 16));
    if (!/[^\p{C}"'$\\]/u.test(character)) return help;
    return fix(help, replace({ ...place, end: place.end + 4 }, character));
  }
  const help = 'the escapes are \\n \\r \\t \\0 \\\\ \\" \\\' \\$ and \\xNN; a backslash is `\\\\`';
  return fix(help, insertBefore(place, '\\'));
}

function parseQuotedToken(parser: Parser): { span: Span; inside: Span } {
  const span = parser.takeSpan();
  return { span, inside: { file: span.file, start: span.start + 1, end: span.end - 1 } };
}

// char = "'" (byte | escape) "'"
export function parseChar(parser: Parser): CharLiteral {
  const { span, inside } = parseQuotedToken(parser);
  const bytes = decodeEscapes(parser, inside);
  if (bytes.length !== 1) {
    const text = spanText(inside);
    const cause = text === '' ? 'this one is empty' : `this one has ${bytes.length}`;
    const written = `"${text.replace(/\\.|["$]/g, (it) => (it.length === 1 ? `\\${it}` : it))}"`;
    const help = fix(`a string takes double quotes: \`${written}\``, replace(span, written));
    const message = `a character literal holds one byte, but ${cause}`;
    if (text === '') parser.report(span, message, help);
    else
      parser.diagnostics.push(
        warningAt('long-character', span, `${message}; only the first counts`, { help: [help] }),
      );
  }
  return { kind: 'char', value: bytes.charCodeAt(0) || 0, span };
}

export function parseRawString(parser: Parser): StringLiteral {
  const { span, inside } = parseQuotedToken(parser);
  return { kind: 'string', bytes: bytesOfText(spanText(inside)), span };
}

// string = '"' {text | escape | "$" identifier | "$(" expression ["="] ")"} '"'
export function parseString(parser: Parser): StringLiteral | FormatString {
  const { start, kind: first } = parser;
  if (first !== Token.stringStart) parser.expected('a string');
  parser.skip();
  const parts: Expression[] = [];
  let text: StringLiteral | undefined;
  let interpolated = false;
  for (let { kind } = parser; kind !== Token.stringEnd; kind = parser.kind) {
    if (kind !== Token.stringText && kind !== Token.interpolation) {
      parts.push(parser.missing('`"`'));
      return { kind: 'formatString', parts, span: parser.spanFrom(start) };
    }
    const span = parser.takeSpan();
    if (kind === Token.stringText) {
      text = { kind: 'string', bytes: decodeEscapes(parser, span), span };
      parts.push(text);
    } else {
      interpolated = true;
      parts.push(...parseInterpolation(parser, span));
    }
  }
  parser.skip();
  const span = parser.spanFrom(start);
  // The copy has no spare room.
  if (interpolated) return { kind: 'formatString', parts: parts.slice(), span };
  return { kind: 'string', bytes: text?.bytes ?? '', span };
}

function parseInterpolation(parser: Parser, dollar: Span): Expression[] {
  const name = parser.acceptName();
  if (name) return [{ kind: 'identifier', name: name.text, moduleLevel: false, span: name.span }];
  const opener = parser.position;
  if (!parser.accept('(')) {
    const help =
      parser.file.text[dollar.end] === '{'
        ? rewriting(
            'an interpolation takes parentheses: `$(expression)`',
            dollar,
            /\$\{([^{}]+)\}/,
            '$($1)',
          )
        : fix('for a dollar sign, write `\\$`', insertBefore(dollar, '\\'));
    parser.report(dollar, 'a `$` in a string must be followed by a name or `(`', help);
    return [];
  }
  const { start } = parser;
  const value = parseExpression(parser);
  const span = parser.spanFrom(start);
  const labelled = parser.accept('=');
  expectCloser(parser, ')', opener);
  if (!labelled) return [value];
  return [{ kind: 'string', bytes: bytesOfText(`${spanText(span)} = `), span }, value];
}
