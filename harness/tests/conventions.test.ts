import t from 'tap';
import { Playground, program } from './playground.ts';

const section = 'section: language/syntax#comments';

t.test('a strict lint wants sections, causes and one way to name refusals', async (t) => {
  const ground = new Playground(t, {
    'fine.nt': program('', section),
    'refuse_fine.nt': program('n = 1; //~ ERROR cannot find `n`', section),
    'refuse_by_header.nt': program('', `${section}\nerror: no main`),
    'misnamed.nt': program('n = 1; //~ ERROR cannot find `n`', section),
    'refuse_nothing.nt': program('', section),
    'refuse_without_cause.nt': program('n = 1; //~ ERROR', section),
    'unplaced.nt': program(''),
  });
  const strict = await ground.harness(['lint', '--corpus=corpus', '--strict', '*']);
  t.equal(strict.exitCode, 1);
  t.same(strict.stdout.split('\n'), [
    'misnamed: it must be refused, so its name starts with `refuse_`',
    'refuse_nothing: its name starts with `refuse_`, but it expects no refusal',
    'refuse_without_cause: line 7: the mark does not name the cause',
    'unplaced: `section` is missing',
    '7 cases: 4 to be refused, of which 3 name the cause; 0 beyond Neat 0.7, ' +
      '1 without a section; 4 problems',
  ]);
  const lenient = await ground.harness(['lint', '--corpus=corpus', '*']);
  t.equal(lenient.exitCode, 0, 'another corpus may have other conventions');
});
