import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'glob';
import type { Case } from './case.ts';

export interface CodeBlock {
  readonly language: string;
  readonly code: string;
  readonly line: number;
  /** Whether only blank lines lie between this block and the one before. */
  readonly adjoins: boolean;
}

export interface Page {
  /** The path without `.md`, as a case's `section` starts. */
  readonly name: string;
  readonly headings: readonly { readonly level: number; readonly slug: string }[];
  readonly blocks: readonly CodeBlock[];
}

export function readManual(folder: string): Page[] {
  return globSync('**/*.md', { cwd: folder })
    .sort()
    .map((file) => parsePage(file.slice(0, -3), readFileSync(join(folder, file), 'utf8')));
}

/** The anchor that GitHub gives a heading. */
export function slugOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

export function parsePage(name: string, markdown: string): Page {
  const headings: Page['headings'][number][] = [];
  const blocks: CodeBlock[] = [];
  const uses = new Map<string, number>();
  let blockEnd: number | undefined;
  for (const match of markdown.matchAll(/^(#+) +(.*)$|^( *)(```+)(\S*).*\n([\s\S]*?)^ *\4 *$/gm)) {
    const [whole, hashes, title, margin, , language, code] = match;
    if (hashes) {
      const slug = slugOf(title.trim());
      const earlier = uses.get(slug) ?? 0;
      uses.set(slug, earlier + 1);
      headings.push({ level: hashes.length, slug: earlier ? `${slug}-${earlier}` : slug });
      continue;
    }
    blocks.push({
      language,
      code: code.replace(new RegExp(`^${margin}`, 'gm'), ''),
      line: markdown.slice(0, match.index).split('\n').length,
      adjoins: blockEnd !== undefined && markdown.slice(blockEnd, match.index).trim() === '',
    });
    blockEnd = match.index + whole.length;
  }
  return { name, headings, blocks };
}

/** The sections that a case names and the manual does not have. */
export function unknownSections(manual: readonly Page[], { header }: Case): string[] {
  return (header.section ?? []).filter((section) => {
    const [name, slug] = section.split('#');
    const page = manual.find((candidate) => candidate.name === name);
    return !page?.headings.some((heading) => heading.slug === slug);
  });
}

// The other pages describe tools, which a program cannot test.
const languagePages = /^(language\/(?!README$|index$)|(library|c-headers|machine|macros)$)/;

/** The sections on the language that no case names, nor any section inside them. */
export function untestedSections(manual: readonly Page[], cases: readonly Case[]): string[] {
  const tested = new Set(cases.flatMap((testCase) => testCase.header.section ?? []));
  return manual
    .filter((page) => languagePages.test(page.name))
    .flatMap(({ name, headings }) =>
      headings
        .filter(({ level }, index) => {
          const end = headings.findIndex((other, at) => at > index && other.level <= level);
          const within = headings.slice(index, end < 0 ? undefined : end);
          return level > 1 && !within.some(({ slug }) => tested.has(`${name}#${slug}`));
        })
        .map(({ slug }) => `${name}#${slug}`),
    );
}
