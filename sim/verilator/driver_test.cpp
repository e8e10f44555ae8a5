// Tests the kit's C driver on a Verilated core named wangnet, of size 16, against exact optima.

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>
#include <vector>

#include "axi_master.h"
#include "wangnet_driver.h"

#define REQUIRE(condition) \
    ((condition) ? void() : (std::printf("FAIL line %d: %s\n", __LINE__, #condition), std::exit(1)))

namespace {

constexpr int size = WANGNET_SIZE, trials = 200;

struct Matrix {
    int rows, columns;
    std::vector<float> costs;

    float at(int row, int column) const { return costs[row * columns + column]; }
};

// Better is more pairs, and then a lower cost.
struct Score {
    int pairs = 0;
    double cost = 0;

    bool beats(const Score& other) const {
        return pairs != other.pairs ? pairs > other.pairs : cost < other.cost;
    }
};

// The core, and faults on the way to it.
struct Port {
    AxiMaster axi;
    uint32_t flipped_id_bits = 0, stuck_status_bits = 0;
    bool loses_tlast = false;
} port;

const wangnet_bus bus = {
    &port,
    [](void* context, uint32_t offset) {
        Port& to = *static_cast<Port*>(context);
        const uint32_t value = to.axi.read(offset);
        if (offset == WANGNET_REG_ID) return value ^ to.flipped_id_bits;
        return offset == WANGNET_REG_STATUS ? value | to.stuck_status_bits : value;
    },
    [](void*, uint32_t offset, uint32_t value) { port.axi.write(offset, value); },
    [](void*, uint32_t word, bool last) { port.axi.send(word, last && !port.loses_tlast); },
    [](void*) { return port.axi.receive(); },
};

// The standard fixes this generator's output, but not that of its distributions.
std::mt19937 generator(1);

int between(int low, int high) { return low + generator() % (high - low + 1); }
float uniform() { return between(0, 999999) / 1e6f; }

Matrix matrix(int rows, int columns, const std::function<float()>& cost) {
    Matrix made{rows, columns, std::vector<float>(rows * columns)};
    std::generate(made.costs.begin(), made.costs.end(), cost);
    return made;
}

// Dynamic programming over the sets of columns in use.
Score optimum(const Matrix& m) {
    std::vector<Score> best(size_t{1} << m.columns);
    for (int row = 0; row < m.rows; ++row) {
        for (int used = best.size() - 1; used > 0; --used) {
            for (int column = 0; column < m.columns; ++column) {
                if (!(used >> column & 1) || m.at(row, column) >= WANGNET_FORBIDDEN) continue;
                const Score& rest = best[used ^ 1 << column];
                const Score with{rest.pairs + 1, rest.cost + m.at(row, column)};
                if (with.beats(best[used])) best[used] = with;
            }
        }
    }
    return best.back();
}

wangnet_status solve(const Matrix& m, std::vector<int>& answer, uint32_t iterations = 0) {
    // Junk, since the workspace is promised to need no initial value.
    wangnet_workspace work;
    std::fill_n(reinterpret_cast<char*>(&work), sizeof work, char(generator()));
    answer.assign(std::max(m.rows, 0), -7);
    return wangnet_solve(&bus, &work, m.costs.data(), m.rows, m.columns, iterations, answer.data());
}

// Requires a matching with as many pairs as there can be, and says whether it is the cheapest.
bool solves_optimally(const Matrix& m, uint32_t iterations = 0) {
    std::vector<int> answer;
    const wangnet_status status = solve(m, answer, iterations);
    const Score best = optimum(m);
    REQUIRE(status == (best.pairs == std::min(m.rows, m.columns) ? WANGNET_OK : WANGNET_INFEASIBLE));
    Score found;
    std::vector<bool> taken(m.columns);
    for (int row = 0; row < m.rows; ++row) {
        const int column = answer[row];
        if (column == WANGNET_UNMATCHED) continue;
        REQUIRE(column >= 0 && column < m.columns && !taken[column]);
        REQUIRE(m.at(row, column) < WANGNET_FORBIDDEN);
        taken[column] = true;
        found = {found.pairs + 1, found.cost + m.at(row, column)};
    }
    REQUIRE(found.pairs == best.pairs);
    return found.cost <= best.cost + 1e-12 * std::abs(best.cost);
}

// The percentage of a family's matrices that are solved optimally.
double share(const char* family, const std::function<Matrix()>& make, uint32_t iterations = 0) {
    int optimal = 0;
    for (int trial = 0; trial < trials; ++trial) optimal += solves_optimally(make(), iterations);
    std::printf("%-32s %3d of %d optimal\n", family, optimal, trials);
    return 100.0 * optimal / trials;
}

std::function<Matrix()> squares(std::function<float()> cost) {
    return [=] {
        const int side = between(3, size);
        return matrix(side, side, cost);
    };
}

std::function<Matrix()> rectangles(std::function<float()> cost) {
    return [=] {
        const int rows = between(1, size);
        return matrix(rows, between(1, size), cost);
    };
}

std::function<float()> sometimes(int percent, float special) {
    return [=] { return between(1, 100) <= percent ? special : uniform(); };
}

void test_quality() {
    REQUIRE(share("square, uniform", squares(uniform)) >= 95);
    REQUIRE(share("rectangular, uniform", rectangles(uniform)) >= 95);
    REQUIRE(share("square, integers from 0 to 9", squares([] { return between(0, 9); })) >= 90);
    REQUIRE(share("square, negative and huge", squares([] { return -1e20f * uniform(); })) >= 95);
    REQUIRE(share("square, 20 % at 1e9", squares(sometimes(20, 1e9f))) >= 90);
    REQUIRE(share("rectangular, 40 % forbidden", rectangles(sometimes(40, INFINITY))) >= 90);
    // Most of these are infeasible, and only their number of pairs is promised.
    share("square, 80 % forbidden", squares(sometimes(80, INFINITY)));
    // Without the network's work, winner-takes-all must do clearly worse.
    REQUIRE(share("square, uniform, 1 iteration", squares(uniform), 1) < 85);
    for (const float cost : {0.0f, 1e-44f, 9e29f, -9e29f, WANGNET_FORBIDDEN, INFINITY}) {
        REQUIRE(solves_optimally(matrix(size, size, [=] { return cost; })));
    }
}

void test_latency() {
    for (unsigned rows = 1; rows <= size; ++rows) {
        for (unsigned columns = rows; columns <= size; ++columns) {
            solves_optimally(matrix(rows, columns, uniform), 5);
            REQUIRE(port.axi.read(WANGNET_REG_CYCLES) == WANGNET_CYCLES_PER_RUN(rows, columns, 5));
        }
    }
}

void test_failures() {
    std::vector<int> answer;
    const Matrix easy{2, 2, {5, 1, 1, 5}};
    REQUIRE(solve({0, 2, {}}, answer) == WANGNET_BAD_ARGUMENT);
    REQUIRE(solve({2, -1, {}}, answer) == WANGNET_BAD_ARGUMENT);
    REQUIRE(solve(matrix(size + 1, 1, uniform), answer) == WANGNET_BAD_ARGUMENT);
    REQUIRE(solve(easy, answer, WANGNET_MOST_ITERATIONS + 1) == WANGNET_BAD_ARGUMENT);
    REQUIRE(solve({1, 2, {0, NAN}}, answer) == WANGNET_BAD_COST);
    REQUIRE(solve({1, 2, {0, -INFINITY}}, answer) == WANGNET_BAD_COST);

    port.flipped_id_bits = 1;
    REQUIRE(solve(easy, answer) == WANGNET_WRONG_CORE);
    port.flipped_id_bits = 0;
    port.stuck_status_bits = WANGNET_STATUS_BUSY_MASK;
    REQUIRE(solve(easy, answer) == WANGNET_TIMEOUT);
    port.stuck_status_bits = 0;
    port.loses_tlast = true;
    REQUIRE(solve(easy, answer) == WANGNET_CORE_ERROR);
    REQUIRE(port.axi.read(WANGNET_REG_STATUS) & WANGNET_STATUS_LONG_STREAM_MASK);
    port.loses_tlast = false;
    REQUIRE(solves_optimally(easy));

    // An earlier user left a run going, or a load waiting.
    for (const uint32_t command : {WANGNET_CMD_RUN, WANGNET_CMD_LOAD_COSTS}) {
        port.axi.write(WANGNET_REG_ITERATIONS, WANGNET_MOST_ITERATIONS);
        port.axi.write(WANGNET_REG_COMMAND, command);
        REQUIRE(solves_optimally(easy));
    }
}

}  // namespace

int main() {
    test_quality();
    test_latency();
    test_failures();
    std::puts("PASS");
}
