import { readFileSync } from "node:fs";

/** The fenced blocks of one language in a page of the manual. */
export function codeBlocks(page: string, language: string) {
  const blocks = readFileSync(page, "utf8").matchAll(/^```(\w*)\n(.*?)^```$/gms);
  return [...blocks].filter(([, tag]) => tag === language).map(([, , code]) => code);
}
