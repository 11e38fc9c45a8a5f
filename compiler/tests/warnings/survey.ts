// Prints the warnings that conformance cases draw without a mark, all in one process. After a
// change to a rule, read them for false alarms:
//
//   node --import tsx compiler/tests/warnings/survey.ts [PATTERN...]

import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { mustBeRefused } from '../../../harness/corpus/case.ts';
import { findCases } from '../../../harness/corpus/find.ts';
import { ownCorpus } from '../../../harness/project.ts';
import { formatLocation, lineSpan, positionAt, spanText } from '../../source/file.ts';
import { checkText, projectFolder } from '../memory-build.ts';

for (const testCase of findCases(ownCorpus, process.argv.slice(2))) {
  if (mustBeRefused(testCase) || testCase.warnings.length > 0) continue;
  const path = relative(projectFolder, join(testCase.folder, `${testCase.name}.nt`));
  const { diagnostics } = checkText(path, readFileSync(join(projectFolder, path), 'utf8'));
  for (const { name, span, message } of diagnostics) {
    if (name === undefined) continue;
    const { line } = positionAt(span.file, span.start);
    const text = spanText(lineSpan(span.file, line)).trim();
    console.log(`${name}\t${testCase.id}\t${formatLocation(span)}\t${message}\t${text}`);
  }
}
