/** Past any of these a file is refused, which keeps time and memory bounded whatever the bytes are. */

/** After gunzip. */
export const MAX_FILE_BYTES = 4 * 2 ** 30;
/** Empty rows count. */
export const MAX_ROWS = 30_000_000;
export const MAX_COLUMNS = 20_000;
/** Room for Excel's 32,767 characters in any script. */
export const MAX_CELL_BYTES = 128 * 2 ** 10;
export const MAX_ROW_BYTES = 4 * 2 ** 20;
/** The header must start within this many lines. */
export const MAX_HEADER_LINE = 100;

/** The rest of a file cannot be read. The message is for the user. */
export class UnreadableError extends Error {
  override readonly name: string = "UnreadableError";
  /** How many lines the fault lies past those that were read, if it has a place. */
  readonly linesAhead: number | undefined;

  constructor(message: string, linesAhead?: number) {
    super(message);
    this.linesAhead = linesAhead;
  }
}

/** The file is too large to go on with, even for its digest. */
export class LimitError extends UnreadableError {
  override readonly name: string = "LimitError";
}
