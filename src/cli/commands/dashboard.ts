import { type Command, Option } from 'commander';
import { folderSource } from '../../dashboard/folder-source.js';
import { hasTerminal, runDashboard } from '../../dashboard/session.js';
import { readSnapshot } from '../../store/reader.js';
import { resolveStateFolder } from '../../store/state-folder.js';
import { type CommonOptions, describe } from '../output.js';
import { statusText } from '../status-text.js';

export function define(command: Command): void {
  describe(command, 'Watch and steer the campaigns; quitting never stops the daemon', [
    'dashboard',
    'dashboard --state state',
  ])
    .addOption(new Option('--attached', 'the daemon started this dashboard on its own terminal').hideHelp())
    .action(async (options: CommonOptions & { attached?: boolean }) => {
      const folder = resolveStateFolder(options.state);
      if (hasTerminal()) await runDashboard(folderSource(folder), options.attached === true);
      else process.stdout.write(`${statusText(readSnapshot(folder))}\n`);
    });
}
