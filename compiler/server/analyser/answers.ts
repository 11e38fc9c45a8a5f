// Puts a question to the queries, and their answer into the terms of the protocol.

import * as lsp from 'vscode-languageserver';
import * as queries from '../../queries/index.ts';
import { wordAt } from '../../queries/words.ts';
import { replace } from '../../source/edits.ts';
import { type SourceFile, spanText } from '../../source/file.ts';
import { refuse } from '../../system/failure.ts';
import { kinds } from '../kinds.ts';
import type { Answer, Question, Topic } from '../messages.ts';
import { realPathOf } from '../paths.ts';
import { offsetOf, positionOf, rangeOf, spanOf, textEditOf } from '../positions.ts';
import { firstUserMacroIn } from './macros.ts';
import type { Project } from './project.ts';
import { editsByFile, isInFile, locationOf } from './reports.ts';
import type { Subject } from './subject.ts';

const highlightKinds = {
  declaration: lsp.DocumentHighlightKind.Write,
  write: lsp.DocumentHighlightKind.Write,
  read: lsp.DocumentHighlightKind.Read,
};

export function answer(
  project: Project,
  subject: Subject,
  question: Exclude<Question, { readonly topic: 'fixes' }>,
): Answer<Topic> {
  if (question.topic === 'symbols') {
    return queries
      .workspaceSymbols(subject.searchedModules(), question.query)
      .map(({ name, kind, container, span }) => ({
        name,
        kind: kinds[kind].symbol,
        containerName: container,
        location: locationOf(span),
      }));
  }
  const file = project.files.read(question.path) ?? refuse(`there is no file \`${question.path}\``);
  if (question.topic === 'hints') {
    return queries.inlayHints(subject, spanOf(file, question.range)).map(({ offset, label }) => ({
      position: positionOf(file, offset),
      label,
      kind: lsp.InlayHintKind.Type,
    }));
  }
  const cursor = [subject, file, offsetOf(file, question.position)] as const;
  switch (question.topic) {
    case 'hover':
      return hoverOf(queries.hover(...cursor));
    case 'definition':
      return queries.definition(...cursor).flatMap(placeOf);
    case 'typeDefinition':
      return queries.typeDefinition(...cursor).flatMap(placeOf);
    case 'implementations':
      return queries.implementations(...cursor).flatMap(placeOf);
    case 'references':
      return queries
        .references(...cursor)
        .filter(({ role }) => question.withDeclaration || role !== 'declaration')
        .flatMap(({ span }) => placeOf(span));
    case 'highlights':
      return queries
        .highlights(...cursor)
        .map(({ span, role }) => ({ range: rangeOf(span), kind: highlightKinds[role] }));
    case 'completion':
      return completionsOf(queries.complete(...cursor));
    case 'signature':
      return signaturesOf(queries.signatureHelp(...cursor));
    case 'prepareRename': {
      const result = queries.prepareRename(...cursor);
      if ('refusal' in result) refuse(result.refusal);
      return { range: rangeOf(result.span), placeholder: spanText(result.span) };
    }
    case 'rename': {
      if (!project.setup.runsMacros) refuseIfHidden(...cursor);
      const result = queries.rename(...cursor, question.newName);
      return 'refusal' in result ? refuse(result.refusal) : editsByFile(result.edits);
    }
    case 'followRename':
      return editsByFile(ownUses(...cursor).map(({ span }) => replace(span, question.newName)));
  }
}

/** Of a name that another project declares. */
function ownUses(subject: Subject, file: SourceFile, offset: number): queries.Reference[] {
  const word = wordAt(file, offset);
  const own = new Set(subject.ownModules().map((tree) => tree.file));
  return queries
    .references(subject, file, offset)
    .filter(({ span }) => own.has(span.file) && word && spanText(span) === spanText(word));
}

/** Without its macros a file cannot be read for certain, and a missed use would break it. */
function refuseIfHidden(subject: Subject, file: SourceFile, offset: number): void {
  const word = wordAt(file, offset);
  if (!word) return;
  const name = spanText(word);
  for (const tree of subject.ownModules()) {
    const line = firstUserMacroIn(tree);
    const words = line ? tree.file.text.slice(line.end).split(/[^\p{L}\p{N}_]+/u) : [];
    if (words.includes(name))
      refuse(`macros are turned off, and ${tree.file.path} may use \`${name}\``);
  }
}

function placeOf(location: queries.Location): lsp.Location[] {
  if ('file' in location) return isInFile(location) ? [locationOf(location)] : [];
  const start = { line: location.line - 1, character: 0 };
  return [{ uri: realPathOf(location.path), range: { start, end: start } }];
}

function markdown(value: string | undefined): lsp.MarkupContent | undefined {
  return value ? { kind: lsp.MarkupKind.Markdown, value } : undefined;
}

function hoverOf(hover: queries.Hover | undefined): Answer<'hover'> {
  if (!hover) return null;
  return { range: rangeOf(hover.span), code: hover.code, doc: hover.doc };
}

function completionsOf({ span, incomplete, items }: queries.Completions): lsp.CompletionList {
  const range = rangeOf(span);
  return {
    isIncomplete: incomplete,
    items: items.map(({ label, kind, detail, doc, insert, rank, extraEdits }) => ({
      label,
      kind: kinds[kind].item,
      detail,
      documentation: markdown(doc),
      sortText: `${rank}${label}`,
      textEdit: { range, newText: insert ?? label },
      additionalTextEdits: extraEdits?.map(textEditOf),
    })),
  };
}

function signaturesOf(help: queries.SignatureHelp | undefined): lsp.SignatureHelp | null {
  if (!help) return null;
  return {
    signatures: help.signatures.map(({ label, parameters, doc, activeParameter }) => ({
      label,
      documentation: markdown(doc),
      parameters: parameters.map(([start, end]) => ({ label: [start, end] })),
      activeParameter,
    })),
    activeSignature: help.active,
    activeParameter: help.signatures[help.active]?.activeParameter,
  };
}
