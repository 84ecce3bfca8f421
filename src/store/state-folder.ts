import { accessSync, constants, mkdirSync, statfsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { codeOf, InputError, messageOf } from '../support/errors.js';
import { isIoFailure } from './errors.js';
import { assertWritable, isPresent, replaceText, textOf } from './files.js';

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

export function identityPath(folder: string): string {
  return join(folder, 'identity.json');
}

function refusal(folder: string, use: 'readable' | 'writable', error: unknown): Error {
  const code = codeOf(error);
  if (code === 'ENOTDIR' || code === 'EEXIST')
    return new InputError(`the state path ${folder} is not a folder: a file is in the way`);
  const cause = code === 'EACCES' || code === 'EPERM' ? 'permission denied' : messageOf(error);
  // A disk that fails, or a link to one that is not mounted yet, may come back, so a service must try again.
  const mayPass = isIoFailure(error) || (code === 'ENOENT' && (error as NodeJS.ErrnoException).syscall === 'access');
  return new (mayPass ? Error : InputError)(`the state folder ${folder} is not ${use}: ${cause}`);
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
export function makeFolder(folder: string): void {
  const parent = resolve(folder, '..');
  if (!isPresent(parent)) makeFolder(parent);
  try {
    mkdirSync(folder);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
    // It may be a link that leads nowhere.
    accessSync(folder);
  }
}

/** Creates the folder if need be, and refuses it unless it and its database can be written. */
export function prepareFolder(folder: string): void {
  const exists = folderExists(folder);
  try {
    if (!exists) makeFolder(folder);
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw refusal(folder, 'writable', error);
  }
  for (const side of ['', '-wal', '-shm']) assertWritable(databasePath(folder) + side);
}

/** The magic numbers of statfs(2) for NFS, SMB, CIFS, SMB2, Lustre, GPFS, BeeGFS, Ceph, PanFS, AFS, 9P and FUSE. */
const NETWORK_FILE_SYSTEMS: ReadonlySet<number> = new Set([
  0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x0bd00bd0, 0x47504653, 0x19830326, 0x00c36400, 0xaad7aaea, 0x5346414f,
  0x01021997, 0x65735546,
]);

type JournalMode = 'wal' | 'delete';

const choicePath = (folder: string): string => join(folder, 'journal-mode');
const isJournalMode = (text: string | undefined): text is JournalMode => text === 'wal' || text === 'delete';

function askedJournalMode(): JournalMode | null {
  const asked = process.env.DEDEKIND_JOURNAL;
  if (isJournalMode(asked)) return asked;
  if (asked) throw new InputError(`DEDEKIND_JOURNAL must be wal or delete, not "${asked}"`);
  return null;
}

function keptJournalMode(folder: string): JournalMode | null {
  const kept = textOf(choicePath(folder))?.trim();
  return isJournalMode(kept) ? kept : null;
}

/** Stores `DEDEKIND_JOURNAL` with the folder, since the next command, or the service, may run without it. */
export function keepJournalChoice(folder: string, otherwise: JournalMode | null = null): void {
  const kept = keptJournalMode(folder);
  const chosen = askedJournalMode() ?? kept ?? otherwise;
  if (chosen !== kept) replaceText(choicePath(folder), `${chosen}\n`);
}

/** A write-ahead log needs memory shared by all who open the database, which two hosts do not have. */
export function journalMode(folder: string): JournalMode {
  const chosen = askedJournalMode() ?? keptJournalMode(folder);
  return chosen ?? (NETWORK_FILE_SYSTEMS.has(statfsSync(folder).type >>> 0) ? 'delete' : 'wal');
}
