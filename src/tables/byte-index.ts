import { grown } from "./growing.ts";

/** A slot is four integers: hash, key offset, key length + 1 (0 when free), value. */
const SLOT = 4;

/** FNV-1a, with the high bits folded in because only the low ones pick a slot. */
export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash ^ (hash >>> 15);
}

/** A map from ranges of bytes to integers, so that a cell can be looked up without making a string of it. */
export class ByteIndex {
  size = 0;
  private slots = new Int32Array(64 * SLOT);
  private keys = new Uint8Array(1024);
  private keyBytes = 0;

  /** −1 when absent. */
  get(bytes: Uint8Array, start: number, end: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 1;
    const hash = hashBytes(bytes, start, end);
    const length = end - start;
    for (let slot = (hash << 2) & mask; slots[slot + 2] !== 0; slot = (slot + SLOT) & mask) {
      if (slots[slot] !== hash || slots[slot + 2] !== length + 1) continue;
      const key = slots[slot + 1];
      let same = 0;
      while (same < length && keys[key + same] === bytes[start + same]) same++;
      if (same === length) return slots[slot + 3];
    }
    return -1;
  }

  /** The key must be absent. */
  add(bytes: Uint8Array, start: number, end: number, value: number): void {
    if (++this.size * SLOT > 0.7 * this.slots.length) {
      const old = this.slots;
      this.slots = new Int32Array(2 * old.length);
      for (let slot = 0; slot < old.length; slot += SLOT) {
        if (old[slot + 2] !== 0) this.place(old[slot], old[slot + 1], old[slot + 2], old[slot + 3]);
      }
    }
    this.place(hashBytes(bytes, start, end), this.keyBytes, end - start + 1, value);
    if (this.keyBytes + end - start > this.keys.length) this.keys = grown(this.keys, this.keyBytes + end - start);
    for (let at = start; at < end; at++) this.keys[this.keyBytes++] = bytes[at];
  }

  private place(hash: number, key: number, lengthAndOne: number, value: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (hash << 2) & mask;
    while (slots[slot + 2] !== 0) slot = (slot + SLOT) & mask;
    slots[slot] = hash;
    slots[slot + 1] = key;
    slots[slot + 2] = lengthAndOne;
    slots[slot + 3] = value;
  }
}
