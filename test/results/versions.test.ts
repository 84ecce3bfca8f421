import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { estimate } from '../../src/library/index.js';
import { BEST_METHOD, chooseMethod, findMethod, METHOD_NAMES } from '../../src/methods/registry.js';
import { readFindings } from '../../src/report/findings.js';
import { NO_LIMITS } from '../../src/results/campaign.js';
import { changeState } from '../../src/store/database.js';
import { extendCampaign } from '../../src/store/extend.js';
import { mergeFolders } from '../../src/store/merge/index.js';
import { readDetail, readSnapshot } from '../../src/store/reader.js';
import { outcome, queued, shard, withRun, workUntil } from '../cluster/shards.js';
import { dedekind, expectRefusal, json, scratchFolder, succeed } from '../support/cli.js';
import { query } from '../support/daemon.js';

const streamsOf = (folder, name = 'layers-6') => readDetail(folder, name).streams;
const finish = (folder) => withRun(folder, (run) => workUntil(run));

function halfDone(wish) {
  const folder = queued(wish);
  withRun(folder, (run) => workUntil(run, () => run.stream.round === 3));
  return folder;
}

const extend = (folder, methodVersion, limits = {}) =>
  changeState(folder, (db) =>
    extendCampaign(db, 'layers-6', { methodVersion, limits: { ...NO_LIMITS, ...limits }, relative: [] }),
  );

describe('two versions of one seed', () => {
  const older = () => shard({ seed: 1, methodVersion: 1, steps: 4e5 });
  const newer = () => shard({ seed: 1, methodVersion: 2 });

  it('are both kept by a merge, in either direction, and pool to less error than either', () => {
    const errors = [older(), newer()].map((folder) => outcome(folder)[0].relativeError);
    for (const [target, input] of [
      [older(), newer()],
      [newer(), older()],
    ]) {
      expect(mergeFolders(target, [input])).toMatchObject({ superseded: [], campaigns: [{ added: 1, advanced: 0 }] });
      expect(outcome(target)).toMatchObject([{ streams: 2, steps: '600000', reliable: true }]);
      expect(outcome(target)[0].relativeError).toBeLessThan(Math.min(...errors));
      expect(query(target, 'SELECT DISTINCT method_version AS v FROM tallies ORDER BY 1')).toEqual([
        { v: 1 },
        { v: 2 },
      ]);
    }
  });

  it('merge to one result in any order and any grouping, with repeats and older copies', () => {
    const folders = [
      older(),
      newer(),
      shard({ seed: 2 }),
      halfDone({ seed: 1, methodVersion: 1 }),
      halfDone({ seed: 2 }),
    ];
    const mergedFrom = (groups) => {
      const target = scratchFolder();
      for (const group of groups) mergeFolders(target, group);
      return target;
    };
    const expected = outcome(mergedFrom([folders.slice(0, 3)]));
    const offers = fc.tuple(
      fc.shuffledSubarray(folders, { minLength: 5 }),
      fc.subarray(folders),
      fc.integer({ min: 1, max: 4 }),
    );
    const property = fc.property(offers, ([all, repeats, cut]) => {
      const groups = [all.slice(0, cut), [mergedFrom([[...all.slice(cut), ...repeats]])]];
      expect(outcome(mergedFrom(groups))).toEqual(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 8 });
  });
});

describe('extend --method-version', () => {
  it('keeps the work so far, and gives what is left of the limit to a new stream', async () => {
    const folder = halfDone({ seed: 1, methodVersion: 1, steps: 4e5 });
    const [before] = streamsOf(folder);
    const left = 4e5 - Number(before.steps);
    expect(await json('extend', 'layers-6', '--method-version', 2, '--state', folder)).toMatchObject([
      { methodVersion: 2, limits: { steps: String(left) } },
    ]);
    finish(folder);
    const [alone] = outcome(shard({ seed: 1, methodVersion: 2, steps: left }));
    expect(streamsOf(folder)).toMatchObject([{ methodVersion: 2, seed: '1', digest: alone.digest }, before]);
    expect(readSnapshot(folder).campaigns).toMatchObject([{ state: 'done', methodVersion: 2, steps: '400000' }]);
    const { streams } = readFindings(folder).campaigns[0];
    expect(streams.map(({ command }) => command.match(/--method-version \d/)[0].at(-1))).toEqual(['2', '1']);
  });

  it('takes an earlier stream up again where it stood', () => {
    const folder = halfDone({ seed: 1, methodVersion: 1, steps: 4e5 });
    extend(folder, 2);
    extend(folder, 1);
    finish(folder);
    expect(outcome(folder)).toEqual(outcome(shard({ seed: 1, methodVersion: 1, steps: 4e5 })));
  });

  it('refuses an unknown version, and a campaign that is done unless it gets a new limit', () => {
    const folder = shard({ seed: 1, methodVersion: 1 });
    const before = outcome(folder);
    expect(() => extend(folder, 2)).toThrow('is done');
    expect(() => extend(folder, 9, { steps: 10n ** 6n })).toThrow('no version 9');
    expect(outcome(folder)).toEqual(before);
  });

  it('is what status advises while a much cheaper version exists', async () => {
    const folder = queued({ seed: 1, n: 12, methodVersion: 1 });
    queued({ seed: 1, n: 13, folder });
    expect(readSnapshot(folder).campaigns).toMatchObject([
      { cheaperVersion: { methodVersion: 2 } },
      { cheaperVersion: null },
    ]);
    expect(await succeed('status', '--state', folder)).toContain('dedekind extend layers-12 --method-version 2');
  });
});

it('a repeated add finds its campaign in whatever version, and warns of a twin', async () => {
  const folder = queued({ seed: 1, methodVersion: 1 });
  const add = (...more) => dedekind('add', 6, '--seed', 1, '--steps', 2e5, '--json', '--state', folder, ...more);
  expect(JSON.parse((await add()).stdout)).toMatchObject([{ added: false, methodVersion: 1 }]);
  expectRefusal(await add('--method-version', 2), /exists already/);
  expect((await add('--name', 'newer')).stderr).toBe('');
  expect((await add('--name', 'twin', '--method-version', 1)).stderr).toMatch(/twin and layers-6 use the same random/);
});

it('a target error is reached by the pool, not by the own stream alone', () => {
  const others = [2, 3, 4, 5].map((seed) => shard({ seed }));
  const targetError = 0.46 * outcome(others[0])[0].relativeError;
  const [alone, helped] = [1, 1].map((seed) => queued({ seed, steps: 1e9, targetError }));
  mergeFolders(helped, others);
  for (const folder of [alone, helped]) {
    finish(folder);
    expect(outcome(folder)[0].relativeError).toBeLessThanOrEqual(targetError);
  }
  expect(Number(streamsOf(helped)[0].steps)).toBeLessThan(Number(streamsOf(alone)[0].steps) / 2);
});

it('the library runs the version that it is asked for', async () => {
  const result = await estimate(6, { seed: 1, steps: 2e5, workers: 1, methodVersion: 1 });
  expect(result).toMatchObject({ methodVersion: 1, digest: outcome(shard({ seed: 1, methodVersion: 1 }))[0].digest });
});

describe('--method best', () => {
  it('is a method that reaches n, and every method states its cost', () => {
    for (const method of METHOD_NAMES.map((name) => findMethod(name)))
      for (let n = method.minN; n <= method.maxN; n++)
        expect(method.cost(n), `${method.name} ${n}`).toBeGreaterThanOrEqual(0);
    const bestAt = (n) => chooseMethod(BEST_METHOD, undefined, n).name;
    expect([10, 12, 15, 18, 19, 24].map(bestAt)).toEqual([
      'integral',
      'integral',
      'integral',
      'integral',
      'defects',
      'defects',
    ]);
    expect(() => bestAt(25)).toThrow('out of range');
    expect(() => chooseMethod(BEST_METHOD, 1, 10)).toThrow('a version belongs to one method');
  });

  it('is named in the record, and advised in one line only where no method was chosen', async () => {
    const run = (...more) => dedekind('estimate', 12, '--steps', 10, '--workers', 1, '--json', ...more);
    const [best, unsaid, chosen] = await Promise.all([run('--method', 'best'), run(), run('--method', 'layers')]);
    expect(JSON.parse(best.stdout).method).toBe('integral');
    expect(unsaid.stderr).toMatch(/^At n = 12, --method integral .* times sooner than layers\.\n$/);
    expect(best.stderr + chosen.stderr).toBe('');
  });
});
