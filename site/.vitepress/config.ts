import { defineConfig } from 'vitepress';
import { base, outputFolder, stagedFolder } from '../folders.ts';
import { markdownOptions } from '../markdown.ts';
import { manualSidebar, referenceSidebar } from '../sidebar.ts';

export default defineConfig({
  title: 'Neat',
  description: 'An independent compiler for Neat, the language by FeepingCreature',
  base,
  srcDir: stagedFolder,
  outDir: outputFolder,
  head: [['link', { rel: 'icon', href: 'data:,' }]],
  markdown: markdownOptions,
  // The index of the search is large, and is loaded only when somebody searches.
  vite: { build: { chunkSizeWarningLimit: 4000 } },
  themeConfig: {
    nav: [
      { text: 'Tour', link: '/docs/tour' },
      { text: 'Language', link: '/docs/language/syntax', activeMatch: '/docs/language/' },
      { text: 'Library reference', link: '/reference/', activeMatch: '/reference/' },
      { text: 'Report', link: '/reports/' },
    ],
    sidebar: { '/reference/': referenceSidebar(), '/': manualSidebar() },
    outline: [2, 3],
    search: { provider: 'local', options: { miniSearch: { searchOptions: { fuzzy: false } } } },
  },
});
