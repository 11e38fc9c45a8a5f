// Bundles the two commands into dist/ with all that they import, so an installation has no
// dependencies.

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// The file is both a shell script and JavaScript. Node parses every certificate that
// NODE_EXTRA_CA_CERTS names before it runs a line, which takes longer than compiling a small
// program, so the variable is carried past its start-up under another name.
const launcherHeader = `#!/bin/sh
':' //; NEAT_EXTRA_CA_CERTS="$NODE_EXTRA_CA_CERTS" NODE_EXTRA_CA_CERTS= exec node -- "$0" "$@"`;

// Only `neat doc` needs it, and every run pays for the size of the compiler's bundle.
const separateMarkdown = {
  name: 'separate-markdown',
  setup: ({ onResolve }) =>
    onResolve({ filter: /^markdown-it$/ }, () => ({ path: './markdown-it.cjs', external: true })),
};

// esbuild copies all of `fs` for every file that imports it. With this, they share one module.
const shareBuiltins = {
  name: 'share-builtins',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:(child_process|crypto|fs|os|path|tty|v8|vm)$/ }, ({ path, kind }) =>
      kind === 'import-statement' ? { path, namespace: 'builtin' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'builtin' }, async ({ path }) => {
      const names = Object.keys(await import(path)).filter((name) => name !== 'default');
      const named = names.map(
        (name) => `export const ${name} = /* @__PURE__ */ (() => all.${name})();`,
      );
      return { contents: `const all = require('${path}'); export default all; ${named.join('')}` };
    });
  },
};

const common = { bundle: true, platform: 'node', target: 'node20', metafile: true };
const bundles = [
  {
    entryPoints: ['compiler/driver/launcher.ts'],
    outfile: 'dist/neat.cjs',
    banner: { js: launcherHeader },
    plugins: [shareBuiltins],
  },
  {
    entryPoints: ['compiler/driver/main.ts'],
    outfile: 'dist/compiler.cjs',
    mainFields: ['module', 'main'],
    plugins: [separateMarkdown, shareBuiltins],
    minifyWhitespace: true,
    lineLimit: 200,
    banner: { js: '(function (module, require) {' },
    footer: { js: '})' },
    // A script that the launcher compiles has `require`, but no `import()`.
    supported: { 'dynamic-import': false },
  },
  {
    entryPoints: ['compiler/server/main.ts'],
    outfile: 'dist/server.cjs',
    mainFields: ['module', 'main'],
    plugins: [shareBuiltins],
    minifyWhitespace: true,
    lineLimit: 200,
  },
  {
    stdin: { contents: "module.exports = require('markdown-it');", resolveDir: '.' },
    outfile: 'dist/markdown-it.cjs',
  },
  {
    entryPoints: ['harness/main.ts'],
    outfile: 'dist/neat-conformance.js',
    format: 'esm',
    // Some of its dependencies are CommonJS.
    banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
  },
];

// V8 tells a stale code cache only by the length of the source.
fs.rmSync('dist/compiler.cache', { force: true });
fs.rmSync('dist/prebuilt', { force: true, recursive: true });
// On a failure, esbuild has printed the errors.
const results = await Promise.all(bundles.map((bundle) => build({ ...common, ...bundle }))).catch(
  () => process.exit(1),
);
for (const command of ['neat.cjs', 'neat-conformance.js']) fs.chmodSync(`dist/${command}`, 0o755);

// The launcher reads it as ASCII. esbuild leaves other characters only in regular expressions.
const escaped = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
const compiler = fs.readFileSync('dist/compiler.cjs', 'utf8');
fs.writeFileSync('dist/compiler.cjs', compiler.replace(/[\u0080-\uffff]/g, escaped));

fs.writeFileSync('dist/LICENSES.txt', licencesOf(results));

// Building a sample shows V8 which functions a typical build calls, and leaves the compiled runtime
// in dist/prebuilt. Where there is no C toolchain yet, it goes as far as it can without one.
function warmUp(folder) {
  const env = { ...process.env, NEAT_PREPARE: '1', NEAT_CACHE_DIR: `${folder}/cache` };
  const buildText = (text, ...flags) => {
    fs.writeFileSync(`${folder}/warmup.nt`, text);
    const args = [fs.realpathSync('dist/neat.cjs'), 'warmup.nt', '-o', '/dev/null', ...flags];
    return spawnSync(process.execPath, args, { cwd: folder, env, encoding: 'utf8' });
  };
  // The comment makes it large enough for an edit to be built as a patch.
  const sample = `${fs.readFileSync('compiler/driver/warmup.nt')}// ${'-'.repeat(30_000)}\n`;
  if (buildText(sample).status === 0) return buildText(sample.replace('total / 2', 'total / 3'));
  return buildText(sample, '--emit=llvm');
}

if (!process.argv.includes('--no-code-cache')) {
  const folder = fs.mkdtempSync(`${os.tmpdir()}/neat-`);
  const { status, stderr } = warmUp(folder);
  fs.rmSync(folder, { recursive: true });
  if (status !== 0) console.warn(`The sample program does not compile:\n${stderr}`);
}
