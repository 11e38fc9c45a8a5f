// Parsing a file without running its macros. What only they could read is hidden from the parser.

import { CompileError, type Diagnostic } from '../source/diagnostic.ts';
import type { SourceFile } from '../source/file.ts';
import { tokenize } from '../syntax/lexer/lexer.ts';
import { parseModule } from '../syntax/module.ts';
import type { Module } from '../syntax/tree.ts';
import { builtInMacros } from './built-in-macros.ts';
import { Pieces } from './pieces.ts';
import { hide, outermost, type Region, regionsAround } from './unknown-syntax.ts';

export interface Reading {
  readonly module: Module;
  readonly pieces: Pieces;
  /** The offset from which on a user's macro may be at work; infinite if none is. */
  readonly macrosFrom: number;
}

function parse(file: SourceFile) {
  let macrosFrom = Number.POSITIVE_INFINITY;
  const unknownFrom = (offset: number) => {
    macrosFrom = Math.min(macrosFrom, offset);
    return [];
  };
  const { module, diagnostics } = parseModule(file, {
    importMacros: ({ name, span }) => builtInMacros.get(name) ?? unknownFrom(span.end),
    registerMacros: ({ span }) => unknownFrom(span.end),
  });
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return { module, errors, macrosFrom };
}

/** Throws a `CompileError` for a syntax error that no macro can account for. */
export function read(file: SourceFile): Reading {
  let visible = file;
  let regions: readonly Region[] = [];
  let firstErrors: readonly Diagnostic[] | undefined;
  for (;;) {
    const { module, errors, macrosFrom } = parse(visible);
    const tokens = tokenize(visible);
    if (errors.length === 0) {
      return { module, macrosFrom, pieces: new Pieces(file.text, tokens, regions) };
    }
    firstErrors ??= errors;
    const certain = errors.filter(({ span }) => span.start < macrosFrom);
    if (certain.length > 0) throw new CompileError(visible === file ? certain : firstErrors);
    const found = regionsAround(visible.text, tokens, errors);
    const text = hide(visible.text, outermost(found));
    if (text === visible.text) throw new CompileError(firstErrors);
    regions = outermost([...regions, ...found]);
    visible = { ...file, text };
  }
}
