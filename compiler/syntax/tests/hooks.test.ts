import t from 'tap';
import { parseExpression } from '../grammar/expressions.ts';
import { parseStatement } from '../grammar/statements.ts';
import type { Splicer, SyntaxMacro } from '../hooks.ts';
import { parseModule } from '../module.ts';
import { Parser } from '../parser.ts';
import type { Expression } from '../tree.ts';
import { fileOf, outline, parseText } from './parsing.ts';

function marker(parser: Parser, name: string): Expression {
  return { kind: 'identifier', name, moduleLevel: false, span: parser.tokenSpan() };
}

const sample: SyntaxMacro = {
  expression: (parser) =>
    parser.accept('#') && parser.accept('e') ? marker(parser, 'E') : undefined,
  type: (parser) => (parser.accept('#') && parser.accept('t') ? marker(parser, 'T') : undefined),
  property: (parser, left) =>
    parser.accept('\\') ? { kind: 'propagate', operand: left, span: left.span } : undefined,
  statement(parser) {
    if (!parser.accept('words')) return undefined;
    while (!parser.accept(';')) parser.take();
    return { kind: 'expression', expression: marker(parser, 'S'), span: parser.tokenSpan() };
  },
  import(parser, toplevel) {
    if (!parser.accept('#')) return undefined;
    const load = () => ({ entries: [] });
    return {
      kind: 'generatedModule',
      key: `${toplevel}`,
      name: '',
      load,
      span: parser.tokenSpan(),
    };
  },
};

function bodyOf(text: string): string {
  const { module, diagnostics } = parseText(`module m; macro import x; unittest ${text}`, [sample]);
  const last = module.entries.at(-1);
  return diagnostics[0]?.message ?? outline(last?.kind === 'unittest' && last.body);
}

t.equal(bodyOf('#t[] a = #e\\.b;'), '(variable a (arrayType T) (member (propagate E) b))');
t.equal(bodyOf('words (a b c);'), 'S', 'a statement macro is offered what is no valid call');
t.equal(bodyOf('words a;'), '(variable a words)', 'a declaration comes first');
t.equal(bodyOf('words.case { }'), '(caseStatement words [])', 'and so does a case statement');
t.equal(bodyOf('other (a b c);'), 'expected `,` or `)`, found `b`');
t.match(bodyOf('import # : a;'), 'generatedModule false');

t.test('macros are on from their import, and the host sees the text above', async (t) => {
  const seen: number[] = [];
  const text = 'module m;\nalias a = #e;\nimport b;\nmacro import c;\nalias d = #e;\n';
  const { diagnostics } = parseModule(fileOf(text), {
    importMacros: (_, above) => (seen.push(above.entries.length) ? [sample] : []),
    registerMacros: () => [],
  });
  t.same(seen, [1]);
  t.same(
    diagnostics.map(({ span }) => span.start),
    [text.indexOf('#')],
  );
});

t.test("a module's own macros come before the imported ones", async (t) => {
  const own: SyntaxMacro = {};
  const { module } = parseModule(fileOf('module m; macro import a; macro(f);'), {
    importMacros: () => [sample],
    registerMacros: () => [own],
  });
  t.strictSame(module.ownMacros, [own]);
  t.strictSame(module.activeMacros, [own, sample]);
});

t.test('splices go to the splicer', async (t) => {
  const parser = new Parser(fileOf('{ $T[] $a = $b.$c[$ - 1]; $stmt d; }'));
  const splicer: Splicer = {
    symbol: ({ text }) => marker(parser, `symbol:${text}`),
    identifier: ({ text }, span) => ({ text: `name:${text}`, span }),
    statement: ({ text }, span) => ({
      kind: 'expression',
      expression: marker(parser, `statement:${text}`),
      span,
    }),
  };
  t.equal(
    outline(parser.withGrammar({ macros: [], splicer }, parseStatement)),
    '(block [(variable name:a (arrayType symbol:T) (index (member symbol:b name:c) (- dollar 1))) statement:d])',
  );
});

t.test('a macro that reads ahead and declines does not make nesting exponential', async (t) => {
  for (const inside of ['x', 'x y']) {
    let calls = 0;
    const peeking: SyntaxMacro = {
      expression(parser) {
        calls++;
        if (parser.accept('[')) parser.attempt(parseExpression);
        return undefined;
      },
    };
    const nested = `${'['.repeat(20)}${inside}${']'.repeat(20)}`;
    parseText(`module m; macro import x; alias a = ${nested};`, [peeking]);
    // Faulty text is read for its messages, and then strictly, tentatively and leniently for its tree.
    const readings = inside === 'x' ? 1 : 4;
    t.ok(calls <= 21 * readings, `${calls} calls`);
  }
});
