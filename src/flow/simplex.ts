import type { Shape } from "./intake.ts";
import { type Kernel, Outcome } from "./kernel.ts";
import type { Watch } from "./watch.ts";

export const T: any = {
  leafy: 2,
  ratio: 4,
  perHub: 8,
  act: 0.5,
  actHub: 4,
  block: 1,
  grow: 2,
  m0: 0.5,
  stop: 0.02,
  sp: 1,
  log: 0,
  boxed: 1,
  round: 2,
};

export function usesLeaves({ nodes, leaves }: Shape): boolean {
  return leaves >= T.leafy * (nodes - leaves);
}

function inSlices(count: number, visit: (first: number, end: number) => void, from = 0): void {
  for (let first = from; first < count; first += 2048) visit(first, Math.min(count, first + 2048));
}

export function runSimplex(kernel: Kernel, shape: Shape, watch: Watch): Outcome {
  const k = kernel;
  k.beginSimplex();
  const hubs = k.hubCount.value;
  const leaves = k.leafCount.value;
  const widest = 2n * k.bigCost.value;
  const t0 = T.log ? performance.now() : 0;
  const wanted = (): number => Math.ceil(T.act * k.memberCount.value + T.actHub * hubs);
  const gather = (): void => {
    const threshold = k.thresholdFor(wanted());
    k.clearCandidates();
    inSlices(k.firstSpoke.value, (a, b) => k.gatherTrunks(a, b, threshold), T.boxed ? 0 : k.firstTrunk.value);
    inSlices(k.memberCount.value, (a, b) => k.gatherSpokes(a, b, threshold));
    k.beginPricing(Math.ceil(T.block * Math.sqrt(k.candidateCount.value)));
  };
  const optimise = (): Outcome => {
    let outcome: Outcome = Outcome.unfinished;
    for (let n = 0; outcome === Outcome.unfinished && n < T.round * wanted(); n += 256) {
      watch("pivoting", k.pivotCount.value);
      outcome = k.runPivots(256);
    }
    return outcome;
  };
  const level = (ratio: number): Outcome => {
    k.countNeeds();
    inSlices(leaves, k.hangLeaves);
    k.chooseMembers(ratio);
    let margin = BigInt(Math.ceil(Number(k.thresholdFor(wanted())) * T.m0));
    if (margin > widest) margin = widest;
    k.hangHubs(margin);
    const initial = k.boxFlow();
    let before = Infinity;
    for (;;) {
      gather();
      const left0 = k.boxFlow();
      if (k.violations.value === 0) {
        if (left0 === 0) return Outcome.optimal;
        if (margin === widest) return Outcome.stuck;
      }
      const outcome = optimise();
      const left = k.boxFlow();
      if (T.log)
        console.log(
          `r${ratio} t=${(performance.now() - t0).toFixed(1)} margin=${margin} cand=${k.candidateCount.value} viol=${k.violations.value} box=${left0}->${left} piv=${k.pivotCount.value} priced=${(k.priced.value / 1e6).toFixed(1)} shifted=${(k.shifted.value / 1e6).toFixed(1)}`,
        );
      if (outcome === Outcome.unbounded || outcome === Outcome.outOfRange) return outcome;
      if (outcome === Outcome.unfinished) continue;
      if (ratio > 1 && left <= T.stop * initial) return outcome;
      if ((left > 0 || outcome === Outcome.boxTooTight) && margin < widest) {
        margin = BigInt(Math.ceil(Number(margin) * (left > 0.98 * before ? 2 * T.grow : T.grow)));
        if (margin > widest) margin = widest;
        k.centreBox(margin);
        k.followBox();
      }
      before = left;
    }
  };
  if (leaves === 0 && T.sp) k.forestOfShortestPaths();
  let ratio = 1;
  while (leaves / (ratio * T.ratio) >= T.perHub * hubs) ratio *= T.ratio;
  for (; ratio > 1; ratio /= T.ratio) {
    level(ratio);
    k.forestOfTree();
  }
  return level(1);
}
