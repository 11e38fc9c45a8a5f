import t from 'tap';
import { printDeclaration } from '../../../syntax/print/declarations.ts';
import { createPrinter } from '../../../syntax/print/source.ts';
import { parseText } from '../../../syntax/tests/parsing.ts';
import { parseHeader } from '../c/header.ts';
import type { CHeaderHost } from '../host.ts';
import { cImportMacro } from '../macro.ts';
import { lookupIn } from './oracle.ts';

/** The Neat text of `x`. Names with a space in them are the module's hidden ones. */
function neatFor(source: string): string {
  const declaration = lookupIn(parseHeader(`${source}\n`, 'linux'))('x');
  if (declaration === undefined) return 'nothing';
  const isDeferred = declaration.kind === 'alias' && declaration.target.kind === 'macroExpression';
  if (isDeferred) return 'decided at each use';
  return printDeclaration(createPrinter(), declaration).replace('public ', '').replace(/\s+/g, ' ');
}

const translations = {
  'unsigned long x(void);': 'extern(C) long x();',
  '__extension__ extern int x(char const *restrict s, ...) __attribute__((pure));':
    'extern(C) int x(char* s, ...);',
  'void (*x(int, void (*)(int)))(int);': 'extern(C) void function(int) x(int, void function(int));',
  'void x(int n, int a[n], int b[2][3], int f(void));':
    'extern(C) void x(int n, int* a, Vector(int, 3)* b, int function() f);',
  'void x(__builtin_va_list);': 'extern(C) void x(opaque 24 8*);',
  'typedef int t; void x(unsigned t, t);': 'extern(C) void x(int t, int);',
  'typedef int (__attribute__((cdecl)) *x)(int, ...);': 'alias x = void*;',
  'typedef int x __attribute__((mode(QI)));': 'alias x = char;',
  'typedef enum { a = 1ull << 40 } x;': 'alias x = long;',
  'extern short y, *x[2];': 'extern(C) Vector(short*, 2) x;',
  'struct x { int a; }; extern long x;': 'alias x = record x;',
  'enum { a = what(1), b, c = 5, x };': 'alias x = 6;',
  'enum { a = what(1), x };': 'nothing',
  'enum { x = 1u << 31 };': 'alias x = -2147483648;',
  'enum { x = 3 };\n#define x x': 'alias x = 3;',
  'int broken(foo bar) { if (a) { b; } }\nmystery y; int x;': 'extern(C) int x;',
  '__int128 x(void);': 'nothing',
  'struct s; void x(struct s);': 'nothing',
  'static int x(void);': 'nothing',
  'extern __thread int x;': 'alias x = *address x();',
  '#define x 1\n#undef x\n#define x 2': 'alias x = 2;',
  '#define x 1\n#undef x': 'alias x = 1;',
  '#define x (1 ? -1 : 0u)': 'alias x = 4294967295;',
  "#define x 1'000 + true": 'alias x = 1001;',
  '[[nodiscard, gnu::pure]] bool x [[deprecated("no")]] (void);': 'extern(C) bool x();',
  'typedef enum : unsigned char { a } x;': 'alias x = char;',
  'constexpr short x = 65535;': 'alias x = -1;',
  'struct s { struct { int a, b; } c[3]; };\n#define x __builtin_offsetof(struct s, c[2].b)':
    'alias x = 20;',
  '#define x (-1 < 0u) + (-7 / 2) * 10 + (unsigned char) 257': 'alias x = -29;',
  '#define x 0xffffffffffffffffULL': 'alias x = -1;',
  '#define x 0x1.8p1f': 'alias x = 3.0f;',
  "#define x 'ab'": 'alias x = 24930;',
  "#define x '\\377'": "alias x = '\\xff';",
  '#define x L"wide"': 'decided at each use',
  '#define x 1 / 0': 'decided at each use',
  '#define x': 'nothing',
  '#define x y\n#define y x': 'nothing',
  '#define f(a, ...) a + g(__VA_ARGS__)\n#define g(b, c) b * c\n#define x f(1, 2, 3)':
    'alias x = 7;',
  '#define x(a) a ## L': 'decided at each use',
  'struct s { char a; int b[3]; };\n#define x sizeof(((struct s *) 0)->b) + __builtin_offsetof(struct s, b)':
    'alias x = 16;',
  'int *f(void);\n#define x (*f())': 'alias x = *symbol f();',
  '# 0 "<built-in>"\n#define x 1': 'nothing',
  '# 0 "<built-in>"\n#define y 1\n# 0 "<command-line>"\n#define x y': 'alias x = 1;',
};

for (const [source, expected] of Object.entries(translations)) {
  t.equal(neatFor(source), expected, source.replaceAll('\n', ' '));
}

t.test('what grows without bound is left out, and the rest is kept', async (t) => {
  const steps = (count: number, line: (n: number) => string) =>
    Array.from({ length: count }, (_, n) => `${line(n)}\n`).join('');
  const doubling = steps(80, (n) => `#define m${n + 1} m${n} + m${n}`);
  t.equal(neatFor(`#define m0 1\n${doubling}#define x m80`), 'nothing');
  t.equal(neatFor(`#define x ${'('.repeat(30_000)}1${')'.repeat(30_000)}`), 'nothing');
  t.equal(neatFor(`int ${'(*'.repeat(30_000)}y${')'.repeat(30_000)}; int x;`), 'extern(C) int x;');
  t.equal(neatFor(`${'struct {'.repeat(5000)}${'};'.repeat(5000)} int x;`), 'extern(C) int x;');
  const pointers = steps(20_000, (n) => `typedef t${n} *t${n + 1};`);
  t.equal(neatFor(`typedef int t0;\n${pointers}t20000 x;`), 'extern(C) typedef t20000 x;');
});

t.test('the import hands its flags to the host as words, and only when it is loaded', async (t) => {
  const calls: unknown[] = [];
  const host: CHeaderHost = {
    system: 'linux',
    preprocess: (header, flags) => (calls.push([header, flags]) ? { text: '' } : { failure: '' }),
    complaints: () => '',
    linkWith: () => {},
  };
  const parse = (args: string) =>
    parseText(`module m; macro import c; import c_header(${args});`, [cImportMacro(host)]);
  const entry = parse(`"a.h", "-I'my dir' -DA=\\"b c\\" ; rm"`).module.entries[1];
  t.same(calls, []);
  if (entry.kind === 'import' && entry.module.kind === 'generatedModule') entry.module.load();
  t.same(calls, [['a.h', ['-Imy dir', '-DA=b c', ';', 'rm']]]);
  t.match(parse('"a.h>\\nint x;"').diagnostics, [{ message: /cannot contain/ }]);
  t.match(parse('"a.h", "`pkg-config`"').diagnostics, [{ message: /cannot run a command/ }]);
  t.match(parse('""').diagnostics, [{ message: /cannot be empty/ }]);
});
