/** Refuses input that the whole job could not hold, while it is being read. */
import { LimitError, MAX_ROWS } from "../../tables/bytes/limits.ts";
import { counted } from "../../tables/messages/wording.ts";

/** What reading, solving and writing take together, at their peak. */
const BYTES_PER_LANE = 230;
/** A network with few lanes for its sites is held up by the sites instead. */
const BYTES_PER_SITE = 600;
/** With products or periods a row is solved with its own product, and only its figures and results are held throughout. */
const BYTES_PER_KEYED_ROW = 330;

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
  /** Whether the rows are for products or periods. */
  readonly keyed?: boolean;
}

export function checkSize({ lanes, siteRows, textBytes, keyed }: InputSize, memory: MemoryLimit | undefined): void {
  if (lanes > MAX_ROWS) throw new LimitError(`there are more than the limit of ${counted(MAX_ROWS, "lane")}`);
  if (siteRows > MAX_SITE_ROWS)
    throw new LimitError(`depots and demands have more than the limit of ${counted(MAX_SITE_ROWS, "row")}`);
  const siteBytes = siteRows * (keyed ? BYTES_PER_KEYED_ROW : BYTES_PER_SITE);
  if (memory === undefined || Math.max(lanes * BYTES_PER_LANE, siteBytes) + textBytes <= memory.bytes) return;
  const size = `${counted(siteRows, keyed ? "row" : "site")} and ${counted(lanes, "lane")}`;
  const megabytes = Math.round(memory.bytes / 2 ** 20);
  throw new MemoryError(
    `the input is too large for ${megabytes} MB of memory, which the first ${size} would fill. ${memory.advice}`,
  );
}

/** One product's network has every site and lane once for each period. Returns what is wrong with its size, if anything. */
export function unrolledSizeFault(
  sites: number,
  lanes: number,
  periods: number,
  memory: MemoryLimit | undefined,
): LimitError | undefined {
  const size = `${counted(sites, "site")} and ${counted(lanes, "lane")} over ${counted(periods, "period")}`;
  if (lanes * periods > MAX_ROWS || sites * periods > MAX_SITE_ROWS) {
    const limits = `${counted(MAX_SITE_ROWS, "site")} or ${counted(MAX_ROWS, "lane")}`;
    return new LimitError(`${size} pass the limit of ${limits}, each counted once for each period; plan fewer periods`);
  }
  if (!memory || periods * Math.max(lanes * BYTES_PER_LANE, sites * BYTES_PER_SITE) <= memory.bytes) return undefined;
  return new MemoryError(
    `${size} are too many for ${Math.round(memory.bytes / 2 ** 20)} MB of memory. ${memory.advice}`,
  );
}
