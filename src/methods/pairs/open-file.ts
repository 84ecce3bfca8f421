import { statSync } from 'node:fs';
import { tableBytes } from '../../lattice/truth-table.js';
import { type FunctionFile, fileSampler, openFunctionFile } from '../../sampling/files/open.js';
import { InputError } from '../../support/errors.js';

const LARGEST_HEX_BYTES = 2 ** 28;

function refuseLargeHex(path: string, n: number): void {
  const head = fileSampler(path, n);
  head.close();
  if (head.format === 'hex' && statSync(path).size > LARGEST_HEX_BYTES) {
    throw new InputError(
      `${path} is a hexadecimal file of over 256 MiB: pair matching needs a binary one at that size`,
    );
  }
}

/** A file of functions that is quick to read in any order. Lines cannot be sought, so a hexadecimal one is held in memory. */
export function openForMatching(path: string, n: number): FunctionFile {
  refuseLargeHex(path, n);
  const file = openFunctionFile(path, n);
  if (file.format !== 'hex') return file;
  try {
    const [tables, bytes] = [file.read(0, file.count), tableBytes(n)];
    return { ...file, read: (first, count) => tables.subarray(first * bytes, (first + count) * bytes), close() {} };
  } finally {
    file.close();
  }
}
