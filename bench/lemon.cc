// LEMON as a benchmark peer. Prints "COST SECONDS", or nothing when there is no optimum.
// usage: lemon FILE.min simplex|scaling geq|leq LIMIT_SECONDS
#include <sys/time.h>

#include <chrono>
#include <cstdio>
#include <fstream>
#include <lemon/cost_scaling.h>
#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

struct Problem {
  lemon::SmartDigraph graph;
  lemon::SmartDigraph::ArcMap<long long> lower{graph}, upper{graph}, cost{graph};
  lemon::SmartDigraph::NodeMap<long long> supply{graph};

  // LEMON's cost scaling has no leq form, so spare stock is given somewhere to go.
  void addSink() {
    const int nodes = graph.nodeNum();
    const auto sink = graph.addNode();
    supply[sink] = 0;
    for (int id = 0; id < nodes; id++) {
      const auto node = graph.nodeFromId(id);
      supply[sink] -= supply[node];
      if (supply[node] <= 0) continue;
      const auto arc = graph.addArc(node, sink);
      lower[arc] = cost[arc] = 0;
      upper[arc] = supply[node];
    }
  }
};

template <class Solver, class Configure>
void timeSolver(const Problem& problem, Configure configure) {
  using Clock = std::chrono::steady_clock;
  const auto start = Clock::now();
  Solver solver(problem.graph);
  solver.lowerMap(problem.lower).upperMap(problem.upper).costMap(problem.cost).supplyMap(problem.supply);
  configure(solver);
  if (solver.run() != Solver::OPTIMAL) return;
  const std::chrono::duration<double> taken = Clock::now() - start;
  std::printf("%lld %f\n", solver.totalCost(), taken.count());
}

int main(int, char** arguments) {
  using Simplex = lemon::NetworkSimplex<lemon::SmartDigraph, long long>;
  using Scaling = lemon::CostScaling<lemon::SmartDigraph, long long>;
  Problem problem;
  std::ifstream file(arguments[1]);
  lemon::readDimacsMin(file, problem.graph, problem.lower, problem.upper, problem.cost, problem.supply);
  // The alarm ends the process.
  const long micros = std::stod(arguments[4]) * 1e6 + 1;
  const itimerval alarm{{0, 0}, {micros / 1000000, static_cast<suseconds_t>(micros % 1000000)}};
  setitimer(ITIMER_REAL, &alarm, nullptr);
  const bool leq = std::string(arguments[3]) == "leq";
  if (std::string(arguments[2]) == "simplex") {
    timeSolver<Simplex>(problem, [&](Simplex& solver) { solver.supplyType(leq ? Simplex::LEQ : Simplex::GEQ); });
  } else {
    if (leq) problem.addSink();
    timeSolver<Scaling>(problem, [](Scaling&) {});
  }
}
