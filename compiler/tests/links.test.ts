// Every relative link in the manual leads to a file, and to a heading if it names one.

import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'glob';
import t from 'tap';
import { parsePage } from '../../harness/corpus/manual.ts';
import { checkout } from '../driver/tests/workspace.ts';

function linksOf(file: string): string[] {
  const prose = fs.readFileSync(file, 'utf8').replace(/```[\s\S]*?```|`[^`]*`/g, '');
  return [...prose.matchAll(/\]\((?!\w+:)([^)\s]+)\)/g)].map((match) => match[1]);
}

function leadsSomewhere(file: string, link: string): boolean {
  const [place, anchor] = link.split('#');
  const target = place === '' ? file : path.resolve(path.dirname(file), place);
  if (!fs.existsSync(target)) return false;
  if (anchor === undefined) return true;
  const { headings } = parsePage(target, fs.readFileSync(target, 'utf8'));
  return headings.some(({ slug }) => slug === anchor);
}

t.test('no link is broken', async (t) => {
  const pages = ['*.md', 'docs/**/*.md', 'editors/*.md', 'examples/**/README.md'];
  const links = globSync(pages, { cwd: checkout, absolute: true }).flatMap((file) =>
    linksOf(file).map((link) => ({ file, link })),
  );
  t.ok(links.length > 100);
  t.strictSame(
    links.filter(({ file, link }) => !leadsSomewhere(file, link)),
    [],
  );
});

t.test('a missing file or heading is noticed', async (t) => {
  const readme = path.join(checkout, 'README.md');
  t.notOk(leadsSomewhere(readme, 'docs/absent.md'));
  t.notOk(leadsSomewhere(readme, '#absent'));
});
