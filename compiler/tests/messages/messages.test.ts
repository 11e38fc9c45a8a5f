import type { Diagnostic } from '../../source/diagnostic.ts';
import { noSpan } from '../../source/file.ts';
import { checkSnapshots } from '../../syntax/tests/snapshot.ts';
import { checkText } from '../memory-build.ts';

/** A place in the library moves whenever the library is edited. */
function withoutLibraryPlaces(diagnostic: Diagnostic): Diagnostic {
  const related = diagnostic.related.map((note) =>
    note.span.file === diagnostic.span.file ? note : { ...note, span: noSpan },
  );
  return { ...diagnostic, related };
}

for (const name of ['beginners.txt', 'related.txt', 'warnings.txt']) {
  checkSnapshots(new URL(name, import.meta.url), (source) =>
    checkText('test.nt', source).diagnostics.map(withoutLibraryPlaces),
  );
}
