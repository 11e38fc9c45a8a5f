// Looks at the built site in Chromium. SCREENSHOTS names a folder for pictures of each page.

import { createServer } from 'node:http';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import sirv from 'sirv';
import t from 'tap';
import { findProgram } from '../../compiler/system/processes.ts';
import { base, outputFolder } from '../folders.ts';

t.setTimeout(300_000);

const serve = sirv(outputFolder);
const server = createServer((request, response) => {
  // The browser asks for it unbidden, on the report's own page.
  if (request.url === '/favicon.ico') return response.end();
  request.url = request.url.slice(base.length - 1);
  serve(request, response);
});
await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
const home = `http://127.0.0.1:${server.address().port}${base}`;

const executablePath = findProgram('chromium') ?? findProgram('google-chrome');
if (!executablePath) throw new Error('Chromium is missing: run `.ci/install browser`');
const browser = await chromium.launch({ executablePath });
t.teardown(async () => {
  await browser.close();
  server.close();
});

const pages = ['index', 'docs/tour', 'docs/conformance', 'reference/std.string', 'reports/index'];

for (const [size, width] of [
  ['wide', 1400],
  ['narrow', 375],
]) {
  t.test(`a ${size} window`, async (t) => {
    const page = await browser.newPage({ viewport: { width, height: 900 } });
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    const open = (name) => page.goto(`${home}${name}.html`, { waitUntil: 'networkidle' });
    const photograph = async (name) => {
      if (!process.env.SCREENSHOTS) return;
      const path = join(process.env.SCREENSHOTS, `${size}-${name.replace('/', '-')}.png`);
      await page.screenshot({ path });
    };

    for (const name of pages) {
      await open(name);
      await photograph(name);
      const content = await page.evaluate(() => document.documentElement.scrollWidth);
      t.ok(content <= width, `${name} fits the window`);
    }

    await page.click('main a[href$="details.html"]');
    await page.waitForURL(/details/);
    t.match(await page.textContent('h1'), /report/i, 'the summary leads to the whole report');

    await open('docs/conformance');
    t.match(await page.textContent('main'), '{{regex}}', 'braces stay text');

    await open('docs/tour');
    const colours = await page.$$eval('.language-neat span[style]', (spans) =>
      spans.map((span) => getComputedStyle(span).color),
    );
    t.ok(new Set(colours).size >= 4, 'Neat is highlighted');

    for (const [words, address] of [
      ['gdb', /docs\/debugging\.html#gdb$/],
      ['parseInt', /reference\/std\.conv\.html#parseint$/],
    ]) {
      await page.click('#local-search button');
      await page.fill('#localsearch-input', words);
      const first = page.locator('.VPLocalSearchBox .result', { hasText: words }).first();
      await first.waitFor();
      await photograph(`search-${words}`);
      await first.click();
      await page.waitForURL(/#/);
      t.match(page.url(), address, `the search finds ${words}`);
      await open('index');
    }
    t.same(errors, []);
  });
}
