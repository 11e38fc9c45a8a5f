// `make site`: the manual, the library's reference and the latest report, as one static site.

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'vitepress';
import { base, outputFolder, projectFolder, siteFolder, stagedFolder } from './folders.ts';
import { brokenLinks } from './links.ts';
import { projectPages } from './pages.ts';
import { referencePages } from './reference.ts';

rmSync(stagedFolder, { recursive: true, force: true });
for (const [name, content] of [...projectPages(projectFolder), ...referencePages()]) {
  const file = join(stagedFolder, name);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}
await build(siteFolder);

const broken = brokenLinks(outputFolder, base);
for (const link of broken) console.error(`error: broken link in ${link}`);
if (broken.length > 0) process.exitCode = 1;
else console.log(`Wrote ${join(outputFolder, 'index.html')}`);
