/** Makes text safe for one line of a terminal or a log: control and direction characters cannot act. */
export function printable(text: string): string {
  return text.replace(/\s*\n\s*/g, ' ').replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, '\ufffd');
}

const DURATION_UNITS: ReadonlyArray<readonly [suffix: string, seconds: number]> = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
];

/** A duration in its largest unit, to at most three figures: `42 s`, `1.5 h`, `260 d`. */
export function formatDuration(seconds: number): string {
  const [suffix, size] = DURATION_UNITS.find(([, length]) => seconds >= 1.5 * length) ?? ['s', 1];
  const value = seconds / size;
  return `${Number(value.toFixed(value >= 100 ? 0 : 1))} ${suffix}`;
}

/** A relative error to two figures, as `3.1e-4`. */
export function formatError(relativeError: number | null): string {
  if (relativeError === null) return '-';
  return relativeError === 0 ? '0' : relativeError.toExponential(1).replace('e+', 'e');
}

/** A signed distance in standard errors, as `+1.3σ`. */
export function formatSigma(sigma: number | null): string {
  return sigma === null ? '-' : `${sigma < 0 ? '-' : '+'}${Math.abs(sigma).toFixed(1)}σ`;
}

/** Rows as aligned columns, the first row being the heading. */
export function formatTable(rows: ReadonlyArray<readonly string[]>): string {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const line = (row: string[]): string => row.map((cell, column) => cell.padEnd(widths[column])).join('  ');
  return cells.map((row) => line(row).trimEnd()).join('\n');
}
