/** A `min` forces goods onto a lane, which is not what every column called "Minimum" means. */
import { quote } from "../../tables/messages/wording.ts";
import { scaled } from "../../tables/numbers/column-arithmetic.ts";
import type { Layout } from "../headers/layout.ts";
import type { Lanes } from "../plan-input.ts";
import { setColumns, setDecide } from "../settings/advice.ts";
import type { TableContext } from "../table-context.ts";
import { RATE } from "../words/header-words.ts";
import type { Doubt } from "./doubt.ts";

export function minimumDoubts({ min }: Lanes, { columns }: Layout, { settings }: TableContext): Doubt[] {
  const heading = columns.get("min");
  if (heading === undefined || min === undefined || heading.isSet || heading.text === "min") return [];
  const { text, keys } = heading;
  // A rate sheet gives every lane a least charge or a least order; a contract commits few of them.
  const isOfRateSheet =
    RATE.isIn(columns.get("cost")?.phrase ?? "") &&
    min.length > 1 &&
    scaled(min, min.places).every((units) => units > 0);
  if (!isOfRateSheet && !/^min(imum)?load$/.test(keys[1])) return [];
  const advice = [
    `if that is right, set ${setColumns("lanes", [text, "min"])}`,
    `if a lane may also carry nothing, ${setDecide(settings, "lanes")}, ${setColumns("lanes", [text, "min_load"])}`,
    ...(/^min(imum)?$/.test(keys[1])
      ? [`if it is a least charge, which cannot be planned, ${setColumns("lanes", [text, null])}`]
      : []),
  ];
  return [
    {
      heading,
      severity: "warning",
      text: `${quote(text)} is read as min, which each lane is made to carry; ${advice.join("; ")}`,
    },
  ];
}
