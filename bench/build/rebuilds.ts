// Rebuilds of the class-heavy project after the edits that people make, against its whole build:
// `node --import tsx bench/build/rebuilds.ts [ROUNDS] [PART...]`.

import { classProject } from './classes/project.ts';
import { measureParts, medians, neat, processorTime, report, run, salt, write } from './timing.ts';

const lines = Number(process.env.NEAT_BENCH_LINES ?? 30_000);

type Files = Map<string, string>;

/** Replaces the first match in the module with this number. */
type Replace = (part: number, from: RegExp | string, to: string) => void;

const lastStatement = /return seed;\n}\n$/;

/** They are made one after the other, each in other modules. */
const edits: Record<string, (replace: Replace) => void> = {
  'an edit to a body': (replace) => replace(1, lastStatement, 'return seed + 1;\n}\n'),
  'a new function': (replace) => {
    replace(2, /^long run\d+\(/m, 'long twice(long value) => mix(value, value);\n\n$&');
    replace(2, lastStatement, 'return twice(seed);\n}\n');
  },
  'a new method': (replace) => {
    replace(3, 'void promote() {', 'long rank() => level * 10 + name.length;\n\n    $&');
    replace(3, 'team ~= worker;', 'if (worker.rank >= 0) $&');
  },
  'a changed signature with its callers': (replace) => {
    replace(4, 'part4All(mut long seed)', 'part4All(mut long seed, int more)');
    replace(4, lastStatement, 'return seed + more;\n}\n');
    replace(5, 'part4All(seed)', 'part4All(seed, 2)');
  },
  'a comment at the top of a file': (replace) => replace(6, /^/, '// One of the parts.\n'),
  'a new import, and the first use of its function': (replace) => {
    replace(7, 'import common;', '$&\nimport std.string;');
    replace(7, lastStatement, 'return seed + "a b".split(" ").length;\n}\n');
  },
  'a new class': (replace) => {
    const made =
      'class Plain : Described {\n    this() { }\n\n    override string describe() => "";\n}';
    replace(8, lastStatement, `return mixText(seed, (new Plain).describe);\n}\n\n${made}\n`);
  },
};

const bodyEdit = { 'an edit to a body': edits['an edit to a body'] };

const testEdits: typeof edits = {
  ...bodyEdit,
  'a new `unittest`': (replace) =>
    replace(9, /$/, '\nunittest {\n    assert(mix(0, 1) == 1);\n}\n'),
};

const macro = `module units;

import neat.base;

class Units : Macro {
    this() { }

    override void apply(MacroArgs args) {
        auto hook = args.instanceOf(ParsePropertyArgs)? else return;
        if (!hook.parser.accept("#kib")) return;
        with (hook.lexicalContext.compiler) {
            hook.result = astBinaryOp("*", hook.left, astNumberLiteral(1024));
        }
    }
}

void install(MacroState state) { state.addMacro(new Units); }

macro(install);
`;

/** Every part uses it. */
function withMacro(files: Files): Files {
  const using = (text: string) =>
    text
      .replace('import common;', 'macro import units;\n\n$&')
      .replace('seed = run', 'seed = 2#kib + run');
  const changed = [...files].map(
    ([name, text]) => [name, /^part/.test(name) ? using(text) : text] as const,
  );
  return new Map([...changed, ['units.nt', macro]]);
}

function measure(manner: string, args: string[], chosen: typeof edits, adapt = (it: Files) => it) {
  const [whole, ...rebuilds] = medians(() => {
    const files = adapt(classProject('neat', lines, salt));
    const replace: Replace = (part, from, to) => {
      const name = `part${part}.nt`;
      const text = files.get(name) ?? '';
      files.set(name, text.replace(from, to));
      if (files.get(name) === text) throw new Error(`${name} has no ${from}`);
    };
    // The flag is of no use but to give this round a record of its own, so that it starts whole.
    const build = () => {
      write(files);
      return processorTime(neat, [...args, '-version', `round${salt}`]);
    };
    const first = build();
    const times = Object.values(chosen).map((edit) => {
      edit(replace);
      return build();
    });
    if (args[0] === 'app.nt') run('./app');
    return [first, ...times];
  });
  for (const [index, name] of Object.keys(chosen).entries()) {
    report(`rebuild${manner} after ${name}`, rebuilds[index], whole);
  }
}

measureParts({
  plain: () => measure('', ['app.nt'], edits),
  debugger: () => measure(' with `-g`', ['app.nt', '-g'], bodyEdit),
  tests() {
    measure(' with `-unittest`', ['app.nt', '-unittest'], testEdits);
    measure(' by `neat unittest` of one module', ['unittest', 'app.nt', 'part9'], testEdits);
  },
  macro: () => measure(' with a macro in every module', ['app.nt'], bodyEdit, withMacro),
});
