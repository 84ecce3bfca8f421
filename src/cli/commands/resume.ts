import type { Command } from 'commander';
import { describe } from '../output.js';
import { definePausing } from '../pausing.js';

export function define(command: Command): void {
  describe(definePausing(command, false), 'Resume a paused or failed campaign, or everything', [
    'resume',
    'resume layers-15',
  ]);
}
