import type * as ir from '../ir/index.ts';

/** FNV-1a, with a final mix so that the low bits depend on the whole text. */
export function hashText(text: string, seed = 0x811c9dc5): number {
  let hash = seed;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 0;
}

const wholeSeed = 0x9e3779b9;
const patchSeed = 0x7f4a7c15;

function safeName(name: string, shown: string, isPatch: boolean): string {
  if (!isPatch && name === shown && /^[A-Za-z_]\w*\.[\w.]{1,100}$/.test(name)) return name;
  const readable = shown.slice(0, 100).replace(/[^\w.]+/g, '_');
  const hash =
    hashText(name).toString(36) + hashText(name, isPatch ? patchSeed : wholeSeed).toString(36);
  return `${/^[A-Za-z_]/.test(readable) ? '' : '_'}${readable}$${hash}`;
}

/**
 * Gives the symbol that the linker sees for each name. An internal one is safe in every assembler
 * and is never a C name: it is the name that the source knows, with `$` and a hash if that alone
 * would not do.
 */
export function linkNames(module: ir.Module): (name: string) => string {
  const known = new Map<string, string>();
  const internalName = (name: string, shown: string): string =>
    safeName(name, shown, module.isPatch);
  const choose = (name: string): string => {
    const func = module.functions.get(name);
    if (func) return func.attributes.exported ? name : internalName(name, func.debug?.name ?? name);
    const global = module.globals.get(name);
    if (global) return global.data && !global.exported ? internalName(name, name) : name;
    const shown = module.shownNames.get(name);
    return shown === undefined ? name : internalName(name, shown);
  };
  return (name) => {
    let linkName = known.get(name);
    if (linkName === undefined) {
      linkName = choose(name);
      known.set(name, linkName);
    }
    return linkName;
  };
}

const encoder = new TextEncoder();

/** Text or bytes between double quotes, with all that is not plainly printable escaped. */
export function quoteBytes(text: string | Uint8Array, spell: (byte: number) => string): string {
  if (typeof text === 'string' && /^[\w./$ ]*$/.test(text)) return `"${text}"`;
  let quoted = '"';
  const bytes = typeof text === 'string' ? encoder.encode(text) : text;
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index];
    const isPlain = byte >= 32 && byte < 127 && byte !== 34 && byte !== 63 && byte !== 92;
    quoted += isPlain ? String.fromCharCode(byte) : spell(byte);
  }
  return `${quoted}"`;
}
