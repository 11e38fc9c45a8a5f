import t from 'tap';
import { decodeSource } from '../decode.ts';
import { CompileError } from '../diagnostic.ts';
import { formatLocation } from '../file.ts';
import { sourceLimits } from '../limits.ts';

const clean = 'module größe;\nalias a = "😀\n";\n';

function decode(bytes: Uint8Array): string {
  try {
    return decodeSource(0, 'a.nt', bytes).text;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return `${formatLocation(error.diagnostics[0].span)}: ${error.message}`;
  }
}

const saved = {
  'UTF-8': Buffer.from(clean),
  'UTF-8 with a mark': Buffer.from(`\ufeff${clean}`),
  CRLF: Buffer.from(clean.replaceAll('\n', '\r\n')),
  CR: Buffer.from(clean.replaceAll('\n', '\r')),
  'UTF-16LE with a mark and CRLF': Buffer.from(
    `\ufeff${clean.replaceAll('\n', '\r\n')}`,
    'utf16le',
  ),
  'UTF-16LE': Buffer.from(clean, 'utf16le'),
  'UTF-16BE with a mark': Buffer.from(`\ufeff${clean}`, 'utf16le').swap16(),
  'UTF-16BE': Buffer.from(clean, 'utf16le').swap16(),
};
for (const [name, bytes] of Object.entries(saved)) t.equal(decode(bytes), clean, name);
t.equal(decode(new Uint8Array()), '');

const legacy = {
  'Windows-1252 (Latin-1)': 'e9 74 e9 20 67 72 f6 df 65',
  'Windows-1251': 'cf f0 e8 e2 e5 f2',
  'EUC-KR': 'be c8 b3 e7 c7 cf bc bc bf e4',
  GBK: 'c4 e3 ba c3 ca c0 bd e7',
  'Shift JIS': '82 b1 82 f1 82 c9 82 bf 82 cd',
};
for (const [name, hex] of Object.entries(legacy)) {
  const bytes = Buffer.concat([
    Buffer.from('module a;\r\n// '),
    Buffer.from(hex.replaceAll(' ', ''), 'hex'),
  ]);
  t.equal(
    decode(bytes),
    `a.nt:2:4: this file is not UTF-8; it looks like the legacy code page ${name}`,
  );
}

t.match(decode(Buffer.from('fffe00006d000000', 'hex')), 'UTF-32');
t.match(
  decode(Buffer.from('fffe6d000a006f', 'hex')),
  'a.nt:2:1: this UTF-16 file ends in the middle',
);
t.match(decode(new Uint8Array(sourceLimits.fileBytes + 1)), 'larger than 64 MiB');
