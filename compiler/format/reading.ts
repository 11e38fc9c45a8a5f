// Parsing a file without running its macros. What only they could read is hidden from the parser.

import { CompileError, type Diagnostic } from '../source/diagnostic.ts';
import type { SourceFile, Span } from '../source/file.ts';
import { tokenize } from '../syntax/lexer/lexer.ts';
import type { Tokens } from '../syntax/lexer/tokens.ts';
import { parseModule } from '../syntax/module.ts';
import type { Module } from '../syntax/tree.ts';
import { builtInMacros } from './built-in-macros.ts';
import { type Cue, cuesOf, findCues, type SourceOf } from './macro-cues.ts';
import { Pieces } from './pieces.ts';
import { hide, outermost, type Place, type Region, regionsAround } from './unknown-syntax.ts';

export interface Reading {
  readonly module: Module;
  readonly pieces: Pieces;
  /** The offset from which on a user's macro may be at work; infinite if none is. */
  readonly macrosFrom: number;
}

/** A `macro import` or a `macro(...)` of the user's. */
interface UserMacro {
  /** That of its name. It is at work from there on. */
  readonly span: Span;
  readonly cues: readonly Cue[];
}

function parse(file: SourceFile, sourceOf: SourceOf) {
  const macros: UserMacro[] = [];
  const note = (span: Span, source = '') => {
    macros.push({ span, cues: cuesOf(source, sourceOf) });
    return [];
  };
  const { module, diagnostics } = parseModule(file, {
    importMacros: ({ name, span }) => builtInMacros.get(name) ?? note(span, sourceOf(name)),
    registerMacros: ({ span }) => note(span, file.text.slice(0, span.start)),
  });
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return { module, errors, macros };
}

function cuedPlaces(tokens: Tokens, macros: readonly UserMacro[]): Place[] {
  // The lines that switch macros on must stay in the parser's sight.
  const namesMacro = ({ start }: Place) =>
    macros.some(({ span }) => span.start <= start && start < span.end);
  return macros.flatMap(({ span, cues }) =>
    findCues(tokens, cues)
      .map((at) => ({ start: tokens.starts[at], end: tokens.ends[at] }))
      .filter((place) => place.start >= span.end && !namesMacro(place)),
  );
}

/** Throws a `CompileError` for a syntax error that no macro can account for. */
export function read(file: SourceFile, sourceOf: SourceOf = () => undefined): Reading {
  let visible = file;
  let regions: readonly Region[] = [];
  let firstErrors: readonly Diagnostic[] | undefined;
  for (;;) {
    const { module, errors, macros } = parse(visible, sourceOf);
    const macrosFrom = Math.min(...macros.map(({ span }) => span.end));
    const tokens = tokenize(visible);
    const places = [...errors.map(({ span }) => span), ...cuedPlaces(tokens, macros)];
    if (places.length === 0) {
      return { module, macrosFrom, pieces: new Pieces(file.text, tokens, regions) };
    }
    if (errors.length > 0) firstErrors ??= errors;
    const certain = errors.filter(({ span }) => span.start < macrosFrom);
    if (certain.length > 0)
      throw new CompileError(visible === file ? certain : (firstErrors ?? errors));
    const found = regionsAround(visible.text, tokens, places);
    const text = hide(visible.text, outermost(found));
    if (text === visible.text) throw new CompileError(firstErrors ?? tokens.diagnostics);
    regions = outermost([...regions, ...found]);
    visible = { ...file, text };
  }
}
