import { errorAt } from '../../source/diagnostic.ts';
import { rewriting } from '../../source/edits.ts';
import type { SyntaxMacro } from '../hooks.ts';
import { expectSemicolon, parseParenthesized } from '../lists.ts';
import { FatalSyntaxError, type Parser } from '../parser.ts';
import { moveImport } from '../recovery/import-edits.ts';
import type { GeneratedModule, Import, ModuleName, Name } from '../tree.ts';
import type { Preamble } from './functions.ts';

// dotted-name = identifier {"." identifier}
export function parseDottedName(parser: Parser): Name {
  const first = parser.expectName('the name of a module');
  let { text } = first;
  while (parser.accept('.')) text += `.${parser.expectName('the name of a module').text}`;
  return { text, span: parser.spanFrom(first.span.start) };
}

// module-name = ["package" "(" identifier ")" "."] dotted-name
function parseModuleName(parser: Parser): ModuleName {
  const { start } = parser;
  let packageName: Name | undefined;
  if (parser.at('(', 1) && parser.accept('package')) {
    packageName = parseParenthesized(parser, () => parser.expectName('the name of a package'));
    parser.expect('.');
  }
  const { text: name, span } = parseDottedName(parser);
  return {
    kind: 'moduleName',
    packageName,
    name,
    span: packageName ? parser.spanFrom(start) : span,
  };
}

const askForModule = (macro: SyntaxMacro, parser: Parser, toplevel: boolean) =>
  macro.import?.(parser, toplevel);

function tryGeneratedModule(parser: Parser, toplevel: boolean): GeneratedModule | undefined {
  const ask = () => parser.askMacros(askForModule, toplevel);
  // A half-typed `c_header("` then names a module that is not found, whose names are unknown.
  return parser.mending ? parser.attempt(ask) : ask();
}

// import = ["macro"] "import" module-name [":" identifier {"," identifier} [","]] ";"
export function parseImport(parser: Parser, preamble: Preamble, toplevel: boolean): Import {
  const macro = parser.accept('macro');
  if (macro && !toplevel) {
    const span = parser.tokenSpan(parser.position - 1, 2);
    const advice =
      'move it out of any function or `version` block; it applies to the rest of the file';
    const end = parser.file.text.indexOf(';', span.end) + 1;
    const help = [end > 0 ? moveImport(advice, { ...span, end }) : advice];
    // Reading on without the macro would give an error at each of its uses.
    throw new FatalSyntaxError([
      errorAt(span, 'a `macro import` is allowed only directly at module level', { help }),
    ]);
  }
  parser.expect('import');
  const generated = macro ? undefined : tryGeneratedModule(parser, toplevel);
  const module = generated ?? parseModuleName(parser);
  if (macro && parser.at(':')) {
    const help = 'import names with a plain `import`';
    const both = rewriting(
      help,
      parser.tokenSpan(),
      /import ([\w.()]+)\s*:/,
      'import $1;\nimport $1 :',
    );
    parser.fail('a `macro import` takes no list of names', both);
  }
  let symbols: Name[] | undefined;
  if (parser.accept(':')) {
    symbols = [];
    do symbols.push(parser.expectName('a name to import'));
    while (parser.accept(',') && !parser.at(';'));
  }
  expectSemicolon(parser);
  const { visibility, start } = preamble;
  return { kind: 'import', visibility, macro, module, symbols, span: parser.spanFrom(start) };
}
