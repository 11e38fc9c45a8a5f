// Queries in the arguments and the quotes of a user's macro, which needs the real server to run.

import t from 'tap';
import { Workspace } from '../../driver/tests/workspace.ts';
import { connect } from '../../server/tests/sessions.ts';

t.setTimeout(600_000);

const repeating = `module repeating;
macro import std.macro.quasiquoting;
import neat.base;
class Repeat : Macro {
    this() { }
    override void apply(MacroArgs args) {
        if (auto hook = args.instanceOf(ParseStatementArgs))
            hook.statement = parse(hook.parser, hook.lexicalContext);
    }
    (nullable ASTStatement | Error) parse(Parser parser, LexicalContext lexicalContext) {
        if (!parser.acceptIdentifier("repeat")) return null;
        auto compiler = lexicalContext.compiler;
        auto count = compiler.parseExpression(parser, lexicalContext)??
            else return parser.fail("a count expected");
        auto body_ = compiler.parseStatement(parser, lexicalContext)?;
        return compiler.$stmt for (round in 0 .. $count) { tick(); $stmt body_; };
    }
}
void install(MacroState state) { state.addMacro(new Repeat); }
macro(install);
`;

const app = `module app;
macro import repeating;
struct Job { int times; }
void tick() { }
void run(Job job) {
    repeat (job.times) { print("$(job.times)"); }
}
`;

const files = { 'package.json': { type: 'library' }, 'repeating.nt': repeating, 'app.nt': app };
t.test('a macro that reads an expression and a statement', async (t) => {
  const client = await connect(t, new Workspace(t, files));
  client.open('app.nt');

  /** The lines that change, by file. */
  async function rename(marked: string, newName: string) {
    const { changes } = await client.askAt('rename', 'app.nt', marked, { newName });
    return Object.entries(changes)
      .map(
        ([uri, edits]) => `${uri.split('/').at(-1)} ${edits.map(({ range }) => range.start.line)}`,
      )
      .sort();
  }

  t.same(await rename('int |times', 'count'), ['app.nt 2,5,5'], 'the arguments are renamed');
  t.same(await rename('void |tick', 'step'), ['app.nt 3', 'repeating.nt 15'], 'and so is a quote');
  await t.rejects(rename('Job |job', 'round'), /already declared, at .*repeating\.nt/);
  t.match(await client.askAt('hover', 'app.nt', '(job.|times) {'), {
    contents: { value: /int Job\.times/ },
  });
  client.replace('app.nt', 'print("$(job.times)");', 'print(job.');
  const { items } = await client.askAt('completion', 'app.nt', 'print(job.|');
  t.match(items[0], { label: 'times' });
});
