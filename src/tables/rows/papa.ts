import Papa from "papaparse";

/** Parses the first record of a text whose lines end in LF; undefined when its quotes are broken. */
export type RecordParser = (text: string) => { cells: string[]; length: number } | undefined;

export function recordParser(separator: string): RecordParser {
  // The core parser, since `Papa.parse` sets up a streamer on every call. It is no public interface, which is why
  // package.json names one exact version of papaparse.
  const parser = new Papa.Parser({ delimiter: separator, newline: "\n", fastMode: false, preview: 1 });
  return (text) => {
    const { data, errors, meta }: Papa.ParseResult<string[]> = parser.parse(text, 0, false);
    return errors.length > 0 ? undefined : { cells: data[0] ?? [""], length: meta.cursor };
  };
}
