import type { Command } from 'commander';
import { changeState } from '../../store/database.js';
import { describeLimits, type Extension, extendCampaign } from '../../store/queue.js';
import { limitsRecord } from '../../store/snapshot.js';
import { resolveStateFolder } from '../../store/state-folder.js';
import { InputError } from '../../support/errors.js';
import { type LimitOptions, parseLimits, withLimits } from '../campaign-options.js';
import { type CommonOptions, describe, print, withJson } from '../output.js';

function parseExtension({ budget, steps, targetError }: LimitOptions): Extension {
  if ((budget ?? steps ?? targetError) === undefined)
    throw new InputError('give a new --budget, --steps or --target-error');
  return {
    limits: parseLimits({ budget: budget?.replace(/^\+/, ''), steps, targetError }),
    relative: [
      ...(budget?.startsWith('+') ? (['budgetSeconds'] as const) : []),
      ...(steps?.startsWith('+') ? (['steps'] as const) : []),
    ],
  };
}

function extend(names: string[], options: CommonOptions & LimitOptions): void {
  const extension = parseExtension(options);
  const extended = changeState(resolveStateFolder(options.state), (db) =>
    [...new Set(names)].map((name) => ({ name, limits: extendCampaign(db, name, extension) })),
  );
  print(
    options,
    extended.map(({ name, limits }) => ({ name, limits: limitsRecord(limits) })),
    () => extended.map(({ name, limits }) => `${name} now runs to ${describeLimits(limits)}`).join('\n'),
  );
}

export function define(command: Command): void {
  withJson(withLimits(command)).argument('<name...>', 'campaigns, running or done').action(extend);
  describe(command, 'Give campaigns new limits: totals, or with "+" additions', [
    'extend layers-12 --budget 60d',
    'extend layers-14 layers-15 --budget +10d',
    'extend defects-15 --target-error 1e-6',
  ]);
}
