import type { Command } from 'commander';
import { readSnapshot } from '../../store/reader.js';
import { resolveStateFolder } from '../../store/state-folder.js';
import { type CommonOptions, describe, print, withJson } from '../output.js';
import { statusText } from '../status-text.js';

function status(options: CommonOptions): void {
  const snapshot = readSnapshot(resolveStateFolder(options.state));
  print(options, snapshot, () => statusText(snapshot));
}

export function define(command: Command): void {
  describe(withJson(command).action(status), 'Show the daemon and every campaign', [
    'status',
    'status --state state --json',
  ]);
}
