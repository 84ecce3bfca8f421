import { expect, it } from 'vitest';
import { usualSeconds } from '../../src/reproduce/run.js';
import { chooseTables } from '../../src/reproduce/tables/index.js';
import { formatReproduction } from '../../src/reproduce/text.js';
import { dedekind, expectRefusal, json } from '../support/cli.js';

it('takes under ten core-minutes for all tables, since they share measurements', () => {
  const tables = chooseTables([]);
  expect(usualSeconds(tables)).toBeLessThan(600);
  expect(tables.reduce((total, table) => total + usualSeconds([table]), 0)).toBeGreaterThan(usualSeconds(tables));
});

it('makes every table even from the least budget, and names what is wrong and what needs longer', {
  tags: 'slow',
}, async () => {
  const result = await json('reproduce', '--budget', '1ms', '--seed', '1', '--workers', '1');
  const row = (name, label) => result.tables.find((table) => table.name === name).rows.find((r) => r.label === label);
  expect(result.tables.map(({ name }) => name)).toEqual(chooseTables([]).map(({ name }) => name));
  expect(row('dedekind', 'D(7)')).toMatchObject({ ours: '2414682040998', verdict: 'agrees' });
  expect(row('antichains', 'n = 7')).toMatchObject({ ours: '36566354210304/2414682040998', verdict: 'agrees' });
  expect(row('antichains', 'n = 14').verdict).toBe('paper-wrong');
  expect(row('pair-blocks', 'block size 100000: D(10)')).toMatchObject({ ours: null, verdict: 'needs-longer' });
  expect(result.tables.flatMap(({ rows }) => rows).filter(({ verdict }) => verdict === 'differs')).toEqual([]);
  const text = formatReproduction(result);
  expect(text).not.toMatch(/NaN|Infinity|undefined|null/);
  expect(text).toMatch(/Wrong in the paper: The hit rate at n = 13/);
});

// The clock ends each measurement, so the figures vary from run to run. One of them is 6σ off in under 1 run of 10,000.
it('redoes chosen tables alone, with distances in σ', async () => {
  const { tables } = await json('reproduce', 'imbalance-10,korshunov', '--budget', '0.6s', '--seed', '1');
  expect(tables.map(({ name }) => name)).toEqual(['korshunov', 'imbalance-10']);
  expect(new Set(tables[0].rows.map(({ verdict }) => verdict))).toEqual(new Set(['agrees']));
  for (const { sigma, verdict } of tables[1].rows) {
    if (sigma === null) expect(verdict).toBe('needs-longer');
    else expect(Math.abs(sigma)).toBeLessThan(6);
  }
});

it('refuses an unknown table and a bad budget', async () => {
  expectRefusal(await dedekind('reproduce', 'table-99'), /no table "table-99"; there are dedekind, classes/);
  expectRefusal(await dedekind('reproduce', '--budget', '3 fortnights'), /--budget/);
});
