// The project's Markdown files as pages of the site, with the other files that they link to.

import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { globSync } from 'glob';
import { isFile, isFolder } from '../compiler/system/files.ts';

/** The contents of files, by their paths. Those under `public/` are served as they are. */
export type Files = Map<string, string | Buffer>;

const pagePatterns = ['*.md', 'docs/**/*.md', '{editors,reports,examples,examples/*}/README.md'];

/** A folder's README is its index, so the report's own `index.html` needs another name. */
function publishedName(file: string): string {
  if (posix.extname(file) === '') return `${file}.txt`;
  return file.replace(/index\.html$/, 'details.html').replace(/README\.md$/, 'index.md');
}

/**
 * A link to something that does not exist stays as it is, and fails the build. One to a folder
 * without a page becomes text.
 */
function withSiteLinks(root: string, page: string, pages: readonly string[], files: Files): string {
  const folder = posix.dirname(page);
  const text = readFileSync(posix.join(root, page), 'utf8');
  return text.replace(
    /\[([^[\]]*)\]\(([^)#\s]+)(#[^)\s]*)?\)/g,
    (link, label, target, anchor = '') => {
      const linked = posix.join(folder, target);
      const file = isFolder(posix.join(root, linked)) ? posix.join(linked, 'README.md') : linked;
      if (file === linked && !isFile(posix.join(root, file))) return link;
      if (file.endsWith('.md') && !pages.includes(file)) return label;
      const published = publishedName(file);
      if (!file.endsWith('.md'))
        files.set(`public/${published}`, readFileSync(posix.join(root, file)));
      return `[${label}](${posix.relative(folder, published)}${anchor})`;
    },
  );
}

export function projectPages(root: string): Files {
  const files: Files = new Map();
  const pages = globSync(pagePatterns, { cwd: root });
  for (const page of pages) {
    files.set(publishedName(page), withSiteLinks(root, page, pages, files));
  }
  return files;
}
