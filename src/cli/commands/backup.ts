import type { Command } from 'commander';
import { loadSettings } from '../../settings/settings-file.js';
import { takeBackup } from '../../store/backups/backups.js';
import { namingFaults } from '../../store/database.js';
import { resolveStateFolder } from '../../store/state-folder.js';
import { printable } from '../../support/text.js';
import { type CommonOptions, describe, print } from '../output.js';

function backUp(options: CommonOptions): void {
  const folder = resolveStateFolder(options.state);
  const backup = namingFaults(folder, () => takeBackup(folder, loadSettings(folder).backups));
  print(options, backup, () => printable(`Backed up and verified: ${backup.path}`));
}

export function define(command: Command): void {
  describe(command.action(backUp), 'Take a verified backup now, with or without a running daemon', ['backup']);
}
