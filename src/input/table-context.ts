import type { MessageLog } from "../tables/message-log.ts";
import type { DimensionValue } from "./dimensions.ts";
import type { TableName } from "./file-names.ts";
import type { SiteRegistry } from "./site-registry.ts";
import type { UnitAgreement } from "./units.ts";

/** What the reader of one table works with. All but the first two are shared by the three tables. */
export interface TableContext {
  readonly table: TableName;
  readonly log: MessageLog;
  readonly sites: SiteRegistry;
  readonly units: UnitAgreement;
  /** By header key. */
  readonly dimensionValues: Map<string, DimensionValue>;
}
