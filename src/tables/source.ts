/** A file to read, wherever it is kept. */
export interface SourceFile {
  /** Without any folder, as the user spelled it: `Lanes.CSV.gz`. */
  readonly name: string;
  /** In bytes, as stored. */
  readonly size: number;
  /** The stored bytes from the start. May be called more than once, and the reader may stop early. */
  open(): AsyncIterable<Uint8Array>;
}
