/**
 * Draws the atlas's arcs for a regional view as plane figures, several times faster than clipping them on the sphere.
 * That is sound because the azimuthal projection tears the globe at one point only, opposite the view's centre.
 */
import type { Transform } from "topojson-specification";
import { DEGREES, type View, WIDTH } from "./view.ts";

/** One plus the cosine of the distance from the centre, five degrees short of the tear. */
const NEAR_TEAR = 0.004;
/** Lines run on this far beyond the frame, so that no stroke shows along its edge. */
const OVERHANG = 10;

export class FlatOutlines {
  /** Whether a line came near the tear or a coast went round it. The paths are then wrong. */
  torn = false;
  private readonly view: View;
  private readonly arcs: readonly number[][][];
  private readonly transform: Transform;

  constructor(view: View, arcs: readonly number[][][], transform: Transform) {
    this.view = view;
    this.arcs = arcs;
    this.transform = transform;
  }

  /** Each polygon is its coast and then its lakes, and each of those a list of arcs. */
  land(polygons: readonly number[][][]): string {
    const ring = (arcs: number[], index: number): string => {
      const points = this.points(arcs);
      // The atlas's coasts run clockwise, unless they enclose the tear.
      if (index === 0 && clockwiseArea(points) < -WIDTH) this.torn = true;
      const path = this.path(points);
      return path && `${path}Z`;
    };
    return polygons.flatMap((rings) => rings.map(ring)).join("");
  }

  lines(lines: readonly number[][]): string {
    return lines.map((arcs) => this.path(this.points(arcs))).join("");
  }

  /** x and y in turn, by Lambert's azimuthal equal-area projection. An arc's complement is the arc backwards. */
  private points(arcs: readonly number[]): Float64Array {
    const { scale, translate } = this.transform;
    const { projection, centre } = this.view;
    const [middleX, middleY] = projection.translate();
    const radius = projection.scale();
    const sinCentre = Math.sin(centre[1] / DEGREES);
    const cosCentre = Math.cos(centre[1] / DEGREES);
    const stepsOf = (arc: number): number[][] => this.arcs[arc < 0 ? ~arc : arc];
    const points = new Float64Array(arcs.reduce((sum, arc) => sum + 2 * stepsOf(arc).length, 0));
    let start = 0;
    for (const arc of arcs) {
      const steps = stepsOf(arc);
      for (let i = 0, east = 0, north = 0; i < steps.length; i++) {
        east += steps[i][0];
        north += steps[i][1];
        const lon = (east * scale[0] + translate[0] - centre[0]) / DEGREES;
        const lat = (north * scale[1] + translate[1]) / DEGREES;
        const sinLat = Math.sin(lat);
        const cosLat = Math.cos(lat);
        const ahead = cosLat * Math.cos(lon);
        const nearness = 1 + sinCentre * sinLat + cosCentre * ahead;
        if (nearness < NEAR_TEAR) this.torn = true;
        const stretch = radius * Math.sqrt(2 / nearness);
        const at = start + 2 * (arc < 0 ? steps.length - 1 - i : i);
        points[at] = middleX + stretch * cosLat * Math.sin(lon);
        points[at + 1] = middleY - stretch * (cosCentre * sinLat - sinCentre * ahead);
      }
      start += 2 * steps.length;
    }
    return points;
  }

  /** Leaves out a point that lies beyond the same edge of the frame as the points before and after it. */
  private path(points: Float64Array): string {
    const { height } = this.view;
    let path = "";
    let before = 0;
    let always = -1;
    let sides = sidesOf(points[0], points[1], height);
    for (let at = 0; at < points.length; at += 2) {
      const after = at + 2 < points.length ? sidesOf(points[at + 2], points[at + 3], height) : 0;
      always &= sides;
      if (!(before & sides & after)) {
        path += `${at ? "L" : "M"}${Math.round(points[at] * 10) / 10},${Math.round(points[at + 1] * 10) / 10}`;
        before = sides;
      }
      sides = after;
    }
    return always ? "" : path;
  }
}

/** A bit for each edge of the frame that a point lies beyond. */
function sidesOf(x: number, y: number, height: number): number {
  return (x < -OVERHANG ? 1 : x > WIDTH + OVERHANG ? 2 : 0) | (y < -OVERHANG ? 4 : y > height + OVERHANG ? 8 : 0);
}

function clockwiseArea(points: Float64Array): number {
  let twice = 0;
  for (let at = 2; at < points.length; at += 2) twice += points[at - 2] * points[at + 1] - points[at] * points[at - 1];
  return twice / 2;
}
