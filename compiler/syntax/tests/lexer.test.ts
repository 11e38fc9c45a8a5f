import t from 'tap';
import { tokenize } from '../lexer/lexer.ts';
import { Token } from '../lexer/tokens.ts';

const tokensOf = (text: string) => tokenize({ id: 0, path: 'test.nt', text });

t.test('a file can have a token for every character', async (t) => {
  const { texts, starts, partners, kinds } = tokensOf(`${'('.repeat(500)}${')'.repeat(500)}`);
  t.same([texts.length, texts[999], starts[999], kinds[1000]], [1001, ')', 999, Token.end]);
  t.same([partners[0], partners[499], partners[999]], [999, 500, 0]);
});

t.test('words stay apart, however many there are', async (t) => {
  const words = Array.from({ length: 40_000 }, (_, index) => `w${index.toString(36)}`);
  const text = [...words, '__proto__', 'größe', ...words].join(' ');
  t.equal(tokensOf(text).texts.join(' ').trimEnd(), text);
});
