// The bytes between the compiler and a macro's process; runtime/macro/channel.h has the format.

import type { ByteString } from '../../source/bytes.ts';
import type { Channel } from './tools.ts';

const headerSize = 5;
const valueSize = 9;

export class MessageWriter {
  private bytes = Buffer.allocUnsafe(256);
  private length = headerSize;

  put(tag: string, value: number | bigint): void {
    this.reserve(valueSize);
    this.bytes[this.length] = tag.charCodeAt(0);
    this.bytes.writeBigInt64LE(BigInt.asIntN(64, BigInt(value)), this.length + 1);
    this.length += valueSize;
  }

  putText(text: ByteString): void {
    this.put('s', text.length);
    this.reserve(text.length);
    this.length += this.bytes.write(text, this.length, 'latin1');
  }

  finish(kind: string): Uint8Array {
    this.bytes.writeUInt32LE(this.length - headerSize, 0);
    this.bytes[headerSize - 1] = kind.charCodeAt(0);
    return this.bytes.subarray(0, this.length);
  }

  private reserve(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes], 2 * (this.length + more));
  }
}

/** Reads one message at a time. Each must be read to its end before the next is asked for. */
export class MessageReader {
  private readonly channel: Channel;
  private bytes = Buffer.allocUnsafe(1 << 16);
  private filled = 0;
  private position = 0;
  private end = 0;

  constructor(channel: Channel) {
    this.channel = channel;
  }

  /** Gives the kind of the next message, or nothing if the process is gone. */
  next(): string | undefined {
    this.position = this.end;
    if (!this.fill(headerSize)) return undefined;
    const size = headerSize + this.bytes.readUInt32LE(this.position);
    if (!this.fill(size)) return undefined;
    this.end = this.position + size;
    this.position += headerSize;
    return String.fromCharCode(this.bytes[this.position - 1]);
  }

  get atEnd(): boolean {
    return this.position >= this.end;
  }

  get tag(): string {
    return String.fromCharCode(this.bytes[this.position]);
  }

  /** A `bigint` only where 32 bits are too few. */
  integer(): number | bigint {
    const at = this.position + 1;
    this.position += valueSize;
    const low = this.bytes.readInt32LE(at);
    return this.bytes.readInt32LE(at + 4) === low >> 31 ? low : this.bytes.readBigInt64LE(at);
  }

  text(): ByteString {
    const length = Number(this.integer());
    this.position += length;
    return this.bytes.toString('latin1', this.position - length, this.position);
  }

  private fill(wanted: number): boolean {
    if (this.filled - this.position >= wanted) return true;
    this.bytes.copyWithin(0, this.position, this.filled);
    this.filled -= this.position;
    this.position = 0;
    if (wanted > this.bytes.length) this.bytes = Buffer.concat([this.bytes], wanted);
    while (this.filled < wanted) {
      const got = this.channel.read(this.bytes, this.filled);
      if (got === 0) return false;
      this.filled += got;
    }
    return true;
  }
}
