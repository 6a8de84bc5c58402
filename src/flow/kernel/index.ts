/** The solver's hot loops, in AssemblyScript. ../kernel.ts describes these exports to the host. */
import { allocateAdmission } from "./admit";
import { allocateFinish } from "./finish";
import { arcCount } from "./graph";
import { allocatePriceUpdate } from "./price-update";
import { allocateRefine } from "./refine";
import { beginResidual } from "./residual";
import { allocateShortlist } from "./shortlist";

export { admitFetched, admitPassing, admittedCount, fetched, listChosen, makeRoom } from "./admit";
export { largestPotential, mayHaveIdleLoops, usedAmounts, usedArcs, usedCost, usedCount, usedSize } from "./answer";
export { bigCost, boxFlow, moveBox } from "./box";
export { beginGathering, gatherSpokes, gatherTrunks, thresholdFor, violations } from "./candidates";
export { findCut, readCut } from "./cut";
export { findExactPotentials, finishScaling, fixedArcsHold } from "./finish";
export { arcCount, firstSpoke, firstTrunk, hubCount, leafCount } from "./graph";
export { layOut, placeArcs } from "./load";
export { cycle, cycleLength, pivotCount, runPivots } from "./pivot";
export { markDeficitSide, updatePrices } from "./price-update";
export { beginRefine, refine, relabelCount } from "./refine";
export { allocateRenumbering, numberAlongThread, restoreNumbers } from "./renumber";
export { beginSelection, layOutEdges, placeEdges, saveFlows, selectArcs, workingCount } from "./residual";
export { chooseMembers, memberCount } from "./sample";
export { chooseRanked, siftArcs, siftByAnswer, siftByCut, siftByMembers, siftByTree, siftFirstArcs } from "./shortlist";
export { beginSimplex, countNeeds, forestOfShortestPaths, forestOfTree, hangHubs, hangLeaves } from "./start";
export {
  beginLoad,
  countLeaves,
  forcedFlow,
  largestCost,
  markHubs,
  nodeValues,
  pathBound,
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
} from "./survey";
export { shifted } from "./tree";
export { finishSimplex, levelParts } from "./tree-answer";

export function beginShortlist(window: i32): void {
  allocateShortlist();
  allocateAdmission(window);
}

/** False when the quantities are too large for cost scaling. */
export function beginScaling(scaleBits: i32): bool {
  if (!beginResidual(scaleBits)) return false;
  allocateRefine();
  allocatePriceUpdate(2 * arcCount);
  allocateFinish();
  return true;
}
