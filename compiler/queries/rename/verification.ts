// Checks the renamed text, in which every name must mean what it meant before.

import { applyEdits, type Edit } from '../../source/edits.ts';
import { formatLocation, type SourceFile, type Span } from '../../source/file.ts';
import type { Project } from '../project.ts';
import { type Declared, keyOf, placeKey } from '../survey/declared.ts';
import { Certainty, type Findings, type Occurrence } from '../survey/findings.ts';
import { type Extent, surveyNames } from '../survey/survey.ts';

function editsByFile(edits: readonly Edit[]): Map<SourceFile, Edit[]> {
  const byFile = new Map<SourceFile, Edit[]>();
  for (const edit of edits) {
    const list = byFile.get(edit.span.file) ?? [];
    byFile.set(edit.span.file, list);
    list.push(edit);
  }
  return byFile;
}

/** Only an occurrence of the old or the new name can be the first to change, so those suffice. */
export function changeOfMeaning(
  project: Project,
  { files }: Extent,
  before: Findings,
  edits: readonly Edit[],
  oldName: string,
  newName: string,
): string | undefined {
  const byFile = editsByFile(edits);
  const texts = new Map([...byFile].map(([file, own]) => [file, applyEdits(file.text, own)]));
  const after = surveyNames(project, [oldName, newName], { files, texts }).findings;

  const moved = (span: Span): Span => {
    const earlier = byFile.get(span.file)?.filter((edit) => edit.span.end <= span.start) ?? [];
    return { ...span, start: span.start + earlier.length * (newName.length - oldName.length) };
  };
  const movedKey = (declared: Declared) => declared.key ?? placeKey(moved(declared.span));
  const meaning = ({ targets, certainty }: Occurrence, key: typeof keyOf): string =>
    `${certainty === Certainty.lost} ${[...new Set(targets.map(key))].sort()}`;

  const changed = [...before.occurrences.values()].find((old) => {
    const now = after.at(moved(old.span));
    return !now || meaning(now, keyOf) !== meaning(old, movedKey);
  });
  const rival = changed && after.at(moved(changed.span))?.targets[0];
  if (changed && changed.name === newName) {
    return `the \`${newName}\` at ${formatLocation(changed.span)} would no longer mean what it does now`;
  }
  if (changed && rival) {
    return `at ${formatLocation(changed.span)}, \`${newName}\` would mean the one declared at ${formatLocation(rival.span)}`;
  }
  const known = new Set(before.errors.map(({ span }) => placeKey(moved(span))));
  const error = after.errors.find(({ span }) => !known.has(placeKey(span)));
  if (error) return `this would cause an error at ${formatLocation(error.span)}: ${error.message}`;
  return changed && `at ${formatLocation(changed.span)}, \`${newName}\` would not be found`;
}
