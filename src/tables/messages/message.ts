export type Severity = "error" | "warning" | "note";

/** Something a person should know, with its place in the input where it has one. */
export interface Message {
  readonly severity: Severity;
  /** A whole sentence without the file and line: `capacity is "-3"; expected zero or more`. */
  readonly text: string;
  readonly file?: string;
  /** The file's own line, from 1. */
  readonly line?: number;
  /** The column's header. */
  readonly column?: string;
  /** The cell as written. */
  readonly value?: string;
}

/** `depots.csv:9: supply is "lots"; expected a number` */
export function formatMessage({ file, line, text }: Message): string {
  if (file === undefined) return text;
  return line === undefined ? `${file}: ${text}` : `${file}:${line}: ${text}`;
}
