type Numbers = Uint8Array | Int16Array | Int32Array | Uint32Array | Float64Array;

/** A copy with room for at least `length`. Doubling keeps appends cheap, and untouched room costs no real memory. */
export function grown<T extends Numbers>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** Integers, appended one at a time. */
export class IntList {
  length = 0;
  private items = new Int32Array(256);

  push(value: number): void {
    if (this.length === this.items.length) this.items = grown(this.items, 0);
    this.items[this.length++] = value;
  }

  at(index: number): number {
    return this.items[index];
  }

  reserve(length: number): void {
    if (length > this.items.length) this.items = grown(this.items, length);
  }

  /** A view, not a copy. */
  values(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}
