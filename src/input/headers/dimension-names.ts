/** Columns outside the model that must hold one value, since their rows could not be added up otherwise. */
import type { Heading } from "./heading.ts";

export type Dimension = "product" | "period" | "currency" | "unit";

type Pattern = Pick<RegExp, "test">;

const QUALIFIER =
  "(?:id|code|no|nr|num|number|name|description|desc|type|group|family|category|class|start|starting|end|ending|of|" +
  "commencing|beginning|bucket|ref|reference|key|variant|nummer|bezeichnung|" +
  "time|plan|planning|fiscal|calendar|iso|delivery|ship|shipping|order|demand|supply|stock|forecast|year)";

/** One of the nouns, with nothing around it but qualifiers: "Planning week no.", but not "Loads per week". */
function qualified(nouns: string): Pattern {
  const [noun, whole] = [new RegExp(nouns), new RegExp(`^${QUALIFIER}{0,3}(?:${nouns})${QUALIFIER}{0,3}$`)];
  // The whole takes longer to compile than a small plan to solve, so it is spared wherever no noun occurs.
  return { test: (key) => noun.test(key) && whole.test(key) };
}

/** Matched against header keys. */
const PATTERNS: readonly (readonly [Dimension, Pattern])[] = [
  [
    "product",
    qualified(
      "products?|productline|prod(?=.)|skus?|stockkeepingunit|item|material|matnr|article|commodity|part|ean|upc|gtin|" +
        "produkt|artikel|produit|producto|articulo|prodotto|articolo",
    ),
  ],
  ["period", qualified("period|week|wk|month|quarter|year|kw|woche|periode|semaine|semana|monat|mois")],
  ["currency", /^(cost|rate|price)?(currency|currencycode|ccy|curr)$/],
  ["unit", /^(base|quantity|qty|stock|supply|demand)?(uom|unit|unitofmeasure)$/],
];

export function dimensionOf({ keys }: Heading): Dimension | undefined {
  return PATTERNS.find(([, pattern]) => pattern.test(keys[1] ?? ""))?.[0];
}

/** Where several columns speak of the product or the period, the one with the lowest rank holds it. */
export function keyRank({ keys }: Heading): number {
  const finestFirst = [
    /^(product|period)$/,
    /^(?!.*(name|desc|bezeichnung|type|group|family|category|class|line|month|monat|mois|quarter|year$))/,
    /name|desc|bezeichnung|month|monat|mois/,
    /quarter/,
    /./,
  ];
  return finestFirst.findIndex((pattern) => pattern.test(keys[1]));
}

/** Whether a header speaks of what is held at one time, such as "On hand", rather than of what comes in. */
export function isStockLevel({ keys, unit }: Heading): boolean {
  return !unit.period && /onhand|stock|inventory|bestand/.test(keys[0]);
}
