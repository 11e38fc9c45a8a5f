// Bundles the two commands into dist/ with all that they import, so an installation has no
// dependencies.

import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// The file is both a shell script and JavaScript. Node parses every certificate that
// NODE_EXTRA_CA_CERTS names before it runs a line, which takes longer than compiling a small
// program, so the variable is carried past its start-up under another name.
const launcherHeader = `#!/bin/sh
':' //; NEAT_EXTRA_CA_CERTS="$NODE_EXTRA_CA_CERTS" NODE_EXTRA_CA_CERTS= exec node -- "$0" "$@"`;

const common = { bundle: true, platform: 'node', target: 'node20', metafile: true };
const bundles = [
  {
    entryPoints: ['compiler/driver/launcher.ts'],
    outfile: 'dist/neat.cjs',
    banner: { js: launcherHeader },
  },
  {
    entryPoints: ['compiler/driver/main.ts'],
    outfile: 'dist/compiler.cjs',
    mainFields: ['module', 'main'],
    // A script that the launcher compiles has `require`, but no `import()`.
    supported: { 'dynamic-import': false },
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
// On a failure, esbuild has printed the errors.
const results = await Promise.all(bundles.map((bundle) => build({ ...common, ...bundle }))).catch(
  () => process.exit(1),
);
for (const { outfile } of bundles) fs.chmodSync(outfile, 0o755);

const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const packages = inputs.flatMap(
  (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
);
const notices = [...new Set(packages)].sort().flatMap((folder) =>
  fs
    .readdirSync(folder)
    .filter((name) => /^licen[cs]e/i.test(name))
    .map(
      (name) =>
        `${folder.split('node_modules/').at(-1)}\n\n${fs.readFileSync(`${folder}/${name}`)}`,
    ),
);
fs.writeFileSync('dist/LICENSES.txt', notices.join('\n\n'));

// Compiling a sample shows V8 which functions a typical build calls.
if (!process.argv.includes('--no-code-cache')) {
  try {
    execFileSync(process.execPath, ['../../dist/neat.cjs', '--emit=llvm', 'warmup.nt'], {
      cwd: 'compiler/driver',
      env: { ...process.env, NEAT_WRITE_CODE_CACHE: '1' },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
  } catch (error) {
    console.warn(`The sample program does not compile, so start-up is slower:\n${error.stderr}`);
  }
}
