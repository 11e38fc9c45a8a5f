// Reading the declarations of a preprocessed header.

import { evaluate } from './constants.ts';
import { type Declarator, parseDeclarator } from './declarators.ts';
import { parseConditional } from './expressions.ts';
import { giveUp, type Header, type System, unlessSkipped } from './model.ts';
import { Reader, readWhole } from './reader.ts';
import { identify, transparent } from './records.ts';
import { parseSpecifiers, type Specifiers } from './specifiers.ts';
import { isIdentifier, scanHeader } from './tokens.ts';
import { isArithmetic } from './typing.ts';

/** Never fails: a declaration that is not understood is left out. */
export function parseHeader(text: string, system: System): Header {
  const { tokens, defines, packings } = scanHeader(text);
  const header: Header = {
    system,
    defines,
    entities: new Map(),
    tags: new Map(),
    skipped: new Map(),
  };
  const reader = new Reader(header, tokens, packings);
  while (!reader.atEnd) {
    const { position } = reader;
    if (reader.accept(';')) continue;
    unlessSkipped(
      () => parseDeclaration(reader),
      (reason) => {
        reader.position = position;
        unlessSkipped(() => skipDeclaration(reader));
        for (const name of namesDeclaredIn(tokens.slice(position, reader.position)))
          header.skipped.set(name, reason);
      },
    );
  }
  for (const [name, { withdrawn }] of defines) {
    if (withdrawn && (header.entities.has(name) || header.tags.has(name))) defines.delete(name);
  }
  return header;
}

/** A guess, for a declaration that could not be parsed. */
function namesDeclaredIn(tokens: readonly string[]): string[] {
  let depth = 0;
  return tokens.filter((token, at) => {
    if (token === '(' || token === '{') depth++;
    if (token === ')' || token === '}') depth--;
    if (!isIdentifier(token)) return false;
    if (depth === 0) return ['(', '[', ';', ',', '=', '__attribute__'].includes(tokens[at + 1]);
    return depth === 1 && tokens[at - 2] === '(' && tokens[at - 1] === '*';
  });
}

/** A declaration ends in a `;`, or in a `{ }` that follows a list of parameters. */
function skipDeclaration(reader: Reader): void {
  while (!reader.accept(';')) {
    const isBody = reader.peek() === '{' && reader.peek(-1) === ')';
    reader.skip();
    if (isBody) return;
  }
}

// declaration = specifiers [declarator ["=" initializer] {"," ...}] ";" | specifiers declarator body
function parseDeclaration(reader: Reader): void {
  const specifiers = parseSpecifiers(reader);
  if (reader.accept(';')) return;
  do {
    const declarator = parseDeclarator(reader, specifiers);
    const next = reader.peek();
    if (![';', ',', '=', '{'].includes(next)) giveUp();
    declare(reader.header, specifiers, declarator, next === '{');
    if (next === '{') {
      reader.skip();
      return;
    }
    if (next === '=' && specifiers.isStatic && specifiers.isConst)
      unlessSkipped(() => declareConstant(reader, declarator));
    reader.skipTo(',', ';');
  } while (reader.accept(','));
  reader.expect(';');
}

/** Makes a constant of a `static const` number or string, whose `=` is at the cursor. */
function declareConstant(reader: Reader, { name = '', type }: Declarator): void {
  const { header, position } = reader;
  reader.skipTo(',', ';');
  const operand = readWhole(
    header,
    reader.tokens.slice(position + 1, reader.position),
    parseConditional,
  );
  const constant = evaluate(isArithmetic(type) ? { kind: 'cast', type, operand } : operand, header);
  if (isArithmetic(type) || constant.kind === 'string')
    header.entities.set(name, { kind: 'constant', constant, type });
}

function declare(header: Header, specifiers: Specifiers, declarator: Declarator, hasBody: boolean) {
  const { name = giveUp(), type, attributes } = declarator;
  const { entities } = header;
  const earlier = entities.get(name);
  const symbol = attributes.label || name;
  if (type.kind === 'function' && !specifiers.isTypedef) {
    const isForeign = (attributes.convention ?? header.system) !== header.system;
    const needsCaller =
      isForeign || (hasBody && specifiers.isInline && !specifiers.isStatic && !type.variadic);
    if (earlier === undefined) {
      const local = specifiers.isStatic;
      entities.set(name, { kind: 'function', type, symbol, local, defined: hasBody, needsCaller });
    } else if (earlier.kind === 'function') {
      // A later declaration can add the body, or redirect the function to another symbol.
      const defined = earlier.defined || hasBody;
      entities.set(name, {
        ...earlier,
        symbol: attributes.label || earlier.symbol,
        defined,
        needsCaller: earlier.needsCaller || (needsCaller && !earlier.local),
      });
    }
    return;
  }
  if (earlier !== undefined) return;
  identify(type, `${specifiers.isTypedef ? 'typedef' : 'typeof'} ${name}`);
  if (specifiers.isTypedef) {
    const target = attributes.transparent ? transparent(type) : type;
    const align = attributes.aligned || target.align;
    entities.set(name, { kind: 'typedef', type: align ? { ...target, align } : target });
  } else {
    const local = specifiers.isStatic || specifiers.isThreadLocal;
    entities.set(name, { kind: 'variable', type, symbol, local });
  }
}
