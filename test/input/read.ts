import { expect } from "vitest";
import { type ReadOptions, readInput } from "../../src/input/read-input.ts";
import { memoryFile } from "../../src/tables/bytes/source.ts";
import { formatMessage } from "../../src/tables/messages/message.ts";
import { formatDecimal } from "../../src/tables/numbers/decimal.ts";

export type Files = Record<string, string | Uint8Array | undefined>;

const USUAL: Files = {
  "depots.csv": "id,supply\nMill,70\nQuay,40\n",
  "demands.csv": "id,demand\nElm,25\nOak,35\n",
  "lanes.csv": "from,to,cost\nMill,Elm,2\nQuay,Oak,3\n",
};

export const USUAL_LANES = ["Mill>Elm 2", "Quay>Oak 3"];

/** Reads the usual files with some replaced, and gives rows and messages as short texts. */
export async function read(files: Files = {}, options: ReadOptions = {}) {
  const sources = Object.entries({ ...USUAL, ...files }).flatMap(([name, content]) =>
    content === undefined ? [] : memoryFile(name, content),
  );
  const result = await readInput(sources, options);
  const said = (severity: string) =>
    result.messages.filter((message) => message.severity === severity).map(formatMessage);
  return { ...result, errors: said("error"), warnings: said("warning"), notes: said("note"), ...rowsOf(result.input) };
}

export function rowsOf(input) {
  if (input === undefined) return { depots: undefined, demands: undefined, lanes: undefined };
  const { sites, depots, demands, lanes } = input;
  const numbers = (columns, row) =>
    Object.entries(columns).flatMap(([label, column]) =>
      column?.at(row) ? `${label}${formatDecimal(column.at(row))}` : [],
    );
  const table = (list, name, columns) =>
    Array.from(list, (site, row) => [name(site, row), ...numbers(columns, row)].join(" "));
  const id = (site) => sites.ids[site];
  return {
    depots: table(depots.site, id, {
      "": depots.supply,
      "unit=": depots.unitCost,
      "through=": depots.throughput,
      "handling=": depots.handlingCost,
    }),
    demands: table(demands.site, id, { "": demands.demand, "short=": demands.shortageCost }),
    lanes: table(lanes.from, (site, row) => `${id(site)}>${id(lanes.to[row])}`, {
      "": lanes.cost,
      "min=": lanes.min,
      "max=": lanes.capacity,
    }),
  };
}

export async function expectRefusal(files: Files, pattern: RegExp, options: ReadOptions = {}) {
  const { input, errors } = await read(files, options);
  expect(errors.join("\n")).toMatch(pattern);
  expect(input).toBeUndefined();
}

export const windows1252 = (text: string) =>
  Buffer.from(text.replaceAll("€", "\x80").replaceAll("’", "\x92"), "latin1");
