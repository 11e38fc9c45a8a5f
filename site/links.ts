// Finds the links of a built site that lead nowhere. VitePress checks pages, but not anchors.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'glob';
import { parse } from 'node-html-parser';

const origin = 'https://site.invalid';

interface Page {
  readonly anchors: ReadonlySet<string | undefined>;
  readonly links: readonly string[];
}

function readPage(file: string): Page {
  const document = parse(readFileSync(file, 'utf8'));
  return {
    anchors: new Set(
      document.querySelectorAll('[id]').map((element) => element.getAttribute('id')),
    ),
    links: document.querySelectorAll('a').flatMap((link) => link.getAttribute('href') ?? []),
  };
}

/** Each as `PAGE: LINK`. Links to other sites are not followed. */
export function brokenLinks(folder: string, base: string): string[] {
  const files = globSync('**', { cwd: folder, nodir: true }).sort();
  const pages = new Map(
    files
      .filter((file) => file.endsWith('.html'))
      .map((file) => [file, readPage(join(folder, file))]),
  );
  const leadsSomewhere = (link: string, from: string): boolean => {
    const address = new URL(link, `${origin}${base}${from}`);
    if (address.origin !== origin) return true;
    if (!address.pathname.startsWith(base)) return false;
    const path = decodeURIComponent(address.pathname).replace(/\/$/, '/index.html');
    const file = path.slice(base.length);
    const anchor = decodeURIComponent(address.hash.slice(1));
    // The report's script reads `#filter=...`.
    const isPlace = anchor !== '' && !anchor.startsWith('filter=');
    return isPlace ? (pages.get(file)?.anchors.has(anchor) ?? false) : files.includes(file);
  };
  return [...pages].flatMap(([file, { links }]) =>
    [...new Set(links)]
      .filter((link) => !leadsSomewhere(link, file))
      .map((link) => `${file}: ${link}`),
  );
}
