/** Currency signs and codes. A sign such as $ stands for several currencies, and agrees with any of them. */

export interface Currency {
  readonly written: string;
  /** The ISO 4217 codes that it may mean. */
  readonly codes: readonly string[];
}

const SIGNS = new Map(
  Object.entries({
    $: "USD CAD AUD NZD SGD HKD MXN BRL ARS CLP COP TWD",
    us$: "USD",
    c$: "CAD",
    ca$: "CAD",
    a$: "AUD",
    au$: "AUD",
    nz$: "NZD",
    s$: "SGD",
    hk$: "HKD",
    mx$: "MXN",
    nt$: "TWD",
    r$: "BRL",
    "€": "EUR",
    euro: "EUR",
    euros: "EUR",
    "£": "GBP",
    "¥": "JPY CNY",
    円: "JPY",
    元: "CNY",
    rmb: "CNY",
    "₹": "INR",
    rs: "INR PKR LKR NPR",
    "₩": "KRW",
    "₽": "RUB",
    "₺": "TRY",
    "₴": "UAH",
    "₪": "ILS",
    "฿": "THB",
    "₫": "VND",
    "₱": "PHP",
    "₦": "NGN",
    kr: "SEK NOK DKK ISK",
    fr: "CHF",
    sfr: "CHF",
    zł: "PLN",
    kč: "CZK",
    lei: "RON",
    rp: "IDR",
    rm: "MYR",
  }).map(([sign, codes]) => [sign, codes.split(" ")]),
);

const COMMON_CODES = new Set([...SIGNS.values()].flat());

/** Codes that are far more often something else. */
const NOT_CURRENCIES = new Set(["KGS", "ALL", "TOP", "CUP"]);

export function parseCurrency(text: string): Currency | undefined {
  const written = text.normalize("NFKC");
  const codes = SIGNS.get(written.toLowerCase().replace(/\.$/, ""));
  if (codes) return { written, codes };
  const code = written.toUpperCase();
  const known =
    COMMON_CODES.has(code) ||
    (/^[A-Z]{3}$/.test(written) && !NOT_CURRENCIES.has(code) && Intl.supportedValuesOf("currency").includes(code));
  if (known) return { written, codes: [code] };
  return /^\p{Sc}$/u.test(written) ? { written, codes: [written] } : undefined;
}
