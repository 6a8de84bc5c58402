/** `laneflow/cdk`: the pipeline as a construct. */
export { Laneflow, type LaneflowProps } from "./laneflow.ts";
