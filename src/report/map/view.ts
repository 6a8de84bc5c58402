/** Frames a set of places: one city, a continent, both sides of the antimeridian, or the whole world. */
import { type GeoProjection, geoAzimuthalEqualArea, geoCentroid, geoDistance, geoNaturalEarth1 } from "d3-geo";
import type { Point } from "./scene.ts";

/** The map's own units. */
export const WIDTH = 1000;
const HEIGHTS = { least: 420, most: 760, world: 520 };
const MARGIN = 46;
/** In degrees from the centre. Places spread wider get a world map; a lone place gets a region round it. */
const WIDEST_REGION = 55;
const LONE_PLACE = 4;
const SAME_PLACE = 1e-5;

export const DEGREES = 180 / Math.PI;

export interface View {
  readonly projection: GeoProjection;
  readonly height: number;
  readonly centre: Point;
  /** Nothing farther from the centre than this many degrees is in the frame; 180 for a world map. */
  readonly radius: number;
}

export function viewOf(places: readonly Point[]): View {
  const points = { type: "MultiPoint" as const, coordinates: [...places] };
  const centre = geoCentroid(points);
  const spread = Math.max(...places.map((place) => geoDistance(centre, place) * DEGREES));
  // Places that balance each other round the globe have no centroid, and so no spread either.
  if (!(spread <= WIDEST_REGION)) return worldView(places);

  const projection = geoAzimuthalEqualArea().rotate([-centre[0], -centre[1]]);
  let height = HEIGHTS.least;
  if (spread < SAME_PLACE) {
    projection.scale((height / 2 / LONE_PLACE) * DEGREES).translate([WIDTH / 2, height / 2]);
  } else {
    const fitToHeight = (): GeoProjection => projection.fitExtent(frame(height, MARGIN), points);
    height = HEIGHTS.most;
    fitToHeight();
    const ys = places.map((place) => projection(place)?.[1] ?? 0);
    height = Math.round(Math.max(HEIGHTS.least, Math.max(...ys) - Math.min(...ys) + 2 * MARGIN));
    fitToHeight();
  }
  const [x, y] = projection.translate();
  const corner = Math.hypot(Math.max(x, WIDTH - x), Math.max(y, height - y)) / projection.scale();
  const radius = 2 * Math.asin(Math.min(corner / 2, 1)) * DEGREES;
  if (radius > 100) return worldView(places);
  return { projection: projection.clipExtent(frame(height, -10)), height, centre, radius };
}

/** Cut at the antimeridian, unless the places leave more room for the cut elsewhere. */
function worldView(places: readonly Point[]): View {
  const lons = places.map(([lon]) => ((lon + 540) % 360) - 180).sort((a, b) => a - b);
  let middle = 0;
  let widestGap = lons[0] + 360 - lons[lons.length - 1];
  for (let i = 1; i < lons.length; i++) {
    if (lons[i] - lons[i - 1] <= widestGap) continue;
    widestGap = lons[i] - lons[i - 1];
    middle = lons[i - 1] + widestGap / 2 + 180;
  }
  const height = HEIGHTS.world;
  const projection = geoNaturalEarth1().rotate([-middle, 0]).fitExtent(frame(height, 6), { type: "Sphere" });
  return { projection, height, centre: [middle, 0], radius: 180 };
}

function frame(height: number, margin: number): [[number, number], [number, number]] {
  return [
    [margin, margin],
    [WIDTH - margin, height - margin],
  ];
}
