/** Refuses input that the whole job could not hold, while it is being read. */
import { LimitError, MAX_ROWS } from "../tables/bytes/limits.ts";
import { counted } from "../tables/messages/wording.ts";

/** What reading, solving and writing take together, at their peak. */
const BYTES_PER_LANE = 230;
/** A network with few lanes for its sites is held up by the sites instead. */
const BYTES_PER_SITE = 600;

const MAX_SITE_ROWS = 8_000_000;

export interface MemoryLimit {
  readonly bytes: number;
  /** What to tell a user whose input needs more. */
  readonly advice: string;
}

/** Unlike the other limits, this is no fault of the files. */
export class MemoryError extends LimitError {
  override readonly name = "MemoryError";
}

interface InputSize {
  readonly lanes: number;
  readonly siteRows: number;
  /** Ids and carried columns. */
  readonly textBytes: number;
}

export function checkSize({ lanes, siteRows, textBytes }: InputSize, memory: MemoryLimit | undefined): void {
  if (lanes > MAX_ROWS) throw new LimitError(`there are more than the limit of ${counted(MAX_ROWS, "lane")}`);
  if (siteRows > MAX_SITE_ROWS)
    throw new LimitError(`depots and demands have more than the limit of ${counted(MAX_SITE_ROWS, "row")}`);
  if (memory === undefined || Math.max(lanes * BYTES_PER_LANE, siteRows * BYTES_PER_SITE) + textBytes <= memory.bytes)
    return;
  const size = `${counted(siteRows, "site")} and ${counted(lanes, "lane")}`;
  const megabytes = Math.round(memory.bytes / 2 ** 20);
  throw new MemoryError(
    `the input is too large for ${megabytes} MB of memory, which the first ${size} would fill. ${memory.advice}`,
  );
}
