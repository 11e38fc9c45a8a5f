/** Rewrites the operation tables of the corpus. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { tableFiles, tableFolder } from './files.ts';

for (const [name, content] of tableFiles()) writeFileSync(join(tableFolder, name), content);
