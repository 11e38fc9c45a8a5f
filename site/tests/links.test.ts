import t from 'tap';
import { brokenLinks } from '../links.ts';
import { projectPages } from '../pages.ts';

t.test('a missing page, file or anchor is a broken link', async (t) => {
  const good = [
    'docs/a.html#here',
    '/neat/docs/a.html',
    './',
    'data.json',
    'https://example.org/x',
  ];
  const bad = ['docs/b.html', 'docs/a.html#gone', '/docs/a.html', '#gone', 'other.json'];
  const folder = t.testdir({
    'index.html': [...good, ...bad].map((link) => `<a href="${link}">link</a>`).join(''),
    'data.json': '{}',
    docs: { 'a.html': '<h2 id="here">Here</h2><a href="../index.html">back</a>' },
  });
  t.same(
    brokenLinks(folder, '/neat/'),
    bad.map((link) => `index.html: ${link}`),
  );
});

t.test('links to folders and to other files are published', async (t) => {
  const root = t.testdir({
    'README.md': '[a](reports) [b](LICENSE) [c](std) [d](gone.md) [e](reports/index.html#top)',
    LICENSE: 'MIT',
    std: {},
    reports: { 'README.md': '[home](../README.md#manual)', 'index.html': 'page' },
  });
  const files = Object.fromEntries(
    [...projectPages(root)].map(([name, text]) => [name, `${text}`]),
  );
  t.same(files, {
    'index.md':
      '[a](reports/index.md) [b](LICENSE.txt) c [d](gone.md) [e](reports/details.html#top)',
    'reports/index.md': '[home](../index.md#manual)',
    'public/LICENSE.txt': 'MIT',
    'public/reports/details.html': 'page',
  });
});
