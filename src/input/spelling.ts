/**
 * How many letters must be added, dropped, changed or swapped with a neighbour to turn `a` into `b`; `most + 1` for
 * anything above `most`. This is the optimal string alignment distance, computed in a band around the diagonal.
 */
export function editDistance(a: string, b: string, most: number): number {
  const far = most + 1;
  if (Math.abs(a.length - b.length) > most) return far;
  let older: number[] = [];
  let previous: number[] = [];
  let current: number[] = [];
  for (let j = 0; j <= Math.min(b.length, far); j++) previous[j] = j;
  for (let i = 1; i <= a.length; i++) {
    const first = Math.max(1, i - most);
    const last = Math.min(b.length, i + most);
    current[first - 1] = first === 1 ? i : far;
    let least = current[first - 1];
    for (let j = first; j <= last; j++) {
      let edits = Math.min(previous[j] + 1, current[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) edits = Math.min(edits, older[j - 2] + 1);
      current[j] = edits;
      least = Math.min(least, edits);
    }
    if (least > most) return far;
    current[last + 1] = far;
    [older, previous, current] = [previous, current, older];
  }
  return Math.min(previous[b.length], far);
}

/** The first of the candidates that is nearest to `word`, if any is within `most` edits. */
export function nearest(word: string, candidates: Iterable<string>, most: number): string | undefined {
  let best: string | undefined;
  let allowed = most;
  for (const candidate of candidates) {
    const distance = editDistance(word, candidate, allowed);
    if (distance > allowed) continue;
    if (distance === 0) return candidate;
    best = candidate;
    allowed = distance - 1;
  }
  return best;
}
