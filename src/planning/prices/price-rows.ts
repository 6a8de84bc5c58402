import { Amounts } from "../../exact/amounts.ts";
import { least, minus, plus, type Whole } from "../../exact/whole.ts";
import type { PriceKind, PriceTable } from "../plan.ts";
import { NO_ROUTE, type Route } from "./shortest-paths.ts";

export const NO_LIMIT = Number.POSITIVE_INFINITY;

/** Fills a price table, whose rates start out as impossible. */
export class PriceRows {
  readonly table: PriceTable;

  constructor(kind: PriceKind, site: Int32Array, quantityPlaces: number, costPlaces: number) {
    const quantities = (): Amounts => Amounts.filled(site.length, quantityPlaces, Number.NaN);
    const prices = (): Amounts => Amounts.filled(site.length, costPlaces, Number.NaN);
    this.table = {
      kind,
      site,
      quantity: quantities(),
      used: quantities(),
      slack: quantities(),
      shadowPrice: prices(),
      potential: prices(),
      oneMore: prices(),
      moreHoldsFor: quantities(),
      oneLess: prices(),
      lessHoldsFor: quantities(),
    };
  }

  setUse(row: number, quantity: Whole, used: Whole): void {
    this.table.quantity.set(row, quantity);
    this.table.used.set(row, used);
    this.table.slack.set(row, minus(quantity, used));
  }

  setDual(row: number, shadowPrice: number, potential: number): void {
    this.table.shadowPrice.set(row, shadowPrice);
    this.table.potential.set(row, potential);
  }

  /** The change takes `route`, and costs `extra` a unit besides. */
  setMore(row: number, route: Route, extra = 0): void {
    if (route.cost === NO_ROUTE.cost) return;
    this.table.oneMore.set(row, plus(route.cost, extra));
    this.table.moreHoldsFor.set(row, route.room);
  }

  /** No quantity goes below zero. */
  setLess(row: number, route: Route, extra = 0): void {
    if (route.cost === NO_ROUTE.cost || this.table.quantity.units[row] === 0) return;
    this.table.oneLess.set(row, plus(route.cost, extra));
    this.table.lessHoldsFor.set(row, least(route.room, this.table.quantity.get(row)));
  }

  /** For an upper limit: more is taken up only if that pays, and less costs nothing until the slack is gone. */
  setLimit(row: number, takeUp: () => Route, replace: () => Route, unitCost = 0): void {
    const slack = this.table.slack.get(row);
    const gain = slack > 0 ? NO_ROUTE : takeUp();
    if (gain.cost + unitCost < 0) this.setMore(row, gain, unitCost);
    else this.setMore(row, { cost: 0, room: NO_LIMIT });
    if (slack > 0) this.setLess(row, { cost: 0, room: slack });
    else this.setLess(row, replace(), -unitCost);
  }
}
