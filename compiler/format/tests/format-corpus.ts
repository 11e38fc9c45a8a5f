// Writes a formatted copy of the corpus, to see that formatting changes no result:
//
//     node --import tsx compiler/format/tests/format-corpus.ts /tmp/formatted
//     node dist/neat-conformance.js --corpus /tmp/formatted -c llvm-linux

import fs from 'node:fs';
import path from 'node:path';
import { formatText } from '../index.ts';
import { checkout, parses, sourcesIn } from './sources.ts';

const [target] = process.argv.slice(2);
if (target === undefined || fs.existsSync(target)) {
  console.error('usage: format-corpus.ts FOLDER, which must not exist yet');
  process.exit(1);
}
fs.cpSync(path.join(checkout, 'conformance'), target, { recursive: true, verbatimSymlinks: true });
const sources = sourcesIn(path.resolve(target));
let changed = 0;
for (const source of sources.filter(parses)) {
  const formatted = formatText(source.path, source.text);
  if (formatted === source.text) continue;
  fs.writeFileSync(source.path, formatted);
  changed++;
}
console.log(`Formatting changed ${changed} of ${sources.length} files.`);
