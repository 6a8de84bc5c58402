/** Coasts and borders from Natural Earth, as SVG paths for one view. */
import { geoPath } from "d3-geo";
import type { GeometryCollection, MultiPolygon, Topology, Transform } from "topojson-specification";
import { FlatOutlines } from "./flat-outlines.ts";
import { DEGREES, type View } from "./view.ts";

type Atlas = Topology<{ land: GeometryCollection }> & { transform: Transform };
type Box = [west: number, south: number, east: number, north: number];

/** The widest view, as a radius in degrees, in which the detailed atlas looks any better. */
const DETAILED_UP_TO = 32;

export async function outlines(view: View): Promise<{ land: string; borders: string }> {
  const file =
    view.radius <= DETAILED_UP_TO
      ? await import("world-atlas/countries-50m.json", { with: { type: "json" } })
      : await import("world-atlas/countries-110m.json", { with: { type: "json" } });
  const atlas = file.default as unknown as Atlas;

  // Projecting is the slow part, so whatever lies wholly outside the view is dropped first.
  const boxes = atlas.arcs.map((arc) => boxOf(arc, atlas.transform));
  const index = (arc: number): number => (arc < 0 ? ~arc : arc);
  const polygons = (atlas.objects.land.geometries[0] as MultiPolygon).arcs;
  const land = polygons.filter(([coast]) => mayShow(view, coast.map((arc) => boxes[index(arc)]).reduce(union)));
  const coasts = new Set(polygons.flat(2).map(index));
  const borders = boxes.flatMap((box, arc) => (!coasts.has(arc) && mayShow(view, box) ? [[arc]] : []));

  if (view.radius <= DETAILED_UP_TO) {
    const flat = new FlatOutlines(view, atlas.arcs, atlas.transform);
    const paths = { land: flat.land(land), borders: flat.lines(borders) };
    if (!flat.torn) return paths;
  }
  const { feature } = await import("topojson-client");
  const path = geoPath(view.projection).digits(1);
  return {
    land: path(feature(atlas, { type: "MultiPolygon", arcs: land })) ?? "",
    borders: path(feature(atlas, { type: "MultiLineString", arcs: borders })) ?? "",
  };
}

/** An arc is stored as steps on a grid. */
function boxOf(arc: readonly number[][], { scale, translate }: Transform): Box {
  let west = arc[0][0];
  let south = arc[0][1];
  let east = west;
  let north = south;
  for (let i = 0, x = 0, y = 0; i < arc.length; i++) {
    x += arc[i][0];
    y += arc[i][1];
    west = Math.min(west, x);
    east = Math.max(east, x);
    south = Math.min(south, y);
    north = Math.max(north, y);
  }
  return [
    west * scale[0] + translate[0],
    south * scale[1] + translate[1],
    east * scale[0] + translate[0],
    north * scale[1] + translate[1],
  ];
}

function union(a: Box, b: Box): Box {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

function mayShow({ centre: [lon, lat], radius }: View, [west, south, east, north]: Box): boolean {
  if (Math.abs(lat) + radius >= 90) return true;
  const reach = Math.asin(Math.sin(radius / DEGREES) / Math.cos(lat / DEGREES)) * DEGREES;
  const apart = Math.abs(((lon - (west + east) / 2 + 540) % 360) - 180);
  return south <= lat + radius && north >= lat - radius && apart <= reach + (east - west) / 2;
}
