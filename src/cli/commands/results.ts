import type { Command } from 'commander';
import { readResults } from '../../store/reader.js';
import { resolveStateFolder } from '../../store/state-folder.js';
import { type CommonOptions, describe, print, withJson } from '../output.js';
import { resultsText } from '../results-text.js';

function results(options: CommonOptions): void {
  const rows = readResults(resolveStateFolder(options.state));
  print(options, rows, () => resultsText(rows));
}

export function define(command: Command): void {
  describe(
    withJson(command).action(results),
    "Set each method's estimate and their pooled value beside the published ones",
    ['results', 'results --json'],
  );
}
