// Reading another state folder without changing it. Even a read-only SQLite connection leaves files beside a database
// with a write-ahead log, and only a writer can undo what a killed one left, so all work is done on a private copy.
import { chmodSync, copyFileSync, existsSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codeOf, InputError, messageOf } from '../../support/errors.js';
import { openFile } from '../database.js';
import { damageOf, UnusableStateError } from '../errors.js';
import { isOwned } from '../lock.js';
import { CURRENT_FORMAT, formatOf, migrate } from '../migrations.js';
import { closing, connect, type Database, sql } from '../sqlite.js';
import { databasePath } from '../state-folder.js';

/** The files that hold data. SQLite rebuilds `-shm` from them. */
const PARTS: readonly string[] = ['', '-wal', '-journal'];
const COPY_ATTEMPTS = 10;
const LIVE_WAIT_MS = 30_000;

function stampOf(path: string): string {
  return PARTS.map((part) => {
    const status = statSync(path + part, { bigint: true, throwIfNoEntry: false });
    return status && [status.ino, status.size, status.mtimeNs];
  }).join(' ');
}

/** False if the files were written to meanwhile. */
function copyFiles(path: string, copy: string): boolean {
  const before = stampOf(path);
  for (const part of PARTS) {
    try {
      if (part !== '' && !existsSync(path + part)) continue;
      copyFileSync(path + part, copy + part);
      chmodSync(copy + part, 0o600);
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') throw error;
      return false;
    }
  }
  return stampOf(path) === before;
}

function copyDatabase(folder: string, copy: string): void {
  const path = databasePath(folder);
  for (let attempt = 0; attempt < COPY_ATTEMPTS; attempt++) {
    // A daemon writes too often for a plain copy. Its side files are there already, and its locks give one moment.
    if (isOwned(folder)) {
      closing(connect(path, { readonly: true, timeout: LIVE_WAIT_MS }), (db) => sql(db, 'VACUUM INTO ?').run(copy));
      return;
    }
    if (copyFiles(path, copy)) return;
    for (const part of PARTS) rmSync(copy + part, { force: true });
  }
  throw new InputError(`${folder} keeps changing while it is read: stop its daemon, or merge on the host that runs it`);
}

function blame(folder: string, error: unknown): unknown {
  const damage = damageOf(error);
  if (damage !== null) return new InputError(`${folder} is damaged: ${damage}; restore it, or leave it out`);
  if (codeOf(error) === 'EACCES') return new InputError(`cannot read ${folder}: permission denied`);
  return error instanceof UnusableStateError ? new InputError(`cannot merge ${folder}: ${messageOf(error)}`) : error;
}

/** Runs a step that reads an input, so that its damage is not taken for damage to the folder merged into. */
export function blaming<Result>(folder: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw blame(folder, error);
  }
}

/** Lends one consistent moment of a folder's database, in the current format. */
export function withInput<Result>(folder: string, use: (input: Database) => Result): Result {
  const scratch = mkdtempSync(join(tmpdir(), 'dedekind-merge-'));
  try {
    const copy = databasePath(scratch);
    blaming(folder, () => copyDatabase(folder, copy));
    const opened = blaming(folder, () => openFile(copy, 'write'));
    return closing(opened, (input) => {
      input.pragma('synchronous = off');
      if (formatOf(input) < CURRENT_FORMAT) blaming(folder, () => migrate(input));
      return use(input);
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
