/** `laneflow/cdk`: the pipeline as a construct. */
export { Laneflow } from "./laneflow.ts";
export type { LaneflowProps } from "./props.ts";
