interface Selection {
  /** The highest score first; ties in row order. */
  readonly rows: readonly number[];
  /** How many rows had a score. */
  readonly of: number;
}

/** The `limit` rows of 0 … length − 1 with the highest scores. A score of NaN leaves the row out. */
export function top(length: number, limit: number, scoreOf: (row: number) => number): Selection {
  const scores = new Float64Array(length);
  for (let row = 0; row < length; row++) scores[row] = scoreOf(row);
  return largest(scores, limit, Number.NEGATIVE_INFINITY);
}

/**
 * The `limit` rows with the largest values above `floor`, in one pass and without sorting the rest. Candidates gather
 * until there are twice `limit`; the worse half then goes, and raises the bar.
 */
export function largest(values: Float64Array, limit: number, floor = 0): Selection {
  const rows: number[] = [];
  const keepBest = (): void => {
    rows.sort((a, b) => values[b] - values[a] || a - b).splice(limit);
  };
  let bar = floor;
  let of = 0;
  for (let row = 0; row < values.length; row++) {
    if (values[row] > floor) of++;
    if (values[row] > bar && rows.push(row) === 2 * limit) {
      keepBest();
      bar = values[rows[limit - 1]];
    }
  }
  keepBest();
  return { rows, of };
}

/** A score that leaves out the rows whose value is not above zero. */
export function ifPositive(value: number): number {
  return value > 0 ? value : Number.NaN;
}
