/** How a CSV file is written. */
export interface Dialect {
  readonly separator: "," | ";" | "\t" | "|";
  readonly decimal: "." | ",";
  readonly byteOrderMark: boolean;
}

export const PLAIN_DIALECT: Dialect = { separator: ",", decimal: ".", byteOrderMark: false };
