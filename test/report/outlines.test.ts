import { geoContains } from "d3-geo";
import { feature } from "topojson-client";
import { expect, test } from "vitest";
import atlas from "world-atlas/countries-50m.json" with { type: "json" };
import { outlines } from "../../src/report/map/outlines.ts";
import { viewOf, WIDTH } from "../../src/report/map/view.ts";
import { seeded } from "../support/random.ts";
import { sized } from "../support/sized.ts";

const land = feature(atlas, atlas.objects.land);

/** By SVG's nonzero rule. */
function isFilled(rings: number[][][], x: number, y: number): boolean {
  let winding = 0;
  for (const ring of rings) {
    for (const [i, [x1, y1]] of ring.entries()) {
      const [x2, y2] = ring[(i + 1) % ring.length];
      if (y1 <= y !== y2 <= y && x1 + ((y - y1) * (x2 - x1)) / (y2 - y1) > x) winding += y2 > y1 ? 1 : -1;
    }
  }
  return winding !== 0;
}

test.each([
  ["Europe", 10, 50],
  ["the Bering Strait, across the antimeridian", -175, 64],
  ["Peru, opposite Cambodia", -76, -12],
  ["Colombia, opposite the coast of Sumatra", -76, 4],
  ["the Caspian Sea", 51, 41],
])("the land drawn round %s is where the atlas has it", async (_, lon, lat) => {
  const view = viewOf([
    [lon - 7, lat - 7],
    [lon + 7, lat + 7],
  ]);
  const rings = (await outlines(view)).land
    .split("M")
    .slice(1)
    .map((ring) =>
      ring
        .replace("Z", "")
        .split("L")
        .map((point) => point.split(",").map(Number)),
    );
  const random = seeded(1);
  const looks = Array.from({ length: sized(12, 60) }, () => [random.int(0, WIDTH), random.int(0, view.height)]);
  const drawn = looks.map(([x, y]) => isFilled(rings, x, y));
  expect(drawn).toEqual(looks.map((point) => geoContains(land, view.projection.invert(point))));
  expect(new Set(drawn).size).toBe(2);
});
