// Packs the VS Code extension: `node --import tsx editors/pack-vscode.ts [FILE.vsix]`. A .vsix is a
// zip file with two small manifests; the official packer needs a later Node than we do.

import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { ZipFile } from 'yazl';
import { licencesOf } from '../compiler/licences.js';
import manifest from './vscode/package.json' with { type: 'json' };

const checkout = fileURLToPath(new URL('..', import.meta.url));
const output = path.resolve(process.argv[2] ?? path.join(checkout, 'dist', 'neat.vsix'));
process.chdir(checkout);

const read = (name: string) => fs.readFileSync(`editors/vscode/${name}`);
const { languages, grammars } = manifest.contributes;
const assets = [...languages.map((it) => it.configuration), ...grammars.map((it) => it.path)];

const bundle = await build({
  entryPoints: ['editors/vscode-extension.ts'],
  external: ['vscode'],
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  metafile: true,
  write: false,
});

const xml = (text: string) =>
  text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
const header = '<?xml version="1.0" encoding="utf-8"?>';
const asset = (type: string, name: string) =>
  `<Asset Type="Microsoft.VisualStudio.${type}" Path="extension/${name}" Addressable="true"/>`;

const description = `${header}
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${manifest.version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${xml(manifest.displayName)}</DisplayName>
    <Description xml:space="preserve">${xml(manifest.description)}</Description>
    <Categories>${xml(manifest.categories.join())}</Categories>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${xml(manifest.engines.vscode)}"/>
      <Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="${manifest.extensionKind}"/>
    </Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    ${asset('Code.Manifest', 'package.json')}
    ${asset('Services.Content.Details', 'README.md')}
    ${asset('Services.Content.License', 'LICENSE.txt')}
  </Assets>
</PackageManifest>
`;

const contentTypes = Object.entries({
  js: 'application/javascript',
  json: 'application/json',
  md: 'text/markdown',
  txt: 'text/plain',
  vsixmanifest: 'text/xml',
}).map(([extension, type]) => `<Default Extension=".${extension}" ContentType="${type}"/>`);
const typesSchema = 'http://schemas.openxmlformats.org/package/2006/content-types';

const zip = new ZipFile();
const files: (readonly [string, string | Uint8Array])[] = [
  ['extension.vsixmanifest', description],
  [
    '[Content_Types].xml',
    `${header}\n<Types xmlns="${typesSchema}">${contentTypes.join('')}</Types>\n`,
  ],
  [`extension/${manifest.main}`, bundle.outputFiles[0].contents],
  ['extension/LICENSE.txt', `${fs.readFileSync('LICENSE')}\n\n${licencesOf([bundle])}`],
  ...['package.json', 'README.md', ...assets].map(
    (name) => [`extension/${name}`, read(name)] as const,
  ),
];
for (const [name, content] of files) {
  zip.addBuffer(Buffer.from(content), path.normalize(name));
}
zip.end();
fs.mkdirSync(path.dirname(output), { recursive: true });
await pipeline(zip.outputStream, fs.createWriteStream(output));
console.log(`Install it with: code --install-extension ${output}`);
