import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { localEnvironment } from "./emulator.ts";
import type { Resource } from "./wiring.ts";

/**
 * A deployed bundle run locally. Each concurrent invocation has a thread with the function's own environment, so a
 * long solve blocks nothing else, can be ended at its timeout, and cannot outlive this process.
 */
export class LocalFunction {
  readonly resource: Resource<"AWS::Lambda::Function">;
  private readonly endpoint: string;
  private readonly onLog: (line: string) => void;
  private readonly workers = new Set<Worker>();
  private readonly idle: Worker[] = [];

  constructor(resource: Resource<"AWS::Lambda::Function">, endpoint: string, onLog: (line: string) => void) {
    this.resource = resource;
    this.endpoint = endpoint;
    this.onLog = onLog;
  }

  /** Throws when the handler throws, crashes or times out. */
  async invoke(event: unknown): Promise<unknown> {
    const worker = this.idle.pop() ?? this.start();
    const timeoutMs = this.resource.Timeout * 1000;
    const timer = setTimeout(() => worker.terminate(), timeoutMs);
    const ended = new AbortController();
    const abort = (): void => ended.abort();
    worker.once("exit", abort);
    try {
      worker.postMessage({ event, deadline: Date.now() + timeoutMs });
      const [result] = await once(worker, "message", { signal: ended.signal });
      this.idle.push(worker);
      return result;
    } finally {
      clearTimeout(timer);
      worker.off("exit", abort);
    }
  }

  /** Ends the invocations that are under way, as a crash would, and returns their number. */
  async crash(): Promise<number> {
    const busy = [...this.workers].filter((worker) => !this.idle.includes(worker));
    await Promise.all(busy.map((worker) => worker.terminate()));
    return busy.length;
  }

  async stop(): Promise<void> {
    await Promise.all([...this.workers].map((worker) => worker.terminate()));
  }

  private start(): Worker {
    const { name, assetPath, Handler, MemorySize, Environment } = this.resource;
    const [module, exported] = Handler.split(".");
    const bundleUrl = pathToFileURL(join(assetPath, `${module}.mjs`)).href;
    const worker = new Worker(new URL("runtime.ts", import.meta.url), {
      workerData: { bundleUrl, exported, functionName: name, memoryLimitInMB: String(MemorySize) },
      env: { ...Environment.Variables, ...localEnvironment(this.endpoint, name) },
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: MemorySize * 0.9 },
      stdout: true,
      stderr: true,
    });
    for (const input of [worker.stdout, worker.stderr]) createInterface({ input }).on("line", this.onLog);
    worker.on("error", (error) => this.onLog(JSON.stringify({ level: "ERROR", message: `${name}: ${error}` })));
    worker.on("exit", () => {
      this.workers.delete(worker);
      if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
    });
    this.workers.add(worker);
    return worker;
  }
}
