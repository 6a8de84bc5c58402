/** Columns outside the model that must hold one value, since their rows could not be added up otherwise. */
import type { Heading } from "./heading.ts";

export type Dimension = "product" | "period" | "currency" | "unit";

const QUALIFIER =
  "(?:id|code|no|nr|num|number|name|description|desc|type|group|family|category|class|start|starting|end|ending|of|" +
  "commencing|beginning|bucket|ref|reference|key|variant|nummer|bezeichnung|" +
  "time|plan|planning|fiscal|calendar|iso|delivery|ship|shipping|order|demand|supply|stock|forecast|year)";

/** One of the nouns, with nothing around it but qualifiers: "Planning week no.", but not "Loads per week". */
function qualified(nouns: string): RegExp {
  return new RegExp(`^${QUALIFIER}{0,3}(?:${nouns})${QUALIFIER}{0,3}$`);
}

/** Matched against header keys. */
const PATTERNS: readonly (readonly [Dimension, RegExp])[] = [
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
