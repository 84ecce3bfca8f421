import type { Command } from 'commander';
import { changeState } from '../../store/database.js';
import { addCampaign, campaignRequest, describeLimits } from '../../store/queue.js';
import { resolveStateFolder } from '../../store/state-folder.js';
import { InputError } from '../../support/errors.js';
import { parseSeed, parseSizes } from '../../support/parse.js';
import {
  givenMethodOptions,
  type LimitOptions,
  type MethodOptions,
  parseLimits,
  withLimits,
  withMethod,
} from '../campaign-options.js';
import { type CommonOptions, describe, print, withJson } from '../output.js';

interface Options extends CommonOptions, LimitOptions, MethodOptions {
  seed?: string;
  name?: string;
}

function add(words: string[], options: Options): void {
  const { method, name } = options;
  const sizes = parseSizes(words);
  if (name !== undefined && sizes.length > 1)
    throw new InputError(`--name names one campaign, but ${sizes.length} values of n are given`);
  const [seed, limits] = [parseSeed(options.seed), parseLimits(options)];
  const requests = sizes.map((n) =>
    campaignRequest({ n, method, seed, limits, name, options: givenMethodOptions(options) }),
  );
  const added = changeState(resolveStateFolder(options.state), (db) =>
    requests.map((request) => ({
      name: request.name,
      n: request.n,
      method,
      seed,
      added: addCampaign(db, request) === 'added',
    })),
  );
  print(options, added, () =>
    added
      .map(
        (entry) =>
          `${entry.added ? 'Queued' : 'Already queued:'} ${entry.name}, seed ${seed}, ${describeLimits(limits)}`,
      )
      .join('\n'),
  );
}

export function define(command: Command): void {
  withJson(withLimits(withMethod(command)))
    .argument('<n...>', 'numbers of variables: 12, 10..15, 10-15 or 10,11')
    .option('--seed <integer>', 'fixes the random numbers (default: drawn at random, stored and shown)')
    .option('--name <name>', 'the name of the campaign (default: method and n, as layers-12)')
    .action(add);
  describe(command, 'Queue campaigns for the daemon; each has the limits to itself', [
    'add 10..15 --budget 30d',
    'add 16 17 --method defects --target-error 1e-5',
    'add 12 --name check --seed 7 --steps 1e9',
  ]);
}
