// Reading the declarations of a preprocessed header.

import { type Declarator, parseDeclarator } from './declarators.ts';
import { giveUp, type Header, type System, unlessSkipped } from './model.ts';
import { Reader } from './reader.ts';
import { identify, transparent } from './records.ts';
import { parseSpecifiers, type Specifiers } from './specifiers.ts';
import { scanHeader } from './tokens.ts';

/** Never fails: a declaration that is not understood is left out. */
export function parseHeader(text: string, system: System): Header {
  const { tokens, defines, packings } = scanHeader(text);
  const header: Header = { system, defines, entities: new Map(), tags: new Map() };
  const reader = new Reader(header, tokens, packings);
  while (!reader.atEnd) {
    const { position } = reader;
    if (reader.accept(';') || unlessSkipped(() => parseDeclaration(reader))) continue;
    reader.position = position;
    unlessSkipped(() => skipDeclaration(reader));
  }
  return header;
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
function parseDeclaration(reader: Reader): true {
  const specifiers = parseSpecifiers(reader);
  if (reader.accept(';')) return true;
  do {
    const declarator = parseDeclarator(reader, specifiers);
    const next = reader.peek();
    if (![';', ',', '=', '{'].includes(next)) giveUp();
    declare(reader.header, specifiers, declarator, next === '{');
    if (next === '{') {
      reader.skip();
      return true;
    }
    reader.skipTo(',', ';');
  } while (reader.accept(','));
  reader.expect(';');
  return true;
}

function declare(header: Header, specifiers: Specifiers, declarator: Declarator, hasBody: boolean) {
  const { name = giveUp(), type, attributes } = declarator;
  const { entities } = header;
  const earlier = entities.get(name);
  const symbol = attributes.label || name;
  if (type.kind === 'function' && !specifiers.isTypedef) {
    if (earlier === undefined) {
      const local = specifiers.isStatic;
      entities.set(name, { kind: 'function', type, symbol, local, defined: hasBody });
    } else if (earlier.kind === 'function') {
      // A later declaration can add the body, or redirect the function to another symbol.
      const defined = earlier.defined || hasBody;
      entities.set(name, { ...earlier, symbol: attributes.label || earlier.symbol, defined });
    }
    return;
  }
  if (earlier !== undefined) return;
  identify(type, `${specifiers.isTypedef ? 'typedef' : 'typeof'} ${name}`);
  if (specifiers.isTypedef) {
    const target = attributes.transparent ? transparent(type) : type;
    const align = attributes.aligned || target.align;
    entities.set(name, { kind: 'typedef', type: align ? { ...target, align } : target });
  } else if (!specifiers.isStatic && !specifiers.isThreadLocal) {
    entities.set(name, { kind: 'variable', type, symbol });
  }
}
