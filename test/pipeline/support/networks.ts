/** A one-lane network whose cost shows which version of each file it was planned from. */

export const depots = (unitCost) => `id,supply,unit_cost\nPlant,1000,${unitCost}\n`;
export const demands = (demand) => `id,demand\nShop,${demand}\n`;
export const lanes = (cost, capacity = "") => `from,to,cost,capacity\nPlant,Shop,${cost},${capacity}\n`;

/** Costs `10 * (1 + laneCost)`. */
export const network = (laneCost) => ({
  "depots.csv": depots(1),
  "demands.csv": demands(10),
  "lanes.csv": lanes(laneCost),
});

/** Worked out without the solver. Undefined when the files have no optimal plan. */
export function costOf(files) {
  const cells = (name) => files[name].split("\n")[1].split(",");
  const demand = Number(cells("demands.csv")[1]);
  const [, , laneCost, capacity] = cells("lanes.csv");
  const cost = demand * (Number(cells("depots.csv")[2]) + Number(laneCost));
  return Number.isNaN(cost) || (capacity !== "" && Number(capacity) < demand) ? undefined : String(cost);
}

/** Each makes every lane dearer by its number. */
export const scenarios = (count) =>
  `scenario,table,where,column,action,value\n${Array.from({ length: count }, (_, index) => `Up ${index + 1},lanes,,cost,add,${index + 1}\n`).join("")}`;
