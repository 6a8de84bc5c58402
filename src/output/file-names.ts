/** Every file that a run can write. */
export const OUTPUT_FILES = {
  lanePrices: "lane_prices.csv",
  shadowPrices: "shadow_prices.csv",
  shipments: "shipments.csv",
  stock: "stock.csv",
  openings: "openings.csv",
  changes: "changes.csv",
  bottlenecks: "bottlenecks.csv",
  partialShipments: "shipments.partial.csv",
  comparison: "comparison.csv",
  workbook: "plan.xlsx",
  report: "report.html",
  summary: "summary.json",
} as const;

/** Every folder that a run can write files into. */
export const OUTPUT_FOLDERS = ["scenarios"] as const;
