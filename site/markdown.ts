// Has VitePress read Markdown as GitHub does, so that no page can run code in the site.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { MarkdownOptions, MarkdownRenderer } from 'vitepress';
import { slugOf } from '../harness/corpus/manual.ts';
import { projectFolder } from './folders.ts';

const grammar = join(projectFolder, 'editors/vscode/syntaxes/neat.tmLanguage.json');

function restrict(markdown: MarkdownRenderer): void {
  // `:ok:` is code here, and `<<< file` would read that file.
  markdown.disable(['emoji', 'snippet']);
  // The router knows only the pages that come from Markdown.
  markdown.core.ruler.push('leave-router', ({ tokens }) => {
    for (const token of tokens.flatMap(({ children }) => children ?? [])) {
      if (token.attrGet('href')?.endsWith('details.html')) token.attrSet('target', '_self');
    }
  });
  // Vue would evaluate `{{ text }}`, also in inline code.
  const render = markdown.renderer.render.bind(markdown.renderer);
  markdown.renderer.render = (...parts) => `<div v-pre>\n${render(...parts)}</div>`;
}

export const markdownOptions: MarkdownOptions = {
  html: false,
  linkify: false,
  attrs: { disable: true },
  anchor: { slugify: slugOf },
  languages: [{ ...JSON.parse(readFileSync(grammar, 'utf8')), name: 'neat' }],
  languageAlias: { output: 'log' },
  config: restrict,
};
