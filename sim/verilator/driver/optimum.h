// The judge: exact optima, by a method that shares nothing with the core's.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "rig.h"

using Exact = __int128;
// Row by row. A forbidden pair has no cost.
using Costs = std::vector<std::vector<std::optional<Exact>>>;

struct Score {
    int pairs = 0;
    Exact cost = 0;
};

// Requires a matching of allowed pairs.
inline Score score_of(const Costs& costs, const std::vector<int>& column_of_row) {
    Score score;
    std::vector<bool> taken(size);
    for (size_t row = 0; row < costs.size(); ++row) {
        const int column = column_of_row[row];
        if (column == WANGNET_UNMATCHED) continue;
        REQUIRE(size_t(column) < costs[row].size() && !taken[column] && costs[row][column]);
        taken[column] = true;
        score = {score.pairs + 1, score.cost + *costs[row][column]};
    }
    return score;
}

// Adds the cheapest augmenting path, by Bellman and Ford, while there is one below the limit.
inline Score optimum(const Costs& costs, std::optional<Exact> limit = {}) {
    const int rows = costs.size(), columns = rows > 0 ? costs[0].size() : 0;
    std::vector<int> column_of(rows, -1), row_of(columns, -1), reached_from(columns);
    for (;;) {
        std::vector<std::optional<Exact>> distance(columns);
        for (bool changed = true; std::exchange(changed, false);) {
            for (int row = 0; row < rows; ++row) {
                const int own = column_of[row];
                if (own >= 0 && !distance[own]) continue;
                const Exact start = own >= 0 ? *distance[own] - *costs[row][own] : 0;
                for (int column = 0; column < columns; ++column) {
                    const auto& cost = costs[row][column];
                    if (!cost || (distance[column] && *distance[column] <= start + *cost)) continue;
                    distance[column] = start + *cost;
                    reached_from[column] = row;
                    changed = true;
                }
            }
        }
        int end = -1;
        for (int column = 0; column < columns; ++column) {
            if (row_of[column] < 0 && distance[column] && (end < 0 || distance[column] < distance[end])) end = column;
        }
        if (end < 0 || (limit && distance[end] >= limit)) return score_of(costs, column_of);
        while (end >= 0) {
            const int row = row_of[end] = reached_from[end];
            std::swap(column_of[row], end);
        }
    }
}
