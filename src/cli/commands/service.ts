import type { Command } from 'commander';
import { ensureState } from '../../daemon/service/existing-state.js';
import { userUnit, userUnitPath, writeUnit } from '../../daemon/service/user-unit.js';
import { forcedBackend } from '../../kernels/backend.js';
import { proveKernels } from '../../methods/proven-kernels.js';
import { METHODS } from '../../methods/registry.js';
import { resolveStateFolder } from '../../store/state-folder.js';
import { packagePath } from '../../support/package.js';
import { printable } from '../../support/text.js';
import { type CommonOptions, describe, print } from '../output.js';

interface ServiceOptions extends CommonOptions {
  print?: boolean;
  force?: boolean;
}

function instructions(path: string, state: string): string {
  return `Wrote ${printable(path)}
for the state folder ${printable(state)}

Start it now and at every boot:
  systemctl --user daemon-reload
  systemctl --user enable dedekind
  systemctl --user restart dedekind

Keep it alive after you log out, and start it before you log in:
  loginctl enable-linger

Read its log:
  journalctl --user-unit dedekind --follow

The unit names this Node and this copy of dedekind. If either moves, run this command again.`;
}

export function define(command: Command): void {
  describe(command, 'Write a systemd user unit that runs the daemon, and say how to enable it', [
    'service',
    'service --state ~/dedekind --print',
  ])
    .option('--print', 'print the unit and write nothing')
    .option('--force', 'replace a dedekind.service that this command did not write')
    .action((options: ServiceOptions) => {
      const state = resolveStateFolder(options.state);
      // What the daemon would refuse or warn of is better said now than in the journal.
      proveKernels(METHODS);
      const unit = userUnit(
        { node: process.execPath, script: packagePath('dist/cli/main.js'), state },
        forcedBackend(),
      );
      const path = options.print ? null : userUnitPath();
      if (path) {
        writeUnit(path, unit, options.force === true);
        ensureState(state);
      }
      print(options, { path, state, unit }, () => (path ? instructions(path, state) : unit.trimEnd()));
    });
}
