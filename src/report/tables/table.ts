// A table apart from its format. The page and LaTeX show it typeset; CSV and JSON give its values in full.

/** A number that may be too large for a double. */
export interface Quantity {
  /** A decimal integer if it is exact, else scientific notation. */
  estimate: string;
  log10: number;
  /** Null for the value of a formula. */
  relativeError: number | null;
}

export type Value = string | number | boolean | Quantity | null;

export type Kind = 'text' | 'code' | 'integer' | 'number' | 'quantity' | 'error' | 'sigma' | 'percent' | 'duration';

export interface Column {
  /** Its name in CSV and JSON. */
  key: string;
  heading: string;
  kind: Kind;
  /** `below`: too long for a column, so typeset on a line under its row. `data`: in CSV and JSON only. */
  place?: 'below' | 'data';
}

/** A row whose `reliable` is false is marked wherever it is typeset. */
export type Row = Record<string, Value>;

export interface Table {
  /** The name of its files. */
  name: string;
  title: string;
  caption: string;
  columns: Column[];
  rows: Row[];
  /** May run over several pages. */
  long?: boolean;
}

export function column(key: string, heading: string, kind: Kind, place?: Column['place']): Column {
  return { key, heading, kind, place };
}

export const dataColumn = (key: string): Column => column(key, key, 'text', 'data');

export const columnsAt = (table: Table, place: Column['place']): Column[] =>
  table.columns.filter((candidate) => candidate.place === place);

export const isNumeric = ({ kind }: Column): boolean => kind !== 'text' && kind !== 'code';

/** Whether the first cell would only repeat the one above it. */
export function continuesGroup({ columns: [{ key }], rows }: Table, index: number): boolean {
  return index > 0 && rows[index][key] === rows[index - 1][key];
}
