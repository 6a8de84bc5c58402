/** Headers that speak of time, beside the length of a period. Nothing is converted, so the two must agree. */
import type { MessageLog } from "../../tables/messages/message-log.ts";
import { clip, quote } from "../../tables/messages/wording.ts";
import type { TableName } from "../files/file-names.ts";
import type { Layout } from "../headers/layout.ts";
import { setColumns } from "../settings/advice.ts";
import type { Settings } from "../settings/settings.ts";

/** `length` is "week", for instance, or undefined when the periods are bare numbers or labels. */
export function checkTimeUnits(
  layout: Layout | undefined,
  table: TableName,
  log: MessageLog,
  length: string | undefined,
  settings: Settings,
): void {
  const mapped = Object.values(settings.columns?.[table] ?? {});
  for (const { text, keys, unit, field } of layout?.columns.values() ?? []) {
    if (!["quantity", "limit", "money"].includes(field.kind) || mapped.includes(field.name)) continue;
    const place = { line: layout?.header.line, column: clip(text) };
    const confirm = setColumns(table, [text, field.name]);
    const stated = unit.duration ?? unit.period;
    // Lead times are usually in days, and periods seldom are.
    const isShort = field.name === "transit" && (stated === "day" || stated === "hour" || stated === "minute");
    if (stated !== undefined && (length === undefined ? isShort : stated !== length)) {
      const period = length ? `a period is a ${length}` : "it must go by the period";
      const remedy = `give it for ${field.name === "transit" ? "whole periods" : "one period"}; if it is so already, set ${confirm}; to plan without it, ${setColumns(table, [text, null])}`;
      log.add(
        "error",
        `${quote(text)} goes by the ${stated}, but ${period} and nothing is converted; ${remedy}`,
        place,
      );
    } else if (stated === undefined && field.name === "transit" && /time$/.test(keys[0])) {
      const remedy = `if that is right, set ${confirm}, and if it is in days or hours, round it to whole periods`;
      log.add("warning", `${quote(text)} is read as a number of ${length ?? "period"}s; ${remedy}`, place);
    }
  }
}
