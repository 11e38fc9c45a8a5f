// Formatting, as edits of the lines that change, so that the cursor and the marks stay in place.

import { diffArrays } from 'diff';
import type * as lsp from 'vscode-languageserver';
import { formatText } from '../../format/index.ts';
import { modulesNear } from '../../packages/nearby-modules.ts';
import { CompileError } from '../../source/diagnostic.ts';
import type { Document } from './documents.ts';

/** With more changed lines than this, comparing costs more than it saves. */
const maxEditLength = 1000;

/** Null for a file with a syntax error. The editor shows that already, and may be saving. */
export function formattingEdits({ path, text: document }: Document): lsp.TextEdit[] | null {
  const before = document.getText();
  let after: string;
  try {
    after = formatText(path, before, modulesNear(path));
  } catch (error) {
    if (error instanceof CompileError) return null;
    throw error;
  }
  const replacing = (start: number, end: number, newText: string): lsp.TextEdit => ({
    range: { start: document.positionAt(start), end: document.positionAt(end) },
    newText,
  });
  const parts = diffArrays(before.split(/(?<=\n)/), after.split(/(?<=\n)/), { maxEditLength });
  if (!parts) return [replacing(0, before.length, after)];

  const edits: lsp.TextEdit[] = [];
  let offset = 0;
  for (const [index, { value, added, removed }] of parts.entries()) {
    const lines = value.join('');
    const start = offset;
    if (!added) offset += lines.length;
    if (removed) edits.push(replacing(start, offset, ''));
    else if (added && parts[index - 1]?.removed) edits[edits.length - 1].newText = lines;
    else if (added) edits.push(replacing(start, start, lines));
  }
  return edits;
}
