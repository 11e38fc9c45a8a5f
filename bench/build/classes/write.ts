// Writes the class-heavy project and its twins to a folder:
// `node --import tsx bench/build/classes/write.ts FOLDER [LINES] [SALT]`.

import fs from 'node:fs';
import path from 'node:path';
import { classProject, languages } from './project.ts';

const [folder, lines = '30000', salt = '100'] = process.argv.slice(2);
if (!folder || !/^\d+$/.test(lines) || !/^\d+$/.test(salt)) {
  console.error('usage: write.ts FOLDER [LINES] [SALT]');
  process.exit(2);
}
fs.mkdirSync(folder, { recursive: true });
for (const language of languages) {
  for (const [name, text] of classProject(language, Number(lines), Number(salt))) {
    fs.writeFileSync(path.join(folder, name), text);
  }
}
