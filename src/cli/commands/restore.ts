import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { loadSettings } from '../../settings/settings-file.js';
import { describeRestoration, restoreBackup } from '../../store/backups/restore.js';
import { changeState } from '../../store/database.js';
import { recordEvent } from '../../store/events.js';
import { whileOwning } from '../../store/lock.js';
import { folderExists, resolveStateFolder } from '../../store/state-folder.js';
import { InputError } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { type CommonOptions, describe, print } from '../output.js';

function restore(file: string | undefined, options: CommonOptions): void {
  const folder = resolveStateFolder(options.state);
  if (file === undefined && !folderExists(folder))
    throw new InputError(`there is no state folder ${folder}: name the backup file to restore into it`);
  if (file !== undefined && !statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new InputError(`there is no backup file ${file}`);
  const { backups } = loadSettings(folder);
  const restoration = whileOwning(folder, 'a restore', () =>
    restoreBackup(folder, backups, { file: file && resolve(file) }),
  );
  const lines = describeRestoration(restoration);
  changeState(folder, (db) => recordEvent(db, 'warning', lines[lines.length - 1]));
  print(options, restoration, () => lines.map(printable).join('\n'));
}

export function define(command: Command): void {
  command.argument('[file]', 'a backup (default: the newest good one)').action(restore);
  describe(command, 'Go back to a backup, with the daemon stopped; the replaced database is kept', [
    'restore',
    'restore /mnt/safe/backup-000042.sqlite',
  ]);
}
