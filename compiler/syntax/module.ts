// A whole file.

import { CompileError, type Diagnostic, hasErrors } from '../source/diagnostic.ts';
import { fix, insertBefore, removeWord, replace } from '../source/edits.ts';
import { lineSpan, positionAt, type SourceFile } from '../source/file.ts';
import { parseVersion } from './grammar/conditionals.ts';
import { parseDefinition } from './grammar/declarations.ts';
import { parseDeferrable } from './grammar/deferred.ts';
import { type Preamble, parseParameters } from './grammar/functions.ts';
import { parseDottedName, parseImport } from './grammar/imports.ts';
import { parseNamedList } from './grammar/operands.ts';
import { parseType } from './grammar/types.ts';
import type { ParseHost, SyntaxMacro } from './hooks.ts';
import { keptTokensOf } from './lexer/kept-tokens.ts';
import { expectSemicolon, parseParenthesized } from './lists.ts';
import type { Damage } from './mending/damage.ts';
import { Mender } from './mending/mender.ts';
import { repairTokens } from './mending/repair.ts';
import { replayable } from './mending/replay.ts';
import { Parser } from './parser.ts';
import { declarationsFrom } from './recovery/places.ts';
import { recoverEntry } from './recovery/recovery.ts';
import { selectDiagnostics } from './recovery/selection.ts';
import type { ExternFunction, ExternVariable, Module, ModuleEntry, Name } from './tree.ts';

export interface ParsedModule {
  /** If there is an error among the diagnostics, it has holes, and `damage` tells where. */
  readonly module: Module;
  readonly diagnostics: readonly Diagnostic[];
  readonly damage?: Damage | undefined;
}

export function parseModule(file: SourceFile, host: ParseHost): ParsedModule {
  const parser = new Parser(file, host.soundBodies && keptTokensOf(file));
  parser.recovers = true;
  parser.bodies = host.bodies ?? 'kept';
  parser.soundBodies = host.soundBodies;
  host.soundBodies?.startParse();
  const { first, second } = replayable(host);
  const { module, failure } = readModule(parser, first);
  const diagnostics = selectDiagnostics(parser, failure);
  if (!hasErrors(diagnostics)) return { module, diagnostics };
  return mendModule(parser, second, diagnostics);
}

function mendModule(
  { file, tokens: written }: Parser,
  host: ParseHost,
  found: readonly Diagnostic[],
): ParsedModule {
  const { tokens, places } = repairTokens(file, written);
  const parser = new Parser(file, tokens);
  const mender = new Mender(parser);
  parser.mender = mender;
  parser.soundBodies = host.soundBodies;
  parser.bodies = host.bodies ?? 'kept';
  mender.spans.push(...places);
  for (const { severity, span } of tokens.diagnostics) {
    if (severity === 'error') mender.spans.push(lineSpan(file, positionAt(file, span.start).line));
  }
  const { module } = readModule(parser, host);
  const diagnostics = found.map((each) => mender.blameUnfinishedLine(each));
  return { module, diagnostics, damage: { spans: mender.spans, lostNames: mender.lostNames } };
}

// file = "module" dotted-name ";" {module-entry}
/** `failure` is what ended the reading early. */
function readModule(
  parser: Parser,
  host: ParseHost,
): { module: Module; failure: readonly Diagnostic[] } {
  const { file, mender } = parser;
  const doc = parser.documentation();
  const entries: ModuleEntry[] = [];
  let name: Name = { text: '', span: parser.tokenSpan() };
  let ownMacros: readonly SyntaxMacro[] = [];
  const importedMacros = new Set<SyntaxMacro>();
  const soFar = (): Module => {
    return { file, name, doc, entries: entries.slice(), ownMacros, activeMacros: parser.macros };
  };
  const loadMacros = (entry: ModuleEntry): void => {
    try {
      if (entry.kind === 'macroRegistration') {
        ownMacros = host.registerMacros(entry.name, soFar());
      } else if (entry.kind === 'import' && entry.macro && entry.module.kind === 'moduleName') {
        for (const macro of host.importMacros(entry.module, soFar())) importedMacros.add(macro);
      }
    } catch (error) {
      if (!mender || !(error instanceof CompileError)) throw error;
      // The rest is read without the macros. If they exist, they may give any text a new meaning.
      const isUnknown = entry.kind === 'import' && error.diagnostics[0]?.span.file === file;
      if (isUnknown) mender.loseNamesFrom(entry.span.start);
      else mender.discardRest(entry.span.start);
    }
  };

  let { start } = parser;
  try {
    name = parseModuleLine(parser) ?? name;
    while (!parser.atEnd) {
      start = parser.start;
      const importsMacros = parser.at('macro') && parser.at('import', 1);
      const entry = recoverEntry(parser, 'module', parseTopLevelEntry);
      // After a faulty `macro import` the grammar is unknown.
      if (importsMacros && entry?.kind !== 'import') throw new CompileError([]);
      if (entry === undefined) continue;
      // The text above is about to be compiled and run, which faulty text cannot be.
      const isRun = entry.kind === 'macroRegistration' && !mender;
      if (isRun && hasErrors([...parser.tokens.diagnostics, ...parser.diagnostics])) break;
      loadMacros(entry);
      entries.push(entry);
      if (ownMacros.length + importedMacros.size > 0 && changesGrammar(entry)) {
        const active = [...ownMacros, ...importedMacros];
        const isSettled = !parser.atEnd && !parser.at('macro');
        const macros = (isSettled && host.combineMacros?.(active, soFar())) || active;
        parser.setGrammar({ macros, splicer: undefined });
      }
    }
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    mender?.discardRest(start);
    return { module: soFar(), failure: error.diagnostics };
  }
  return { module: soFar(), failure: [] };
}

function changesGrammar(entry: ModuleEntry): boolean {
  return entry.kind === 'macroRegistration' || (entry.kind === 'import' && entry.macro);
}

function parseModuleLine(parser: Parser): Name | undefined {
  if (!parser.accept('module')) {
    if (parser.mender) return undefined;
    const stem = /([^/\\]*?)(\.\w*)?$/.exec(parser.file.path)?.[1];
    const top = { file: parser.file, start: 0, end: 0 };
    const help = fix(
      `add \`module ${stem};\` as its first line`,
      replace(top, `module ${stem};\n`),
    );
    parser.report(parser.tokenSpan(), 'this file does not start with a `module` line', help);
    return undefined;
  }
  return recoverEntry(parser, 'module', () => {
    const name = parseDottedName(parser);
    if (parser.at('-')) {
      parser.fail('the name of a module cannot contain `-`', 'use `_`, in the file name too');
    }
    expectSemicolon(parser);
    return name;
  });
}

// top-level-entry = "macro" "(" identifier ")" ";" | module-entry
function parseTopLevelEntry(parser: Parser): ModuleEntry {
  const { start } = parser;
  if (!(parser.at('(', 1) && parser.accept('macro'))) return parseModuleEntry(parser, true);
  const name = parseParenthesized(parser, () => parser.expectName('the name of a function'));
  expectSemicolon(parser);
  return { kind: 'macroRegistration', name, span: parser.spanFrom(start) };
}

// module-entry = version | ["public" | "private"] (import | extern | unittest | pragma | definition)
function parseModuleEntry(parser: Parser, toplevel: boolean): ModuleEntry {
  const { start } = parser;
  const doc = parser.documentation();
  const word = parser.text;
  const visibility = word === 'public' || word === 'private' ? word : undefined;
  if (visibility !== undefined) parser.skip();
  const preamble: Preamble = { start, doc, visibility };
  switch (parser.text) {
    case 'version':
      if (visibility !== undefined) {
        const word = parser.spanFrom(start);
        const inside = parser.tokenSpan(parser.position + 4);
        const firsts = parser.at('{', 4) ? declarationsFrom(parser.file, inside.end) : [inside];
        const marks = firsts.map((first) => insertBefore(first, `${visibility} `));
        const help = `write \`${visibility}\` on each declaration inside`;
        parser.report(
          word,
          `a \`version\` block cannot be ${visibility}`,
          fix(help, removeWord(word), ...marks),
        );
      }
      return parseVersion(parser, 'module', () => parseModuleEntry(parser, false));
    case 'macro':
      if (!parser.at('(', 1)) return parseImport(parser, preamble, toplevel);
      return parser.fail(
        '`macro(...)` is allowed only directly at module level',
        'it takes no `public` or `private`, and cannot stand in a `version` block',
      );
    case 'import':
      return parseImport(parser, preamble, toplevel);
    case 'extern':
      return parseExtern(parser, preamble);
    case 'unittest': {
      parser.skip();
      const body = parseDeferrable(parser);
      return { kind: 'unittest', doc, body, span: parser.spanFrom(start) };
    }
    case 'pragma': {
      parser.skip();
      const { name, args } = parseNamedList(parser, 'the name of a pragma');
      expectSemicolon(parser);
      return { kind: 'pragma', name, args, span: parser.spanFrom(start) };
    }
    default:
      return parseDefinition(parser, preamble);
  }
}

// extern = "extern" "(" "C" ")" type identifier [parameters] ";"
function parseExtern(parser: Parser, preamble: Preamble): ExternFunction | ExternVariable {
  const { start, doc, visibility } = preamble;
  const form = 'each C function is declared like `extern(C) int puts(char* text);`';
  const linkage = parser.tokenSpan(parser.position, 4);
  for (const text of ['extern', '(', 'C', ')']) {
    if (!parser.accept(text)) parser.expected(`\`${text}\``, form);
  }
  if (parser.at('{') || (parser.at(':') && !parser.touchesPrevious(1)))
    parser.expected('a type', form);
  const type = parseType(parser);
  const name = parser.expectName('the name of a C function or variable');
  const signature = parser.at('(') ? parseParameters(parser, 'extern') : undefined;
  if (parser.at('{') || parser.at('=>')) {
    const help = 'remove `extern(C)`: `&f` of any function can be passed to C';
    parser.fail('an `extern(C)` function cannot have a body', fix(help, removeWord(linkage)));
  }
  expectSemicolon(parser);
  const span = parser.spanFrom(start);
  if (signature === undefined) return { kind: 'externVariable', name, visibility, doc, span, type };
  const { parameters, variadic } = signature;
  return {
    kind: 'externFunction',
    name,
    visibility,
    doc,
    span,
    result: type,
    parameters,
    variadic,
  };
}
