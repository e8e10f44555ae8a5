// The driver's calls for tours.

#include <algorithm>
#include <numeric>
#include <vector>

#include "rig.h"

namespace {

// A tour, and room for its route.
struct Trip {
    std::vector<uint16_t> memory;
    wangnet_tour tour;
    std::vector<int> order;
    wangnet_route route;

    // Its costs start at either half of a word. Its diagonal and the gaps between its rows are out of range.
    explicit Trip(int cities, int spare = between(0, 2)) : order(cities, -7) {
        const int lead = between(0, 1), stride = cities + between(0, 1) * between(1, 3);
        const int forbidden = between(0, 1) * between(0, 90);
        const bool symmetric = between(0, 1);
        memory.assign(lead + cities * stride, WANGNET_JOB_ABSENT - 1);
        const auto any = [=] { return between(1, 100) <= forbidden ? WANGNET_JOB_ABSENT : between(0, WANGNET_JOB_LARGEST_COST); };
        for (int from = 0; from < cities; ++from) {
            for (int to = 0; to < from; ++to) {
                const uint16_t there = memory[lead + from * stride + to] = any();
                memory[lead + to * stride + from] = symmetric ? there : any();
            }
        }
        const uint16_t budget = WANGNET_LEAST_BUDGET(cities) + spare;
        tour = {memory.data() + lead, cities, stride, budget, bool(between(0, 1)), symmetric, uint8_t(between(0, 63))};
        route = {order.data(), 7};
    }

    void check(wangnet_status status) const {
        std::vector<int> cities(tour.cities);
        std::iota(cities.begin(), cities.end(), 0);
        REQUIRE(std::is_permutation(order.begin(), order.end(), cities.begin()) && (order.empty() || order[0] == 0));
        uint32_t length = 0, forbidden = 0;
        for (int place = 0; place < tour.cities - tour.open && tour.cities > 1; ++place) {
            const uint16_t cost = tour.costs[order[place] * tour.stride + order[(place + 1) % tour.cities]];
            if (cost == WANGNET_JOB_ABSENT) ++forbidden;
            else length += cost;
        }
        REQUIRE(route.length == length && status == (forbidden ? WANGNET_INFEASIBLE : WANGNET_OK));
    }

    wangnet_status solve(const wangnet_bus& bus) { return wangnet_tour_solve(&bus, &tour, &route); }
    wangnet_status start(const wangnet_bus& bus) { return wangnet_tour_start(&bus, &tour); }
    wangnet_status finish(const wangnet_bus& bus) { return wangnet_tour_finish(&bus, &tour, &route); }
};

bool travels_again(const wangnet_bus& bus) {
    port.faults = {};
    Trip trip(between(0, size), 0);
    if (wangnet_connect(&bus) != WANGNET_OK) return false;
    trip.check(trip.solve(bus));
    return true;
}

// The search uses its budget, and keeps to it. A budget of 0 is the least.
void test_deadline(const wangnet_bus& bus) {
    const bool interrupts = !bus.send;
    wangnet_job_use_interrupt(&bus, interrupts);
    for (const int spare : {0, 5}) {
        Trip trip(size, spare);
        const uint64_t deadline = trip.tour.budget * WANGNET_BUDGET_UNIT;
        if (spare == 0) trip.tour.budget = 0;
        REQUIRE(!port.axi.irq_after(2) && trip.start(bus) == WANGNET_OK);
        const uint64_t sent = port.axi.cycle();
        REQUIRE(trip.start(bus) == WANGNET_CORE_ERROR && !wangnet_job_is_ready(&bus));
        REQUIRE(!port.axi.irq_after(sent + deadline - 2 * WANGNET_BUDGET_UNIT - port.axi.cycle()));
        REQUIRE(spare == 0 || !wangnet_job_is_ready(&bus));
        REQUIRE(port.axi.irq_after(sent + deadline - port.axi.cycle()) == interrupts && wangnet_job_is_ready(&bus));
        trip.check(trip.finish(bus));
    }
    wangnet_job_use_interrupt(&bus, false);
}

void test_bad_tours(const wangnet_bus& bus) {
    const uint16_t costs[] = {0, 1, WANGNET_JOB_LARGEST_COST + 1, 0};
    Trip trip(2);
    for (const wangnet_tour tour : {wangnet_tour{costs, -1, 1}, {costs, size + 1, size + 1}, {costs, 2, 1},
             {costs, 1, 1, 0, false, false, WANGNET_TOUR_SEEDS}}) {
        uint32_t packet[size * size];
        REQUIRE(wangnet_tour_solve(&bus, &tour, &trip.route) == WANGNET_BAD_ARGUMENT);
        REQUIRE(wangnet_tour_pack(&tour, 32, packet, std::size(packet)) == 0);
    }
    const wangnet_tour dear = {costs, 2, 2};
    REQUIRE(wangnet_tour_solve(&bus, &dear, &trip.route) == WANGNET_BAD_COST);
    trip.check(trip.solve(bus));
}

void test_lost_tours(const wangnet_bus& bus) {
    Trip trip(size, 9);
    port.faults = {WANGNET_REG_JOB, WANGNET_JOB_SOLVING_MASK};
    const uint64_t start = port.axi.cycle();
    REQUIRE(trip.solve(bus) == WANGNET_TIMEOUT);
    REQUIRE(port.axi.cycle() - start > WANGNET_MOST_TOUR_SOLVE_CYCLES(size, trip.tour.budget) && travels_again(bus));

    // A tour is given up in each phase of its search, and while its result waits.
    trip.tour.budget = 0;
    for (unsigned idle = 0; idle < 2 * WANGNET_MOST_TOUR_SOLVE_CYCLES(size, 0); idle += 20 + idle / 2) {
        REQUIRE(trip.start(bus) == WANGNET_OK);
        port.axi.irq_after(idle);
        REQUIRE(travels_again(bus));
    }
}

}  // namespace

void test_tours(const wangnet_bus& bus) {
    REQUIRE(wangnet_connect(&bus) == WANGNET_OK);
    for (int cities = 0; cities <= size; ++cities) {
        Trip trip(cities);
        trip.check(trip.solve(bus));
    }
    test_deadline(bus);
    test_bad_tours(bus);
    test_lost_tours(bus);
}

// The header is held to the manual's numbers, and the route by DMA to that through the feed.
void test_tour_packets() {
    for (int trial = 0; trial < 12; ++trial) {
        Trip trip(between(0, size));
        const wangnet_tour& tour = trip.tour;
        std::vector<uint32_t> packet(WANGNET_JOB_WORDS(tour.cities, tour.cities, 32));
        REQUIRE(wangnet_tour_pack(&tour, 32, packet.data(), packet.size()) == packet.size());
        const uint32_t flags = 1 << 6 | tour.open << 7 | tour.symmetric << 8 | tour.seed << 9;
        REQUIRE(packet[0] == tour.cities * 0x10001u && packet[1] == (tour.budget | flags << 16));
        const std::vector<uint32_t> result = by_dma(packet);
        REQUIRE(int(result.size()) == 2 + tour.cities && int(result[0] >> WANGNET_RESULT_CITIES_POS) == tour.cities);
        trip.check(wangnet_tour_unpack(&tour, result.data(), &trip.route));
        const std::vector<int> order = trip.order;
        trip.check(trip.solve(mapped));
        REQUIRE(trip.order == order);
    }
}
