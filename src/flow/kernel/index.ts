/** The solver's hot loops, in AssemblyScript. ../kernel.ts describes these exports to the host. */
export { levelParts, readCut, readTreeFlows, readTreePotentials, usedAmounts, usedArcs, usedCount } from "./answer";
export { bigCost, boxFlow, centreBox, followBox } from "./box";
export {
  beginPricing,
  candidateCount,
  clearCandidates,
  gatherSpokes,
  gatherTrunks,
  priced,
  thresholdFor,
  violations,
} from "./candidates";
export { arcCount, firstSpoke, firstTrunk, hubCount, leafCount } from "./graph";
export {
  beginIntake,
  consumerCount,
  countLeaves,
  forcedFlow,
  largestCost,
  layOut,
  markHubs,
  negativeCosts,
  nodeValues,
  pathBound,
  placeArcs,
  supplierCount,
  surveyArcs,
  surveyNodes,
  totalDemand,
  totalSupply,
  windowCost,
  windowHead,
  windowLower,
  windowTail,
  windowUpper,
} from "./intake";
export { cycle, cycleLength, pivotCount, runPivots } from "./pivot";
export { chooseMembers, memberCount } from "./sample";
export { beginSimplex, countNeeds, forestOfShortestPaths, forestOfTree, hangHubs, hangLeaves } from "./start";
export { shifted } from "./tree";
