import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';

const editors = fileURLToPath(new URL('..', import.meta.url));

/** A line, a part of it, and that part's TextMate scope and Vim group; empty for plain text. */
const samples = [
  ['module demo.float;', 'module', 'keyword.control.import', 'neatInclude'],
  ['import a.float;', 'float', 'entity.name.namespace', 'neatModule'],
  ['/* a /* b */ still */ int x;', 'still', 'comment.block', 'neatComment'],
  ['/* a /* b */ c */ int x;', 'int', 'storage.type', 'neatType'],
  ['mut int x;', 'mut', 'storage.modifier', 'neatStorage'],
  ['f(mut=1);', 'mut', '', ''],
  ['a = 1..0xff;', '0xff', 'constant.numeric', 'neatNumber'],
  ['a = 1.5e-3f;', '3f', 'constant.numeric', 'neatNumber'],
  ['a = :else;', 'else', 'constant.other.symbol', 'neatSymbol'],
  ['x.case { }', 'case', 'keyword.control', 'neatConditional'],
  ['a = int.long;', 'long', '', 'neatMember'],
  ['a = "x $name y";', 'name', 'variable.other.interpolated', 'neatSplice'],
  ['a = "$(f(g(")")) if b else c) tail";', 'else', 'keyword.control', 'neatConditional'],
  ['a = "$(f(g(")"))) tail";', 'tail', 'string.quoted.double', 'neatString'],
  ['a = "\\$b \\"";', '$', 'constant.character.escape', 'neatEscape'],
  ['a = "\\q";', 'q', 'invalid.illegal.escape', 'neatBadEscape'],
  ['a = `$b\\`;', 'b', 'string.quoted.other.raw', 'neatRawString'],
  [`a = '"'; return;`, 'return', 'keyword.control', 'neatStatement'],
];

t.test('the TextMate grammar, in the engine of VS Code', async (t) => {
  const wasm = createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm');
  await oniguruma.loadWASM(readFileSync(wasm));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () =>
      JSON.parse(readFileSync(join(editors, 'vscode/syntaxes/neat.tmLanguage.json'), 'utf8')),
  });
  const grammar = await registry.loadGrammar('source.neat');
  for (const [line, part, scope] of samples) {
    const { tokens = [], ruleStack } = grammar?.tokenizeLine(line, textmate.INITIAL) ?? {};
    const token = tokens.find(({ endIndex }) => endIndex > line.indexOf(part));
    t.equal(token?.scopes.at(-1), `${scope || 'source'}.neat`, line);
    t.equal(ruleStack?.depth, 1, 'nothing is left open');
  }
});

const hasVim = spawnSync('vim', ['--version'], { encoding: 'utf8' }).stdout?.includes('+syntax');

t.test('the Vim syntax', { skip: hasVim ? false : 'Vim is not installed' }, async (t) => {
  const groups = samples.map(
    ([line, part], index) => `synIDattr(synID(${index + 1}, ${line.indexOf(part) + 1}, 1), 'name')`,
  );
  const folder = t.testdir({
    'sample.nt': samples.map(([line]) => `${line}\n`).join(''),
    'probe.vim': `let &runtimepath .= ',' . $PLUGIN
      filetype plugin on
      syntax on
      edit sample.nt
      call writefile([${groups.join(', ')}], 'groups')
      quit`,
  });
  const env = { ...process.env, PLUGIN: join(editors, 'vim') };
  spawnSync('vim', ['-es', '-N', '-n', '-u', 'NONE', '-i', 'NONE', '-S', 'probe.vim'], {
    cwd: folder,
    env,
  });
  const found = readFileSync(join(folder, 'groups'), 'utf8').split('\n');
  for (const [index, [line, , , group]] of samples.entries()) t.equal(found[index], group, line);
});
