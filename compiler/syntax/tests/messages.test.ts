import { renderDiagnostics } from '../../source/render.ts';
import { parseText } from './parsing.ts';
import { checkSnapshots } from './snapshot.ts';

checkSnapshots(new URL('snapshots/mistakes.txt', import.meta.url), (source) =>
  renderDiagnostics(parseText(source).diagnostics),
);
