// Classes of characters, by UTF-16 code unit.

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Blanks that word processors and web pages leave in code, and that look like a space or nothing. */
export function isForeignSpace(code: number): boolean {
  return (
    code === 0xa0 ||
    (code >= 0x2000 && code <= 0x200b) ||
    code === 0x2028 ||
    code === 0x2029 ||
    code === 0x202f ||
    code === 0x3000 ||
    code === 0xfeff
  );
}

export function isCurlyDoubleQuote(code: number): boolean {
  return code >= 0x201c && code <= 0x201e;
}

export function isCurlySingleQuote(code: number): boolean {
  return code === 0x2018 || code === 0x2019;
}

/** Letters, digits, `_`, and all of Unicode beyond ASCII but for foreign spaces and `“ ”`. */
export function isWordCharacter(code: number): boolean {
  if (code >= 128) return !isForeignSpace(code) && !isCurlyDoubleQuote(code);
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || isDigit(code);
}

/** `U+00A0` */
export function codePointName(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
}

export function foreignSpaceName(code: number): string {
  if (code === 0xa0 || code === 0x202f || code === 0x2007) return 'non-breaking space';
  if (code === 0x200b) return 'zero-width space';
  if (code === 0xfeff) return 'byte order mark';
  return 'typographic space';
}
