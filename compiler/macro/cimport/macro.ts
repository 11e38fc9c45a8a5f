// `import c_header("name.h", "flags");`

import { createHash } from 'node:crypto';
import { textOfBytes } from '../../source/bytes.ts';
import { fail } from '../../source/diagnostic.ts';
import { rewriting } from '../../source/edits.ts';
import type { Span } from '../../source/file.ts';
import { parseString } from '../../syntax/grammar/literals.ts';
import type { SyntaxMacro } from '../../syntax/hooks.ts';
import { parseParenthesized } from '../../syntax/lists.ts';
import type { Parser } from '../../syntax/parser.ts';
import type { GeneratedModule } from '../../syntax/tree.ts';
import { parseHeader } from './c/header.ts';
import { locateHeader, locateIn } from './c/locations.ts';
import { contentsOf } from './contents.ts';
import type { CHeaderHost } from './host.ts';
import { Nodes } from './nodes.ts';
import { Scope } from './scope.ts';

export function cImportMacro(host: CHeaderHost): SyntaxMacro {
  return {
    // c-header = "c_header" "(" string ["," string] ")"
    import(parser) {
      const { start } = parser;
      if (!parser.at('(', 1) || !parser.accept('c_header')) return undefined;
      const [header, flags] = parseParenthesized(parser, () => [
        parsePlainString(parser, 'the name of a header'),
        parser.accept(',') ? parsePlainString(parser, 'the list of flags') : '',
      ]);
      return headerModule(host, header, flags, parser.spanFrom(start));
    },
  };
}

function parsePlainString(parser: Parser, what: string): string {
  const literal = parseString(parser);
  if (literal.kind !== 'string') fail(literal.span, `${what} cannot have an interpolation`);
  if (literal.bytes === '') fail(literal.span, `${what} cannot be empty`);
  return textOfBytes(literal.bytes);
}

/** The module that `import c_header(header, flagText)` imports. Nothing is read until it is loaded. */
export function headerModule(
  host: CHeaderHost,
  header: string,
  flagText: string,
  span: Span,
): GeneratedModule {
  if (/[<>\p{Cc}]/u.test(header)) {
    const help = [
      rewriting(
        'write only the name, as in `c_header("stdio.h")`',
        span,
        /(c_header\()?"<([^<>"]+)>"/,
        '$1"$2"',
      ),
    ];
    fail(span, 'the name of a header cannot contain `<`, `>` or a line break', { help });
  }
  const flags = splitFlags(flagText, span);
  const key = `c_header ${JSON.stringify([header, ...flags])}`;
  const load = () => {
    const output = host.preprocess(header, flags);
    if ('failure' in output) refuse(header, output.failure, span);
    const prefix = `neat_c_${createHash('sha256').update(key).digest('hex').slice(0, 8)}`;
    const linker = {
      prefix,
      add: (code: string) => host.linkWith(header, flags, code),
      complaints: (code: string) => host.complaints(header, flags, code),
    };
    const scope = new Scope(parseHeader(output.text, host.system), new Nodes(span), linker);
    const locate = (name: string, record?: string) =>
      name === header ? locateHeader(output.text, header) : locateIn(output.text, name, record);
    return { ...contentsOf(scope), locate };
  };
  return { kind: 'generatedModule', key, name: header, span, load };
}

function refuse(header: string, complaint: string, span: Span): never {
  const missing = /error: (?:(.*): No such file|'(.*)' file not found)/.exec(complaint);
  if (missing === null) fail(span, `cannot preprocess \`${header}\`:\n${complaint.trim()}`);
  const name = missing[1] ?? missing[2];
  const includer = name === header ? '' : `, which \`${header}\` includes`;
  return fail(span, `cannot find the C header \`${name}\`${includer}`, {
    help: ["install the library's development package, or name the header's folder with `-I`"],
  });
}

/** Splits at blanks and honours quotes as a shell does, but runs nothing. */
function splitFlags(text: string, span: Span): string[] {
  if (/`|\$\(|\0/.test(text)) {
    const help = ['no shell reads them: write out what the command prints'];
    fail(span, 'the flags of `c_header` cannot run a command', { help });
  }
  const words = text.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|\S)+/gs) ?? [];
  return words.map((word) =>
    word.replace(/"((?:\\.|[^"\\])*)"|'([^']*)'|\\([ "'\\])/gs, (_, double, single, escaped) => {
      return double?.replace(/\\(["\\])/g, '$1') ?? single ?? escaped;
    }),
  );
}
