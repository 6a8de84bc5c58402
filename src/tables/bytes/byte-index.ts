import { grown } from "./growing.ts";

/**
 * A slot is four integers: two for the key, its length + 1 (0 when the slot is free), and the value. A short key stands
 * in the slot itself. For a longer one the slot has its hash and where its bytes are kept.
 */
const SLOT = 4;
const SHORT_BYTES = 8;

/** FNV-1a, with the high bits folded in because only the low ones pick a slot. */
export function hashBytes(bytes: Uint8Array, start: number, end: number): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash ^ (hash >>> 15);
}

function mix(first: number, second: number): number {
  const hash = Math.imul(first, 0x9e3779b1) ^ second;
  const spread = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return spread ^ (spread >>> 15);
}

/** Up to four bytes as one integer. */
function pack(bytes: Uint8Array, start: number, end: number): number {
  if (end - start >= 4)
    return bytes[start] | (bytes[start + 1] << 8) | (bytes[start + 2] << 16) | (bytes[start + 3] << 24);
  let word = 0;
  for (let at = start; at < end; at++) word = (word << 8) | bytes[at];
  return word;
}

/** A map from ranges of bytes to integers, so that a cell can be looked up without making a string of it. */
export class ByteIndex {
  size = 0;
  private slots = new Int32Array(64 * SLOT);
  private keys = new Uint8Array(1024);
  private keyBytes = 0;

  /** −1 when absent. */
  get(bytes: Uint8Array, start: number, end: number): number {
    const length = end - start;
    if (length > SHORT_BYTES) return this.getLong(bytes, start, end);
    const { slots } = this;
    const mask = slots.length - 1;
    const first = pack(bytes, start, end);
    const second = pack(bytes, start + 4, end);
    for (let slot = (mix(first, second) << 2) & mask; slots[slot + 2] !== 0; slot = (slot + SLOT) & mask) {
      if (slots[slot] === first && slots[slot + 1] === second && slots[slot + 2] === length + 1) return slots[slot + 3];
    }
    return -1;
  }

  /** The key must be absent. */
  add(bytes: Uint8Array, start: number, end: number, value: number): void {
    if (++this.size * SLOT > 0.6 * this.slots.length) this.grow();
    const length = end - start;
    if (length <= SHORT_BYTES) {
      this.place(pack(bytes, start, end), pack(bytes, start + 4, end), length + 1, value);
      return;
    }
    this.place(hashBytes(bytes, start, end), this.keyBytes, length + 1, value);
    if (this.keyBytes + length > this.keys.length) this.keys = grown(this.keys, this.keyBytes + length);
    for (let at = start; at < end; at++) this.keys[this.keyBytes++] = bytes[at];
  }

  private getLong(bytes: Uint8Array, start: number, end: number): number {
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

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += SLOT) {
      if (old[slot + 2] !== 0) this.place(old[slot], old[slot + 1], old[slot + 2], old[slot + 3]);
    }
  }

  private place(first: number, second: number, lengthAndOne: number, value: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = ((lengthAndOne > SHORT_BYTES + 1 ? first : mix(first, second)) << 2) & mask;
    while (slots[slot + 2] !== 0) slot = (slot + SLOT) & mask;
    slots[slot] = first;
    slots[slot + 1] = second;
    slots[slot + 2] = lengthAndOne;
    slots[slot + 3] = value;
  }
}
