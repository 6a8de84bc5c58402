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
/** A buffer that nobody has asked for in this many turns is let go. */
const IDLE_TURNS = 8;

export class ArrayPool implements Arrays {
  /** Each with the turn in which it was last lent. The smallest come first, save for those of this turn. */
  private buffers: { readonly buffer: ArrayBuffer; turn: number }[] = [];
  private turn = 0;

  bytes(length: number): Uint8Array {
    return new Uint8Array(this.lend(length), 0, length);
  }

  ints(length: number): Int32Array {
    return new Int32Array(this.lend(4 * length), 0, length);
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.lend(8 * length), 0, length);
  }

  /** Takes back every array, so none may be read again, and begins a new turn. */
  reclaim(): void {
    this.turn++;
    this.buffers = this.buffers
      .filter(({ turn }) => this.turn - turn <= IDLE_TURNS)
      .sort((a, b) => a.buffer.byteLength - b.buffer.byteLength);
  }

  private lend(size: number): ArrayBuffer {
    const free = this.buffers.find(
      ({ buffer, turn }) => turn < this.turn && buffer.byteLength >= size && buffer.byteLength <= 1.5 * size,
    );
    if (free) {
      free.turn = this.turn;
      return new Uint8Array(free.buffer, 0, size).fill(0).buffer;
    }
    const buffer = new ArrayBuffer(Math.ceil(size * (1 + SPARE)));
    this.buffers.push({ buffer, turn: this.turn });
    return buffer;
  }
}
