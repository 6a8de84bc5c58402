/** The solver's hot loops, in AssemblyScript. ../kernel.ts describes these exports to the host. */
import { allocateFinish } from "./finish";
import { arcCount } from "./graph";
import { allocatePriceUpdate } from "./price-update";
import { allocateRefine } from "./refine";
import { beginResidual } from "./residual";

export { usedAmounts, usedArcs, usedCount } from "./answer";
export { bigCost, boxFlow, moveBox } from "./box";
export { beginGathering, gatherSpokes, gatherTrunks, thresholdFor, violations } from "./candidates";
export { findCut, readCut } from "./cut";
export { findExactPotentials, finishScaling, fixedArcsHold } from "./finish";
export { firstSpoke, firstTrunk, hubCount, leafCount } from "./graph";
export {
  beginLoad,
  countLeaves,
  forcedFlow,
  largestCost,
  layOut,
  markHubs,
  nodeValues,
  pathBound,
  placeArcs,
  surveyArcs,
  surveyNodes,
  terminalCount,
  totalDemand,
  totalSupply,
  windowCost,
  windowHead,
  windowLower,
  windowTail,
  windowUpper,
} from "./load";
export { cycle, cycleLength, pivotCount, runPivots } from "./pivot";
export { markDeficitSide, updatePrices } from "./price-update";
export { beginRefine, refine, relabelCount } from "./refine";
export { allocateRenumbering, numberAlongThread, restoreNumbers } from "./renumber";
export { beginSelection, layOutEdges, placeEdges, saveFlows, selectArcs, workingCount } from "./residual";
export { chooseMembers, memberCount } from "./sample";
export { beginSimplex, countNeeds, forestOfShortestPaths, forestOfTree, hangHubs, hangLeaves } from "./start";
export { shifted } from "./tree";
export { finishSimplex } from "./tree-answer";

/** False when the quantities are too large for cost scaling. */
export function beginScaling(scaleBits: i32): bool {
  if (!beginResidual(scaleBits)) return false;
  allocateRefine();
  allocatePriceUpdate(2 * arcCount);
  allocateFinish();
  return true;
}
