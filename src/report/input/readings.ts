/** How each input file was read, for a person to check. */
import type { FileDescription } from "../../input/file-description.ts";
import { counted } from "../../tables/messages/wording.ts";
import { captioned, footnote, name, quiet, section, table } from "../page/blocks.ts";
import { clip, count } from "../page/format.ts";
import { type Content, type Html, html } from "../page/html.ts";

const COLUMNS = 30;
const REASONS = 8;
const LONGEST_REASON = 200;

export function howFilesWereRead(readings: readonly FileDescription[]): Content {
  if (readings.length === 0) return false;
  return section(
    "read",
    "How the files were read",
    "A column that was taken for the wrong thing gives a wrong plan. The setting “columns” in settings.json overrules any of this.",
    html`<div class="files">${readings.map(reading)}</div>`,
  );
}

function reading({ table: kind, file, count: rows, columns, leftOut, added }: FileDescription): Html {
  const read = (columns ?? []).filter(({ field }) => field !== undefined);
  const unused = (columns ?? []).filter(({ field }) => field === undefined);
  const names = unused.slice(0, COLUMNS).map(({ header }, i) => html`${i > 0 && ", "}${name(header)}`);
  const others = leftOut.slice(REASONS).reduce((sum, { rows }) => sum + rows, 0);
  const facts = [
    !columns && "Read as a cost matrix: origins down the side, destinations across.",
    unused.length > 0 &&
      html`<b>${kind === "lanes" ? "Not used, only copied to shipments.csv" : "Not used"}:</b> ${names}${unused.length > COLUMNS && ` and ${count(unused.length - COLUMNS)} more`}.`,
    ...leftOut
      .slice(0, REASONS)
      .map(({ rows, reason }) => html`<b>${counted(rows, "row")} left out:</b> ${clip(reason, LONGEST_REASON)}.`),
    others > 0 && html`<b>${counted(others, "row")} left out</b> for other reasons.`,
    added && html`<b>${counted(added.rows, "row")} added together</b> into ${count(added.into)}.`,
  ];
  const shown = read.slice(0, COLUMNS);
  return html`<article><h3>${name(file)} ${quiet(counted(rows, columns ? "row" : "lane"))}</h3>
${
  shown.length > 0 &&
  table(shown, [
    { title: "Column", cell: ({ header }) => (header ? name(header) : quiet("no header")) },
    {
      title: "Read as",
      cell: ({ field, inferred }) =>
        inferred ? captioned(field, `Inferred: ${clip(inferred, LONGEST_REASON)}`) : field,
    },
  ])
}${shown.length < read.length && footnote(`And ${counted(read.length - shown.length, "more column")}.`)}${facts.map((fact) => fact && footnote(fact))}</article>`;
}
