// The driver's calls for assignments.

#include <algorithm>

#include "optimum.h"

namespace {

// A job, and room for its answer.
struct Task {
    std::vector<uint16_t> memory;
    wangnet_job job;
    std::vector<int> column_of_row;
    std::vector<int32_t> row_prices, column_prices;
    wangnet_answer answer;

    // Its costs start at either half of a word, and the gaps between its rows would be out of range.
    Task(int rows, int columns) : column_of_row(rows, -7), row_prices(rows), column_prices(columns) {
        const int lead = between(0, 1), stride = columns + between(0, 1) * between(1, 3);
        const int forbidden = between(0, 1) * between(0, 90), largest = between(0, 3) ? WANGNET_JOB_LARGEST_COST : 3;
        memory.assign(lead + (rows > 0 ? (rows - 1) * stride + columns : 0), WANGNET_JOB_ABSENT - 1);
        for (int place = 0; place < rows * columns; ++place) {
            memory[lead + place / columns * stride + place % columns] =
                between(1, 100) <= forbidden ? WANGNET_JOB_ABSENT : between(0, largest);
        }
        const uint16_t limit = between(0, 1) ? WANGNET_JOB_ABSENT : between(0, largest);
        job = {memory.data() + lead, rows, columns, stride, limit, uint16_t(between(0, WANGNET_JOB_FLAGS))};
        answer = {column_of_row.data(), row_prices.data(), column_prices.data(), -7, 7};
    }

    Task() : Task(between(0, size), between(0, size)) {}

    void check(wangnet_status status) const {
        const int sign = job.flags & WANGNET_JOB_FLAG_MAXIMISE ? -1 : 1;
        const bool limited = job.limit != WANGNET_JOB_ABSENT;
        Costs costs(job.rows, Costs::value_type(job.columns));
        for (int row = 0; row < job.rows; ++row) {
            for (int column = 0; column < job.columns; ++column) {
                const int cost = job.costs[row * job.stride + column];
                if (cost != WANGNET_JOB_ABSENT) costs[row][column] = sign * cost;
            }
        }
        const Exact limit = limited ? sign * job.limit : Exact(1) << 40;
        const Score best = optimum(costs, limit), found = score_of(costs, column_of_row);
        REQUIRE(found.cost - found.pairs * limit == best.cost - best.pairs * limit);
        REQUIRE(answer.pairs == found.pairs && answer.total == sign * found.cost);
        REQUIRE(status == (limited || best.pairs == std::min(job.rows, job.columns) ? WANGNET_OK : WANGNET_INFEASIBLE));
        for (int row = 0; row < job.rows && job.flags & WANGNET_JOB_FLAG_PRICES; ++row) {
            for (int column = 0; column < job.columns; ++column) {
                const Exact price = sign * (row_prices[row] + column_prices[column]);
                REQUIRE(price <= costs[row][column].value_or(price));
                REQUIRE(column != column_of_row[row] || price == costs[row][column]);
            }
        }
    }

    wangnet_status solve(const wangnet_bus& bus) { return wangnet_job_solve(&bus, &job, &answer); }
    wangnet_status finish(const wangnet_bus& bus) { return wangnet_job_finish(&bus, &job, &answer); }
};

bool recovers(const wangnet_bus& bus) {
    port.faults = {};
    if (wangnet_connect(&bus) != WANGNET_OK) return false;
    Task task;
    task.check(task.solve(bus));
    return true;
}

void test_split(const wangnet_bus& bus) {
    // Here the streams have no queue, so their DONE cannot come before the result is taken.
    const bool interrupts = !bus.send;
    wangnet_job_use_interrupt(&bus, interrupts);
    int waited = 0;
    for (int trial = 0; trial < 20; ++trial) {
        Task task(size, size);
        const std::vector<uint16_t> kept = task.memory;
        REQUIRE(!port.axi.irq_after(2));
        REQUIRE(wangnet_job_start(&bus, &task.job) == WANGNET_OK);
        REQUIRE(wangnet_job_start(&bus, &task.job) == WANGNET_CORE_ERROR);
        std::fill(task.memory.begin(), task.memory.end(), 0);
        for (unsigned polls = 0; !(interrupts ? port.axi.irq_after(1) : wangnet_job_is_ready(&bus)); ++polls) {
            REQUIRE(polls < WANGNET_MOST_SOLVE_CYCLES(size, size));
            ++waited;
        }
        REQUIRE(wangnet_job_is_ready(&bus) && port.axi.irq_after(50) == interrupts);
        const wangnet_status status = task.finish(bus);
        std::copy(kept.begin(), kept.end(), task.memory.begin());
        task.check(status);
    }
    REQUIRE(waited > 0);
    wangnet_job_use_interrupt(&bus, false);
}

void test_bad_jobs(const wangnet_bus& bus) {
    const uint16_t costs[] = {1, 2, 3, WANGNET_JOB_LARGEST_COST + 1};
    Task task(2, 2);
    for (const wangnet_job job : {wangnet_job{costs, -1, 1, 1}, {costs, 1, -1, 1}, {costs, size + 1, 1, 1},
             {costs, 1, size + 1, size + 1}, {costs, 1, 2, 1}, {costs, 1, 1, 1, 0, WANGNET_JOB_FLAGS + 1}}) {
        uint32_t packet[size * size];
        REQUIRE(wangnet_job_solve(&bus, &job, &task.answer) == WANGNET_BAD_ARGUMENT);
        REQUIRE(wangnet_job_pack(&job, 32, packet, std::size(packet)) == 0);
    }
    const wangnet_job dear = {costs, 2, 2, 2};
    REQUIRE(costs[3] == WANGNET_JOB_ABSENT || wangnet_job_solve(&bus, &dear, &task.answer) == WANGNET_BAD_COST);
    task.check(task.solve(bus));
}

void test_time_outs(const wangnet_bus& bus) {
    for (const Faults faults : {Faults{WANGNET_REG_JOB, WANGNET_JOB_SOLVING_MASK}, {.loses_tlast = true}}) {
        port.faults = faults;
        const uint64_t start = port.axi.cycle();
        REQUIRE(Task(size, size).solve(bus) == WANGNET_TIMEOUT);
        REQUIRE(port.axi.cycle() - start > WANGNET_MOST_SOLVE_CYCLES(size, size));
        REQUIRE(recovers(bus));
    }
    Task task(size, size);
    REQUIRE(task.finish(bus) == WANGNET_TIMEOUT && recovers(bus));
    REQUIRE(wangnet_job_start(&bus, &task.job) == WANGNET_OK);
    port.axi.reset();
    REQUIRE(task.finish(bus) == WANGNET_TIMEOUT && recovers(bus));

    // A job is given up while it loads, is solved, or waits with its result.
    REQUIRE(wangnet_job_begin(&bus, &task.job) == WANGNET_OK && recovers(bus));
    for (int idle = 0; idle < 3000; idle += 1 + idle / 4) {
        REQUIRE(wangnet_job_start(&bus, &task.job) == WANGNET_OK);
        port.axi.irq_after(idle);
        REQUIRE(recovers(bus));
    }
}

}  // namespace

void test_jobs(const wangnet_bus& bus, int trials) {
    REQUIRE(wangnet_connect(&bus) == WANGNET_OK);
    for (int trial = 0; trial < trials; ++trial) {
        Task task;
        task.check(task.solve(bus));
    }
    test_split(bus);
    test_bad_jobs(bus);
    test_time_outs(bus);
}

// Wide beats are held to the same values in other places.
void test_packets(int trials) {
    constexpr unsigned wide_bits = WANGNET_SOLVER_STREAM_BITS;
    for (int trial = 0; trial < trials; ++trial) {
        Task task;
        const int rows = task.job.rows, columns = task.job.columns;
        std::vector<uint32_t> packet(WANGNET_JOB_WORDS(rows, columns, 32));
        REQUIRE(wangnet_job_pack(&task.job, 32, packet.data(), packet.size() - 1) == 0);
        REQUIRE(wangnet_job_pack(&task.job, 48, packet.data(), ~size_t{}) == 0);
        REQUIRE(wangnet_job_pack(&task.job, 32, packet.data(), packet.size()) == packet.size());
        const std::vector<uint32_t> result = by_dma(packet);
        REQUIRE(int(result.size()) <= WANGNET_RESULT_WORDS(rows, columns));
        task.check(wangnet_job_unpack(&task.job, result.data(), &task.answer));

        std::vector<uint32_t> expected, wide(WANGNET_JOB_WORDS(rows, columns, wide_bits), 7);
        for (size_t place = 0; place < packet.size(); ++place) {
            expected.push_back(packet[place]);
            const bool ends_line = place == 1 || (place > 1 && (place - 1) % ((columns + 1) / 2) == 0);
            while (ends_line && expected.size() % (wide_bits / 32) != 0) expected.push_back(0);
        }
        REQUIRE(wangnet_job_pack(&task.job, wide_bits, wide.data(), wide.size()) == wide.size() && wide == expected);
    }
}
