import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';

const PIECES = 1024;
const PIECE_BYTES = 65_536;

/**
 * A hash of a whole file of up to 64 MiB. A larger one may take an hour to read, so its hash covers evenly spaced pieces,
 * its length and the second in which it was last written.
 */
export function fileFingerprint(path: string): string {
  const descriptor = openSync(path, 'r');
  try {
    const { size, mtimeMs } = fstatSync(descriptor);
    const whole = size <= PIECES * PIECE_BYTES;
    const spacing = whole ? PIECE_BYTES : Math.floor(size / PIECES);
    const hash = createHash('sha256').update(whole ? '' : `${size} ${Math.floor(mtimeMs / 1000)}`);
    const piece = new Uint8Array(PIECE_BYTES);
    for (let at = 0; at < size; at += spacing) {
      hash.update(piece.subarray(0, readSync(descriptor, piece, 0, PIECE_BYTES, at)));
    }
    return hash.digest('hex').slice(0, 32);
  } finally {
    closeSync(descriptor);
  }
}

/** Quick to get. While it stays the same, nothing has written or replaced the file. */
export function fileStamp(path: string): string {
  const { dev, ino, size, mtimeNs, ctimeNs } = statSync(path, { bigint: true });
  return [dev, ino, size, mtimeNs, ctimeNs].join(' ');
}
