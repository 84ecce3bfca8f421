import type { Rates } from '../../kernels/layers/index.js';

const MOST_DIGITS = 10;
const LEAST_SUM = 1;
const MOST_SUM = 1.4;

/** Rates that forget a point's old value, with rise / fall close to `odds`. */
export function forgetfulRates(odds: number): Rates {
  const whole = 1 << MOST_DIGITS;
  const rise = Math.max(1, Math.min(whole - 1, Math.round((whole * odds) / (1 + odds))));
  return { rise, fall: whole - rise, digits: MOST_DIGITS };
}

/** The factor, at least 1, by which rise / fall misses `odds`. */
export function misfit({ rise, fall }: Rates, odds: number): number {
  return Math.max(rise / fall / odds, (odds * fall) / rise);
}

/** Each digit costs a random bit for every point, so these are the rates with the fewest digits that fit well enough. */
export function cheapRates(odds: number, allowedMisfit: number): Rates {
  for (let digits = 1; digits < MOST_DIGITS; digits++) {
    const whole = 1 << digits;
    let best: Rates | null = null;
    for (let fall = 1; fall <= whole; fall++) {
      const rates = { rise: Math.round(fall * odds), fall, digits };
      const sum = (rates.rise + fall) / whole;
      if (rates.rise < 1 || rates.rise >= whole || sum < LEAST_SUM || sum > MOST_SUM) continue;
      if (misfit(rates, odds) <= (best ? misfit(best, odds) : allowedMisfit)) best = rates;
    }
    if (best) return best;
  }
  return forgetfulRates(odds);
}
