interface Selection {
  /** The highest score first; ties in row order. */
  readonly rows: readonly number[];
  /** How many rows had a score. */
  readonly of: number;
}

/**
 * The `limit` rows of 0 … length − 1 with the highest scores, in one pass and without sorting the rest. A score of NaN
 * leaves the row out. Candidates gather until there are twice `limit`; the worse half then goes, and raises the bar.
 */
export function top(length: number, limit: number, scoreOf: (row: number) => number): Selection {
  const candidates: { row: number; score: number }[] = [];
  const keepBest = (): void => {
    candidates.sort((a, b) => b.score - a.score || a.row - b.row).splice(limit);
  };
  let bar = Number.NaN;
  let of = 0;
  for (let row = 0; row < length; row++) {
    const score = scoreOf(row);
    if (Number.isNaN(score)) continue;
    of++;
    if (score <= bar) continue;
    if (candidates.push({ row, score }) === 2 * limit) {
      keepBest();
      bar = candidates[limit - 1].score;
    }
  }
  keepBest();
  return { rows: candidates.map(({ row }) => row), of };
}

/** A score that leaves out the rows whose value is not above zero. */
export function ifPositive(value: number): number {
  return value > 0 ? value : Number.NaN;
}
