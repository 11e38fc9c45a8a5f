import t from 'tap';
import { printed, Workspace } from './workspace.ts';

t.setTimeout(600_000);

const pets = `/// Animals at home. They need care.
module zoo.pets;

interface Pet { void feed(int grams); }

class Animal { this() { } }

/**
 * A <b>loyal</b> \`Pet\`.
 */
class Dog : Animal, Pet {
    mut int age;
    this() { }
    /// Eats it all.
    override void feed(int grams) { }
    private void secret() { }
}

/// Gives a new dog.
Dog adopt(string name = "<Rex>") => new Dog;
unittest {
    auto _dog = adopt("Fido");
}

// Of no interest.
void internal() { }

T same(T)(T value) { return value; }

private void hidden() { }

void main() { }
`;

t.test('-uml and -docgen', async (t) => {
  const space = new Workspace(t, { 'zoo/pets.nt': pets });
  t.strictSame(space.neat('zoo/pets.nt -uml zoo.dot -docgen out'), printed(''));
  t.strictSame(space.list(), ['out', 'pets', 'zoo', 'zoo.dot']);
  const edge = (parent: string) => `  ${parent} -> Dog [dir=back, arrowhead=empty];\n`;
  t.match(space.read('zoo.dot'), /^Digraph G \{\n.*\}\n$/s);
  t.match(space.read('zoo.dot'), edge('Animal') + edge('Pet'));

  const page = space.read('out/zoo/pets.rst');
  t.strictSame(page.match(/\.\. (class|function|method):: .*/g), [
    '.. class:: Animal',
    '.. method:: this()',
    '.. class:: Dog',
    '.. method:: this()',
    '.. method:: feed(grams)',
    '.. function:: adopt(name)',
    '.. function:: main()',
    '.. function:: same(value)',
  ]);
  t.match(page, /Dog adopt\(string name = "<Rex>"\)\n\n +Gives a new dog.*adopt\("Fido"\);/s);
  t.match(page, /T same\(T\)\(T value\)\n\n +Undocumented/);
});

t.test('neat doc', async (t) => {
  const space = new Workspace(t, { 'package.json': { type: 'library' }, 'zoo/pets.nt': pets });
  t.strictSame(space.neat('doc'), printed('Wrote doc/index.html\n'));
  t.match(space.read('doc/index.html'), /href="zoo.pets.html">zoo.pets<\/a><td>Animals at home.\n/);
  const page = space.read('doc/zoo.pets.html');
  t.match(page, 'A &lt;b&gt;loyal&lt;/b&gt; <code>Pet</code>.');
  t.match(page, '<a href="zoo.pets.html#Dog">Dog</a> <a href="#adopt"');
  t.match(page, '&quot;&lt;Rex&gt;&quot;');
  t.match(page, '<section id="Dog.feed">');
  t.notMatch(page, /secret|hidden/);
  t.match(space.read('doc/search.js'), '["Dog.feed","zoo.pets","zoo.pets.html#Dog.feed"]');
});

t.test('a public import with names gives only those', async (t) => {
  const source = 'module some;\npublic import std.math : sqrt;\npublic import std.hex;\n';
  const space = new Workspace(t, {
    'package.json': { source: 'src', type: 'library' },
    'src/some.nt': source,
  });
  t.match(space.neat('doc -o out'), { status: 0 });
  t.match(
    space.read('out/some.html'),
    'Also gives <code>sqrt</code> from std.math; all of std.hex.',
  );
});

t.test('the reference of the standard library', async (t) => {
  const space = new Workspace(t);
  t.strictSame(space.neat('doc std -o reference'), printed('Wrote reference/index.html\n'));
  t.match(space.read('reference/std.stdio.html'), '<section id="print">');
  t.match(space.read('reference/std.json.html'), '<section id="JSONValue.parse">');
  for (const file of ['index.html', 'search.js']) {
    const listing = space.read(`reference/${file}`);
    t.match(listing, 'neat.runtime.locrange');
    t.notMatch(listing, /std\.regex\.automaton|neat\.runtime\.sort|neat\.api\.wire/);
  }
});
