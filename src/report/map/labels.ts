/** Names on the map, placed so that none covers another or leaves the frame. */
import { clip } from "../page/format.ts";
import { type Html, html } from "../page/html.ts";
import { WIDTH } from "./view.ts";

const LONGEST_LABEL = 22;
/** Only so many sites are tried, and keep labels off their markers. */
const CANDIDATES = 120;

/** The map shrinks with the page, so each width has its own labels. The style sheet shows one set and zooms markers. */
const LAYOUTS = [
  { name: "wide", fontSize: 12, zoom: 1, most: 60 },
  { name: "medium", fontSize: 17, zoom: 1.25, most: 36 },
  { name: "narrow", fontSize: 30, zoom: 1.7, most: 12 },
];

export interface Marker {
  readonly name: string;
  readonly x: number;
  readonly y: number;
  readonly radius: number;
  readonly strong: boolean;
}

interface Box {
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
}

/** Greedy, in the order given. */
export function labels(markers: readonly Marker[], height: number): Html[] {
  const candidates = markers.slice(0, CANDIDATES);
  return LAYOUTS.map(({ name, fontSize, zoom, most }) => {
    const boxOf = ({ x, y, radius }: Marker): Box => ({ x, y, halfWidth: radius * zoom, halfHeight: radius * zoom });
    const all = candidates.map(boxOf);
    const strong = candidates.filter((marker) => marker.strong).map(boxOf);
    const placed: Box[] = [];
    const texts: Html[] = [];
    for (const marker of candidates) {
      if (texts.length === most) break;
      const text = clip(marker.name, LONGEST_LABEL);
      const spots = spotsAround(boxOf(marker), (ems(text) * fontSize) / 2, 0.6 * fontSize).filter(
        (spot) => inFrame(spot, height) && isClear(spot, placed),
      );
      const spot =
        spots.find((box) => isClear(box, all)) ??
        (marker.strong ? spots.find((box) => isClear(box, strong)) : undefined);
      if (!spot) continue;
      placed.push(spot);
      // The width is an estimate, so the text is anchored at the end that faces its marker.
      const side = Math.sign(spot.x - marker.x);
      const [x, y] = [spot.x - side * spot.halfWidth, spot.y + 0.35 * fontSize].map(Math.round);
      const anchor = ["end", "middle", "start"][side + 1];
      texts.push(
        html`<text x="${x}" y="${y}" text-anchor="${anchor}" class="${marker.strong && "strong"}">${text}</text>`,
      );
    }
    return html`<g class="labels ${name}" font-size="${fontSize}" stroke-width="${fontSize / 4}">${texts}</g>`;
  });
}

/** A generous guess at a text's width. */
function ems(text: string): number {
  let width = 0;
  for (const character of text) width += character >= "\u1100" ? 1.1 : /[\p{Lu}mw@%&]/u.test(character) ? 0.8 : 0.58;
  return width;
}

function spotsAround(marker: Box, halfWidth: number, halfHeight: number): Box[] {
  const dx = marker.halfWidth + halfWidth + 3;
  const dy = marker.halfHeight + halfHeight + 1;
  const offsets = [
    [dx, 0],
    [-dx, 0],
    [0, -dy],
    [0, dy],
    [dx, -halfHeight],
    [dx, halfHeight],
    [-dx, -halfHeight],
    [-dx, halfHeight],
  ];
  return offsets.map(([x, y]) => ({ x: marker.x + x, y: marker.y + y, halfWidth, halfHeight }));
}

function inFrame({ x, y, halfWidth, halfHeight }: Box, height: number): boolean {
  return x >= halfWidth && x + halfWidth <= WIDTH && y >= halfHeight && y + halfHeight <= height;
}

function isClear(a: Box, others: readonly Box[]): boolean {
  return others.every(
    (b) => Math.abs(a.x - b.x) >= a.halfWidth + b.halfWidth || Math.abs(a.y - b.y) >= a.halfHeight + b.halfHeight,
  );
}
