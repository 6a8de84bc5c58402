export const NOT_FOUND = -1;

export type FindSite = (name: string) => number;

/** Finds a site by its id, or by what is left of the id after a spreadsheet has saved it, where that is unique. */
export function siteFinder(ids: readonly string[]): FindSite {
  const exact = new Map(ids.map((id, site) => [id, site]));
  let loose: Map<string, number> | undefined;
  return (name) => {
    const site = exact.get(name);
    if (site !== undefined) return site;
    if (!loose) {
      loose = new Map();
      for (const [site, key] of ids.map(worn).entries()) loose.set(key, loose.has(key) ? NOT_FOUND : site);
    }
    return loose.get(worn(name)) ?? NOT_FOUND;
  };
}

/** Without letter case, accents and a number's leading zeros. */
export function worn(id: string): string {
  return id
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .replace(/^0+(?=\d+$)/, "")
    .toLowerCase();
}
