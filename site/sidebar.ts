// The site's table of contents, which follows the table of the manual in the README.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { DefaultTheme } from 'vitepress';
import { stagedFolder } from './folders.ts';

/** `| [Tour](docs/tour.md), ... | Where to start |` becomes a group with that title. */
export function manualSidebar(): DefaultTheme.SidebarItem[] {
  const readme = readFileSync(join(stagedFolder, 'index.md'), 'utf8');
  const rows = readme.slice(readme.indexOf('\n## Manual')).matchAll(/^\| (\[.*) \| (.*) \|$/gm);
  return Array.from(rows, ([, links, title]) => ({
    text: title,
    items: Array.from(links.matchAll(/\[(.*?)\]\((.*?)\)/g), ([, text, page]) => ({
      text,
      link: `/${page}`,
    })),
  }));
}

export function referenceSidebar(): DefaultTheme.SidebarItem[] {
  const modules = readdirSync(join(stagedFolder, 'reference'))
    .map((file) => file.replace(/\.md$/, ''))
    .filter((name) => name !== 'index')
    .sort();
  const group = (text: string, names: readonly string[]) => ({
    text,
    items: names.map((name) => ({ text: name, link: `/reference/${name}.md` })),
  });
  const isStandard = (name: string) => name.startsWith('std.');
  return [
    group('Standard library', modules.filter(isStandard)),
    group(
      'Runtime and macro API',
      modules.filter((name) => !isStandard(name)),
    ),
  ];
}
