import { expect, it } from 'vitest';
import { sigmaDistance } from '../../src/lattice/huge-number.js';
import { integral } from '../../src/methods/integral/index.js';
import { runInline } from '../../src/methods/run-inline.js';
import { seriesRecord } from '../../src/series/record.js';

// False alarms: under 1e-4, at 4 joint errors.
it('agrees with thermodynamic integration at n = 14, and would not without b_7', { tags: 'slow' }, () => {
  const spec = { n: 14, seed: '1', options: {} };
  const estimate = runInline(integral, spec, { steps: integral.leastSteps(spec) }).analysis;
  const { log10, truncation, terms } = seriesRecord(spec.n);
  const distance = (dropped) =>
    Math.abs(sigmaDistance(estimate, { log10: Number(log10) - dropped / Math.LN10, relativeError: truncation }));
  expect(distance(0)).toBeLessThan(4);
  expect(distance(terms[6])).toBeGreaterThan(4);
});
