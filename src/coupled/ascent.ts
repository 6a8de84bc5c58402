/**
 * Rough prices, from the flow solver alone. Each price moves the way that its limit's excess points, by a step of its own
 * that grows while the direction holds and halves when it turns (Rprop: Riedmiller and Braun, 1993).
 */
import type { Objective } from "./priced-commodity.ts";
import { type Point, relax } from "./relaxation.ts";
import type { Workspace } from "./workspace.ts";

/** The best point of `passes` more, and by limit how far its price may still be from the optimum. */
export function ascend(
  space: Workspace,
  objective: Objective,
  start: Point,
  passes: number,
): { best: Point; step: Float64Array } {
  const { sign } = space;
  const step = new Float64Array(sign.length).fill((0.2 * objective.usual) / space.usualSize);
  const last = new Int8Array(sign.length);
  let [best, point] = [start, start];
  for (let pass = 0; pass < passes && !space.isTimeUp(); pass++) {
    const price = point.price.map((old, limit) => {
      const direction = old === 0 && point.excess[limit] * sign[limit] < 0 ? 0 : Math.sign(point.excess[limit]);
      const turn = direction * last[limit];
      step[limit] *= turn > 0 ? 1.3 : turn < 0 ? 0.6 : 1;
      last[limit] = direction;
      return sign[limit] * Math.max(0, Math.min(sign[limit] * (old + direction * step[limit]), objective.fine));
    });
    point = relax(space, objective, price);
    if (point.value > best.value) best = point;
  }
  return { best, step };
}
