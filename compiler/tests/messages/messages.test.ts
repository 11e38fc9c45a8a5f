import { renderDiagnostics } from '../../source/render.ts';
import { checkSnapshots } from '../../syntax/tests/snapshot.ts';
import { checkText } from '../memory-build.ts';

for (const name of ['beginners.txt', 'related.txt']) {
  checkSnapshots(new URL(name, import.meta.url), (source) =>
    renderDiagnostics(checkText('test.nt', source).diagnostics),
  );
}
