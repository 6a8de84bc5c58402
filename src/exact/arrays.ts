/**
 * Where long arrays come from. New memory costs more than the pass that fills it, and each collection of it throws away
 * compiled code, so work that is done many times over takes its arrays from an `ArrayPool`.
 */

/** Each is all zeros. */
export interface Arrays {
  bytes(length: number): Uint8Array;
  ints(length: number): Int32Array;
  doubles(length: number): Float64Array;
}

export const NEW_ARRAYS: Arrays = {
  bytes: (length) => new Uint8Array(length),
  ints: (length) => new Int32Array(length),
  doubles: (length) => new Float64Array(length),
};

/** A new buffer has this share to spare, since the next request for it may be a little longer. */
const SPARE = 1 / 16;

export class ArrayPool implements Arrays {
  private lent: ArrayBuffer[] = [];
  /** The smallest first. */
  private free: ArrayBuffer[] = [];

  bytes(length: number): Uint8Array {
    return new Uint8Array(this.lend(length), 0, length);
  }

  ints(length: number): Int32Array {
    return new Int32Array(this.lend(4 * length), 0, length);
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.lend(8 * length), 0, length);
  }

  /** Takes back every array, so none may be read again. Memory that was not asked for since the last time is let go. */
  reclaim(): void {
    if (this.lent.length === 0) return;
    this.free = this.lent.sort((a, b) => a.byteLength - b.byteLength);
    this.lent = [];
  }

  private lend(size: number): ArrayBuffer {
    const at = this.free.findIndex(({ byteLength }) => byteLength >= size && byteLength <= 2 * size);
    const buffer = at < 0 ? new ArrayBuffer(Math.ceil(size * (1 + SPARE))) : this.free.splice(at, 1)[0];
    if (at >= 0) new Uint8Array(buffer, 0, size).fill(0);
    this.lent.push(buffer);
    return buffer;
  }
}
