import { InputError } from '../../support/errors.js';
import type { ByteSource } from './byte-source.js';

/** A place in a text file, at the start of a line. */
export interface LinePlace {
  position: number;
  /** Lines before it. */
  line: number;
}

const CHUNK_BYTES = 1 << 16;
/** Several times a function of 16 variables; it keeps a file without line ends out of memory. */
const LONGEST_LINE = 1 << 17;

interface Encoding {
  markBytes: number;
  unitBytes: number;
  decode(bytes: Buffer): string;
}

/** Every character that matters is ASCII, so UTF-8 is read as Latin-1: a position is then a count of characters. */
function encodingOf(head: Buffer): Encoding {
  const mark = head.toString('hex', 0, 3);
  const whole = (bytes: Buffer): Buffer => Buffer.from(bytes.subarray(0, bytes.length & ~1));
  if (mark.startsWith('fffe')) return { markBytes: 2, unitBytes: 2, decode: (bytes) => bytes.toString('utf16le') };
  if (mark.startsWith('feff')) {
    return { markBytes: 2, unitBytes: 2, decode: (bytes) => whole(bytes).swap16().toString('utf16le') };
  }
  return { markBytes: mark === 'efbbbf' ? 3 : 0, unitBytes: 1, decode: (bytes) => bytes.toString('latin1') };
}

/** Reads lines that end in LF, CRLF or CR, in UTF-8 or in UTF-16 with a byte order mark. */
export class LineReader {
  /** Where the next line starts. */
  readonly place: LinePlace;
  private readonly encoding: Encoding;
  private readonly lineEnd = /\r\n?|\n/g;
  private text = '';
  private start = 0;
  private readUpTo: number;
  private ended = false;

  constructor(
    private readonly source: ByteSource,
    from?: LinePlace,
  ) {
    this.encoding = encodingOf(source.head);
    this.place = { ...(from ?? { position: this.encoding.markBytes, line: 0 }) };
    this.readUpTo = this.place.position;
  }

  /** The next line without its end; null after the last. */
  next(): string | null {
    for (;;) {
      this.lineEnd.lastIndex = this.start;
      const match = this.lineEnd.exec(this.text);
      // A CR at the very end of the text may be half of a CRLF.
      if (match && (this.lineEnd.lastIndex < this.text.length || this.ended)) {
        return this.take(match.index, this.lineEnd.lastIndex);
      }
      if (this.ended) return this.start < this.text.length ? this.take(this.text.length, this.text.length) : null;
      this.refill();
    }
  }

  private take(end: number, next: number): string {
    const line = this.text.slice(this.start, end);
    this.place.position += (next - this.start) * this.encoding.unitBytes;
    this.place.line++;
    this.start = next;
    return line;
  }

  private refill(): void {
    if (this.text.length - this.start > LONGEST_LINE) {
      throw new InputError(`${this.source.name}, line ${this.place.line + 1}: too long for a function`);
    }
    const bytes = this.source.read(this.readUpTo, CHUNK_BYTES);
    this.readUpTo += bytes.length;
    this.ended = bytes.length < CHUNK_BYTES;
    this.text = this.text.slice(this.start) + this.encoding.decode(bytes);
    this.start = 0;
  }
}
