import t from 'tap';
import { DeferredBlock } from '../grammar/deferred.ts';
import type { BodyTreatment, SyntaxMacro } from '../hooks.ts';
import { parseModule } from '../module.ts';
import { printTree } from '../print/tree.ts';

function parse(text: string, bodies: BodyTreatment, macros: readonly SyntaxMacro[] = []) {
  const file = { id: 0, path: 'test.nt', text: `module test;\n${text}` };
  const host = { bodies, importMacros: () => macros, registerMacros: () => [] };
  const { module, diagnostics } = parseModule(file, host);
  const blocks = module.entries
    .map((entry) => ('body' in entry ? entry.body : undefined))
    .filter((body) => body instanceof DeferredBlock);
  return { tree: () => printTree(module), diagnostics, blocks };
}

const answer: SyntaxMacro = {
  firstToken: '#',
  expression(parser) {
    const { start } = parser;
    parser.expect('#');
    return { kind: 'integer', value: 42n, prefixed: false, span: parser.spanFrom(start) };
  },
};

const sample = `int before() { int inner() { return 1; } return inner; }
macro import answer;
int after() { print("$(# + 1) }"); return #; }
unittest { after; }`;

for (const bodies of ['releasable', 'deferred'] as const) {
  t.test(`${bodies} bodies give the same tree, even after a release`, async (t) => {
    const wanted = parse(sample, 'kept', [answer]).tree();
    const { tree, blocks, diagnostics } = parse(sample, bodies, [answer]);
    t.same(diagnostics, []);
    t.equal(blocks.length, 3);
    t.equal(tree(), wanted);
    for (const block of blocks) block.release();
    t.equal(tree(), wanted);
  });

  t.test(`no body is ${bodies} under a macro that may have state`, async (t) => {
    t.equal(parse(sample, bodies, [{ expression: () => undefined }]).blocks.length, 1);
  });
}

t.test('only a deferred body holds back its syntax error', async (t) => {
  const faulty = 'void f() { int x = ; }';
  t.match(parse(faulty, 'releasable').diagnostics, [{ message: /expected an expression/ }]);
  const { diagnostics, blocks } = parse(faulty, 'deferred');
  t.same(diagnostics, []);
  try {
    t.fail(`it has ${blocks[0].statements.length} statements`);
  } catch (error) {
    t.match(error, { diagnostics: [{ message: /expected an expression/ }] });
  }
});
