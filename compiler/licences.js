// The notices that the npm packages in a bundle ask for.

import fs from 'node:fs';

/**
 * @param {readonly {metafile: import('esbuild').Metafile}[]} results Built from the current folder.
 * @returns {string}
 */
export function licencesOf(results) {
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
  return notices.join('\n\n');
}
