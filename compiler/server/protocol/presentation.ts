// Fits an answer to what the editor has said that it can show.

import type * as lsp from 'vscode-languageserver';
import type { OutlineEntry } from '../../queries/results.ts';
import { kinds } from '../kinds.ts';
import type { Answer } from '../messages.ts';
import { rangeOf } from '../positions.ts';

type Abilities = lsp.TextDocumentClientCapabilities;
type Documentation = string | lsp.MarkupContent | undefined;

function plainUnless(formats: readonly string[] | undefined, text: Documentation): Documentation {
  return typeof text === 'object' && !formats?.includes('markdown') ? text.value : text;
}

export function presentHover(hover: Answer<'hover'>, abilities: Abilities): lsp.Hover | null {
  if (!hover) return null;
  const { range, code, doc } = hover;
  const isPlain = abilities.hover?.contentFormat?.includes('markdown') === false;
  // A raw string in the code has backticks of its own.
  const fence = '`'.repeat(
    Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length)) + 1,
  );
  const value = [isPlain ? code : `${fence}neat\n${code}\n${fence}`, doc]
    .filter(Boolean)
    .join('\n\n');
  return { range, contents: { kind: isPlain ? 'plaintext' : 'markdown', value } };
}

export function presentCompletions(
  list: lsp.CompletionList,
  abilities: Abilities,
): lsp.CompletionList {
  const formats = abilities.completion?.completionItem?.documentationFormat;
  for (const item of list.items) item.documentation = plainUnless(formats, item.documentation);
  return list;
}

export function presentSignatures(help: lsp.SignatureHelp | null, abilities: Abilities) {
  const { documentationFormat, parameterInformation } =
    abilities.signatureHelp?.signatureInformation ?? {};
  for (const signature of help?.signatures ?? []) {
    signature.documentation = plainUnless(documentationFormat, signature.documentation);
    if (parameterInformation?.labelOffsetSupport) continue;
    for (const parameter of signature.parameters ?? []) {
      if (typeof parameter.label !== 'string')
        parameter.label = signature.label.slice(...parameter.label);
    }
  }
  return help;
}

export function presentOutline(
  entries: readonly OutlineEntry[],
  uri: string,
  abilities: Abilities,
): lsp.DocumentSymbol[] | lsp.SymbolInformation[] {
  const nested = ({
    name,
    kind,
    detail,
    span,
    nameSpan,
    children,
  }: OutlineEntry): lsp.DocumentSymbol => ({
    name,
    kind: kinds[kind].symbol,
    detail,
    range: rangeOf(span),
    selectionRange: rangeOf(nameSpan),
    children: children.map(nested),
  });
  const flat = (list: readonly OutlineEntry[], containerName?: string): lsp.SymbolInformation[] =>
    list.flatMap(({ name, kind, span, children }) => [
      { name, kind: kinds[kind].symbol, containerName, location: { uri, range: rangeOf(span) } },
      ...flat(children, name),
    ]);
  return abilities.documentSymbol?.hierarchicalDocumentSymbolSupport
    ? entries.map(nested)
    : flat(entries);
}
