/**
 * Which parts of the model a set of files uses. A column of a part that is not in use is a column like any other, so
 * that "transit" or "storage" may hold what it likes in the plain case.
 */

export const DECISIONS = ["trucks", "depots", "lanes", "sources"] as const;
export type Decision = (typeof DECISIONS)[number];
export type KeyName = "product" | "period";
export type Scope = ReadonlySet<KeyName | Decision>;

export const MAX_PRODUCTS = 100_000;
export const MAX_PERIODS = 1000;

export const KEY_NAMES: readonly KeyName[] = ["product", "period"];

/** Stops a reading that has met a second product or period, so that it can start again with them in scope. */
export class Widening extends Error {
  readonly key: KeyName;

  constructor(key: KeyName) {
    super(`the files have more than one ${key}`);
    this.key = key;
  }
}

export function hasKeys(scope: Scope): boolean {
  return KEY_NAMES.some((key) => scope.has(key));
}
