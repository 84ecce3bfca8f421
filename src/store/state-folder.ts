import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  statfsSync,
  statSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { codeOf, InputError, messageOf } from '../support/errors.js';

export function resolveStateFolder(option: string | undefined): string {
  if (option === '') throw new InputError('--state needs the path of a folder');
  const { DEDEKIND_STATE, XDG_STATE_HOME = '' } = process.env;
  const stateHome = isAbsolute(XDG_STATE_HOME) ? XDG_STATE_HOME : join(homedir(), '.local', 'state');
  return resolve(option ?? (DEDEKIND_STATE || join(stateHome, 'dedekind')));
}

export function databasePath(folder: string): string {
  return join(folder, 'dedekind.sqlite');
}

export function ownBackupFolder(folder: string): string {
  return join(folder, 'backups');
}

function refusal(folder: string, use: 'readable' | 'writable', error: unknown): InputError {
  const code = codeOf(error);
  if (code === 'ENOTDIR' || code === 'EEXIST')
    return new InputError(`the state path ${folder} is not a folder: a file is in the way`);
  const cause = code === 'EACCES' || code === 'EPERM' ? 'permission denied' : messageOf(error);
  return new InputError(`the state folder ${folder} is not ${use}: ${cause}`);
}

/** Whether the folder exists. Refuses a path that cannot be a state folder, or cannot be read. */
export function folderExists(folder: string): boolean {
  try {
    if (statSync(`${folder}/.`).isDirectory()) accessSync(folder, constants.R_OK | constants.X_OK);
    return true;
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return false;
    throw refusal(folder, 'readable', error);
  }
}

/** Node's recursive mkdir never returns under a parent such as /proc, which answers "no such file" for ever. */
function makeFolder(folder: string): void {
  const parent = resolve(folder, '..');
  if (!existsSync(parent)) makeFolder(parent);
  try {
    mkdirSync(folder);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
}

/** Creates the folder if need be, and refuses it unless it and its database can be written. */
export function prepareFolder(folder: string): void {
  const exists = folderExists(folder);
  try {
    if (!exists) makeFolder(folder);
    accessSync(folder, constants.W_OK);
    if (existsSync(databasePath(folder))) accessSync(databasePath(folder), constants.W_OK);
  } catch (error) {
    throw refusal(folder, 'writable', error);
  }
}

/** Waits until a file, or a folder's list of names, is on the disk. Never for a database that this process has open. */
export function flush(path: string): void {
  const descriptor = openSync(path, 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** The magic numbers of statfs(2) for NFS, SMB, CIFS, SMB2, Lustre, GPFS, BeeGFS, Ceph, PanFS, AFS, 9P and FUSE. */
const NETWORK_FILE_SYSTEMS: ReadonlySet<number> = new Set([
  0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x0bd00bd0, 0x47504653, 0x19830326, 0x00c36400, 0xaad7aaea, 0x5346414f,
  0x01021997, 0x65735546,
]);

/** A write-ahead log needs memory shared by all who open the database, which two hosts do not have. */
export function journalMode(folder: string): 'wal' | 'delete' {
  const chosen = process.env.DEDEKIND_JOURNAL;
  if (chosen === 'wal' || chosen === 'delete') return chosen;
  if (chosen) throw new InputError(`DEDEKIND_JOURNAL must be wal or delete, not "${chosen}"`);
  return NETWORK_FILE_SYSTEMS.has(statfsSync(folder).type >>> 0) ? 'delete' : 'wal';
}
