import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { chooseFiles } from "../../input/files/choose-files.ts";
import { roleOf, TABLES } from "../../input/files/file-names.ts";
import { listed } from "../../tables/messages/wording.ts";
import { storedName } from "../../tables/rows/sheet.ts";
import { UsageError } from "../exit.ts";
import { folderFiles } from "../input-folder.ts";
import { printLines } from "../terminal.ts";

const STARTER_WORKBOOK = "network.xlsx";

/** Two plants, a cross-dock and three customers, with every optional column in use. */
const STARTER_FILES = {
  "depots.csv": `id,supply,unit_cost,throughput,handling_cost,lat,lon
Leeds plant,120,10,,,53.80,-1.55
Bristol plant,90,11.5,,,51.45,-2.59
Rugby cross-dock,0,,80,0.4,52.37,-1.26
`,
  "demands.csv": `id,demand,shortage_cost,lat,lon
London,100,,51.51,-0.13
Manchester,55,,53.48,-2.24
Norwich,30,25,52.63,1.30
`,
  "lanes.csv": `from,to,cost,min,capacity,carrier
Leeds plant,Manchester,1.6,,,Own fleet
Leeds plant,Rugby cross-dock,2.1,,,Rail
Leeds plant,London,6.5,,,Haulier
Bristol plant,London,3.9,20,50,Own fleet
Bristol plant,Rugby cross-dock,2.4,,,Haulier
Rugby cross-dock,London,2.2,,,Own fleet
Rugby cross-dock,Norwich,3.3,,,Haulier
`,
};

export async function run(dir: string, flags: { readonly workbook?: boolean }): Promise<number> {
  await mkdir(dir, { recursive: true }).catch((error: NodeJS.ErrnoException) => {
    throw error.code === "EEXIST" || error.code === "ENOTDIR" ? new UsageError(`${dir} is not a folder`) : error;
  });
  // Starter files beside any of the user's own would make one network of two.
  const existing = await folderFiles(dir);
  const { fileFor } = await chooseFiles(existing);
  const inUse = TABLES.map((table) => storedName(fileFor(table)?.name ?? ""));
  const present = existing
    .map(({ name }) => name)
    .filter(
      (name) =>
        TABLES.some((table) => table === roleOf(name)) ||
        inUse.includes(name) ||
        (flags.workbook && name.toLowerCase() === STARTER_WORKBOOK),
    );
  if (present.length > 0) throw new UsageError(`${dir} already holds ${listed(present)}; nothing was written`);
  const files = flags.workbook
    ? { [STARTER_WORKBOOK]: (await import("./starter-workbook.ts")).starterWorkbook(STARTER_FILES) }
    : STARTER_FILES;
  for (const [name, content] of Object.entries(files)) await writeFile(join(dir, name), content, { flag: "wx" });
  const folder = /^[\w./-]+$/.test(dir) ? dir : `"${dir}"`;
  printLines([
    `Wrote ${listed(Object.keys(files))} to ${dir}. Put in your own rows, then run:`,
    `  laneflow check ${folder}`,
    `  laneflow plan ${folder} --out plan`,
  ]);
  return 0;
}
