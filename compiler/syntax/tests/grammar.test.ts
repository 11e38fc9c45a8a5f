import t from 'tap';
import { parseExpression } from '../grammar/expressions.ts';
import { parseStatement } from '../grammar/statements.ts';
import { parseType } from '../grammar/types.ts';
import { Parser } from '../parser.ts';
import { printExpression } from '../print/expressions.ts';
import { createPrinter } from '../print/source.ts';
import { fileOf, outline, parseText } from './parsing.ts';

function parseWhole<Node>(text: string, rule: (parser: Parser) => Node): Node {
  const parser = new Parser(fileOf(text));
  const node = rule(parser);
  if (!parser.atEnd) parser.expected('the end');
  return node;
}

const expressions = {
  'n & 1 == 0': '(== (& n 1) 0)',
  '1 + 1 << 4': '(+ 1 (<< 1 4))',
  '2 * 1 | 4': '(* 2 (| 1 4))',
  'a & b << c | d ^ e': '(| (<< (& a b) c) (^ d e))',
  'a - b - c': '(- (- a b) c)',
  'a - (b - c)': '(- a (- b c))',
  'a || b && c >= d >>> e': '(|| a (&& b (>= c (>>> d e))))',
  '0..n + 1': '(range 0 (+ n 1))',
  'a<-1': '(< a (- 1))',
  'a+++b': '(+ (increment ++ a) b)',
  '++*p': '(increment ++ prefix (* p))',
  '*p++': '(* (increment ++ p))',
  '- -a': '(- (- a))',
  'a & &b': '(& a (& b))',
  'x??': '(propagate (propagate x))',
  'a != b': '(! (== a b))',
  'a ! is b': '(! (is a b))',
  '!a is b': '(is (! a) b)',
  'a!isle': '(instantiation a [isle])',
  'a.f!T(x)': '(call (instantiation (member a f) [T]) [x])',
  'cast(long) a.b * c': '(* (cast long (member a b)) c)',
  'a if p else b if q else c': '(conditional p a (conditional q b c))',
  '(a if p else b) if q else c': '(conditional q (conditional p a b) c)',
  'x? else y? else .z': '(else (propagate x) (else (propagate y) (identifier z moduleLevel)))',
  'ok || return a + 1': '(|| ok (return (+ a 1)))',
  'new Foo(1).bar': '(member (new Foo [1]) bar)',
  'new int mut[](n)': '(new (arrayType int mutable) [n])',
  'new &f': '(newClosure f)',
  'new () { }': '(newClosure (lambda [] (block [])))',
  '(1, b=2)[0]': '(index (tuple [1 (b 2)]) 0)',
  'sizeof(int*).a': '(member (sizeof (pointerType int)) a)',
  'sizeof((a, b + 1))': '(sizeof (tuple [a (+ b 1)]))',
  'a[1 .. $ - 1]': '(slice a 1 (- dollar 1))',
  'v.(x=a)': '(parenProperty v (tuple [(x a)]))',
  'f(mut=mut, a == b, c => c,)': '(call f [(mut mut) (== a b) (lambda [c] (return c))])',
  '(int* p) => p': '(functionLiteral [(p (pointerType int))] (return p))',
  '({ int a; a; })': '(statementExpression [(variable a int)] a)',
  'x.case(:a: :b, int i: i, C.r: 0, -1: 1)':
    '(caseExpression x [((symbol a) (symbol b)) (int i i) ((member C r) 0) ((- 1) 1)])',
  'x => y += x': '(lambda [x] (return (assignmentBody (assignment y + x))))',
  '5.abs': '(member 5 abs)',
  '0xffff_ffff': '(integer 4294967295 prefixed)',
  '010': '10',
  '-9223372036854775808': '(- 9223372036854775808)',
  '-1.5f': '(float -1.5 float)',
  '2f': '(float 2 float)',
  '1E+05': '(float 100000 double)',
  '1.5e3f': '(float 1500 float)',
  // Just above the midpoint of two floats, by less than a double can tell.
  '16777217.0000000001f': '(float 16777218 float)',
  '16777217.0f': '(float 16777216 float)',
  "'\\''": '(char 39)',
  '"é\\xff\\\n   a"': '(string Ã©ÿa)',
  '`$a\\n`': '(string $a\\n)',
  '"$p.x $("in $q")"': '(formatString [p (string .x ) (formatString [(string in ) q])])',
  '"$( n*2 =)"': '(formatString [(string n*2 = ) (* n 2)])',
  'π /* a /* b */ c */ + größe // d': '(+ π größe)',
};

const types = {
  '(int)': 'int',
  '(int n)': '(tupleType [(int n)])',
  '(:ok, int v | :bad)': '(sumType [(tupleType [(symbol ok) (int v)]) (symbol bad)])',
  '((A | B) | C)': '(sumType [(sumType [A B]) C])',
  'int[][string]': '(mapType (arrayType int) string)',
  'nullable Foo[]': '(arrayType (nullableType Foo nullable))',
  'nullable Box!int': '(nullableType (instantiation Box [int]) nullable)',
  'Box!int[]': '(arrayType (instantiation Box [int]))',
  'void delegate!(int)*': '(pointerType (functionType delegate! void [int]))',
  'Vector(typeof(a), 3)': '(vectorType (typeof a) 3)',
};

const statements = {
  'a * b;': '(variable b (pointerType a))',
  'a * b == c;': '(== (* a b) c)',
  'a[b] c;': '(variable c (mapType a b))',
  'a[b] = c;': '(assignment (index a b) c)',
  'a *= 2;': '(assignment a * 2)',
  'a ||= b;': '(assignment a || b)',
  'a == b || die;': '(|| (== a b) die)',
  'a is (b) || die;': '(|| (is a b) die)',
  'a if (c) else b;': '(conditional c a b)',
  'int is = 1;': '(variable is int 1)',
  'uninitialized = mut;': '(assignment uninitialized mut)',
  'mut int mut[] mut;': '(variable mut mutable (arrayType int mutable))',
  'int *p, q;': '(sequence [(variable p (pointerType int)) (variable q (pointerType int))])',
  'auto = 1;': '(variable  1)',
  '(a, b + 1);': '(tuple [a (+ b 1)])',
  'if (a * b == c) d;': '(if (== (* a b) c) d)',
  'if (a * b<-1) d;': '(if (< (* a b) (- 1)) d)',
  'if (a * b = c) d;': '(if (variable b (pointerType a) c) d)',
  'if (a) if (b) c; else d;': '(if a (if b c d))',
  'for (i, (int, int) p in a) b;': '(forIn i (p (tupleType [int int])) a b)',
  '{ void f() a; void g() b; if let (auto x = y) z; }':
    '(block [(functions [(function f function void [] a) (function g function void [] b)]) (if isLet (variable x y) z)])',
  'x?.case { int i: return :a; :b: default: y else :c; }':
    '(caseStatement (propagate x) [(int i (block [(return (symbol a))])) ((symbol b) (block [])) (block [(else y (symbol c))])])',
  'x.case { 1, -2: a; C.r: b; "s": c = :d; }':
    '(caseStatement x [(1 [(- 2)] (block [a])) ((member C r) (block [b])) ((string s) (block [(assignment c (symbol d))]))])',
  'auto (a, (b, c)) = d;': '(variable  d (tuplePattern [a (tuplePattern [b c])]))',
  'while let (auto a = b) c;': '(while (variable a b) c isLet)',
  'alias a = w * h;': '(declaration (alias a (* w h)))',
  'alias a = b[i];': '(declaration (alias a (mapType b i)))',
  'alias a = b[i].length;': '(declaration (alias a (member (index b i) length)))',
  'alias a(T) = T;': '(declaration (template a [T] (alias a T)))',
};

for (const [table, rule] of [
  [expressions, parseExpression],
  [types, parseType],
] as const) {
  for (const [text, expected] of Object.entries(table)) {
    const node = parseWhole(text, rule);
    t.equal(outline(node), expected, text);
    const printed = printExpression(createPrinter(), node);
    t.equal(outline(parseWhole(printed, rule)), expected, `printed as ${printed}`);
  }
}

for (const [text, expected] of Object.entries(statements)) {
  t.equal(outline(parseWhole(text, parseStatement)), expected, text);
}

t.test('a declaration keeps the last comment before it', async (t) => {
  const { module } = parseText(
    '/** M */ module test; // aside\nalias a = 1;\n// old\n\n// one\n// two\nprivate alias b = 2;',
  );
  t.equal(module.doc, '/** M */');
  const docs = module.entries.map((entry) => ('doc' in entry ? entry.doc : null));
  t.strictSame(docs, [undefined, '// one\n// two']);
});
