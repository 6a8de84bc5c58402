import type { Job } from "../../job/job.ts";

/** The time and memory that an invocation has for planning. */
export type Limits = Pick<Job, "deadline" | "memory">;
