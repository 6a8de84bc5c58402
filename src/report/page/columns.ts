/** A chart of stacked columns. It is plain HTML, so its text keeps its size on any screen. */
import { legend } from "./blocks.ts";
import { count } from "./format.ts";
import { type Content, type Html, html } from "./html.ts";

/** As many names under the columns as fit half of the page. */
const LABELS = 6;

export interface Series {
  readonly label: Content;
  /** A class that sets `--c`. */
  readonly colour: string;
  /** By column, zero or more. */
  readonly values: readonly number[];
}

/** The first series is at the bottom. `line` is drawn across each column. */
export function columnChart(title: string, labels: readonly Content[], all: readonly Series[], line?: Series): Html {
  const series = all.filter(({ values }) => values.some((value) => value > 0));
  const heights = labels.map((_, i) =>
    Math.max(
      series.reduce((sum, { values }) => sum + values[i], 0),
      line?.values[i] ?? 0,
    ),
  );
  const full = roundedUp(Math.max(...heights));
  const share = (value: number): string => ((100 * value) / full).toFixed(1);
  const every = Math.ceil(labels.length / LABELS);
  const columns = labels.map((_, i) => {
    const parts = series.map(
      ({ colour, values }) => values[i] > 0 && html`<i class="${colour}" style="height:${share(values[i])}%"></i>`,
    );
    return html`<div>${parts}${line && html`<u style="bottom:${share(line.values[i])}%"></u>`}</div>`;
  });
  const names = labels.map(
    (label, i) => i % every === 0 && html`<span style="flex:${Math.min(every, labels.length - i)}">${label}</span>`,
  );
  const ticks = [full, full / 2, 0].map((value) => html`<span>${tick(value)}</span>`);
  return html`<figure><h3>${title}</h3><div class="chart" role="img" aria-label="${title}; the table below has the figures">
<div class="ticks">${ticks}</div><div class="columns">${columns}</div><div class="names ${every > 1 && "sparse"}">${names}</div></div>
${legend([...series.map(({ colour, label }) => [`swatch ${colour}`, label] as const), !!line && ["key-line", line.label]])}</figure>`;
}

/** A round number whose half is round too. */
function roundedUp(value: number): number {
  if (!(value > 0)) return 1;
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([1, 1.2, 1.6, 2, 3, 4, 5, 6, 8].find((step) => step * power >= value) ?? 10);
}

function tick(value: number): string {
  const round = Number(value.toPrecision(3));
  return round >= 1000 && round < 1e15 ? count(round) : String(round);
}
