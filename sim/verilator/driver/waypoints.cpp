// The kit's example of tours.

#include <algorithm>
#include <cmath>

#include "rig.h"
#include "wangnet_tour_example.c"

namespace {

constexpr uint32_t ample = (WANGNET_LEAST_BUDGET(size) + 12) * WANGNET_BUDGET_UNIT;

void test_distances() {
    for (int trial = 0; trial < 2000; ++trial) {
        const int reach = trial % 2 ? 3 : INT16_MAX;
        const auto any = [=] { return Point{int16_t(between(-reach - 1, reach)), int16_t(between(-reach - 1, reach))}; };
        const Point ends[] = {any(), any()};
        const int x = std::abs(ends[0].x - ends[1].x), y = std::abs(ends[0].y - ends[1].y);
        uint16_t costs[4];
        measure(ends, 2, costs);
        REQUIRE(costs[1] == costs[2] && costs[1] <= WANGNET_JOB_LARGEST_COST);
        REQUIRE(std::abs(costs[1] - std::hypot(x, y) * WANGNET_JOB_LARGEST_COST / std::max(x + y, 1)) < 2.5);
    }
}

// Along a road, the shortest path goes to the nearer end first. The nearest waypoint is the other way.
void test_road() {
    Mission mission = {};
    std::vector<int16_t> places = {-3000};
    while (places.size() < MOST_WAYPOINTS) places.insert(places.begin() + between(0, places.size()), 2000 * places.size());
    for (const int16_t place : places) REQUIRE(add_waypoint(&mission, {place, int16_t(-place / 2)}));
    REQUIRE(!add_waypoint(&mission, {}));
    const uint32_t least = WANGNET_LEAST_BUDGET(size) * WANGNET_BUDGET_UNIT;
    REQUIRE(replan(&mission, &mapped, {}, least - 1) == WANGNET_BAD_ARGUMENT);

    std::sort(places.begin(), places.end());
    Point here = {};
    for (const int16_t place : places) {
        REQUIRE(replan(&mission, &mapped, here, place < 0 ? ample : least) == WANGNET_OK);
        here = mission.waypoints[0];
        REQUIRE(here.x == place);
        pass_waypoint(&mission);
    }
    pass_waypoint(&mission);
    REQUIRE(mission.count == 0 && replan(&mission, &mapped, here, ample) == WANGNET_OK);
}

void test_changes_of_plan() {
    // Either order is as short as the other, so each stands.
    for (const int16_t first : {100, -100}) {
        Mission mission = {{{first, 0}, {int16_t(-first), 0}}, 2};
        REQUIRE(replan(&mission, &mapped, {}, ample) == WANGNET_OK && mission.waypoints[0].x == first);
        // The vehicle has drifted, and a waypoint has come that lies on its way.
        REQUIRE(add_waypoint(&mission, {0, 5}));
        REQUIRE(replan(&mission, &mapped, {int16_t(-first), 9}, ample) == WANGNET_OK);
        REQUIRE(mission.waypoints[0].x == -first && mission.waypoints[1].y == 5 && mission.waypoints[2].x == first);
    }
}

}  // namespace

void test_waypoints() {
    REQUIRE(wangnet_connect(&mapped) == WANGNET_OK);
    test_distances();
    test_road();
    test_changes_of_plan();
}
