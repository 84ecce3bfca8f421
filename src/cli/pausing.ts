import type { Command } from 'commander';
import { resolveStateFolder } from '../store/state-folder.js';
import { setPaused } from '../store/steering.js';
import { type CommonOptions, print, withJson } from './output.js';

/** What `pause` and `resume` share. */
export function definePausing(command: Command, paused: boolean): Command {
  return withJson(command)
    .argument('[name]', 'a campaign (default: everything)')
    .action((name: string | undefined, options: CommonOptions) => {
      const changed = setPaused(resolveStateFolder(options.state), name ?? null, paused);
      const unchanged = paused ? 'was paused already' : name === undefined ? 'was going on already' : 'was not paused';
      const outcome = changed ? (paused ? 'is paused' : 'is resumed') : unchanged;
      print(options, { name: name ?? null, paused, changed }, () => `${name ?? 'Everything'} ${outcome}`);
    });
}
