import type { SourceFile } from "../../tables/bytes/source.ts";
import type { Digest } from "../../tables/bytes/stored-bytes.ts";
import type { Message } from "../../tables/messages/message.ts";
import type { InputRole } from "./file-names.ts";

export interface ChosenFiles {
  fileFor(role: InputRole): SourceFile | undefined;
  /** There is an error unless the set is whole and unambiguous. */
  readonly messages: readonly Message[];
  /** Of the workbooks that are input, by file name. */
  readonly digests: Readonly<Record<string, Digest>>;
  /** Whether a workbook was too large for the memory. */
  readonly outOfMemory: boolean;
}
