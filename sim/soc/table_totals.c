#include "table_totals.h"

#include "cpu.h"

/* As items.py has it. */
#define BOX_TOLERANCE (WANGNET_JOB_LARGEST_COST / 4096 + 1)

static uint32_t overlap(int low, int high, int other_low, int other_high) {
    const int length = (high < other_high ? high : other_high) - (low > other_low ? low : other_low);
    return length > 0 ? length : 0;
}

static uint32_t area(const wangnet_box *box) { return (box->right - box->left) * (box->bottom - box->top); }

/* The scores must be full, and the areas fit 16 bits. */
static uint32_t box_cost(const wangnet_box *one, const wangnet_box *other) {
    const uint32_t shared = overlap(one->left, one->right, other->left, other->right) *
        overlap(one->top, one->bottom, other->top, other->bottom);
    return WANGNET_JOB_LARGEST_COST - WANGNET_JOB_LARGEST_COST * shared / (area(one) + area(other) - shared);
}

static uint32_t point_cost(const wangnet_point *one, const wangnet_point *other) {
    const int across = one->x - other->x, down = one->y - other->y;
    return across * across + down * down;
}

static uint32_t cost_of(const Task *task, int row, int column) {
    if (task->kind == MATRIX) return task->job.costs[row * task->job.stride + column];
    const void *const one = cpu_item(&task->items.rows, row), *const other = cpu_item(&task->items.columns, column);
    return wangnet_list_has_boxes(&task->items.rows) ? box_cost(one, other) : point_cost(one, other);
}

/* Every job of the table is square. */
static bool are_distinct(const int *entries, int count, bool may_be_spare) {
    for (int place = 0; place < count; place++) {
        if (may_be_spare && entries[place] == WANGNET_UNMATCHED) continue;
        if (entries[place] < 0 || entries[place] >= count) return false;
        for (int earlier = 0; earlier < place; earlier++) {
            if (entries[earlier] == entries[place]) return false;
        }
    }
    return true;
}

uint32_t total_of(const Task *task, const int *entries) {
    const int count = entries_of(task);
    const bool has_limit = task->kind == ITEMS && task->items.limit != WANGNET_JOB_ABSENT;
    if (task->kind != FRAME && !are_distinct(entries, count, has_limit)) return NO_TOTAL;
    uint32_t total = 0;
    for (int place = 0; place < count; place++) {
        if (task->kind == FRAME) total = 31 * total + (uint32_t)entries[place];
        else if (is_tour(task)) total += cost_of(task, entries[place], entries[(place + 1) % count]);
        else total += entries[place] == WANGNET_UNMATCHED ? task->items.limit : cost_of(task, place, entries[place]);
    }
    return total;
}

bool totals_agree(const Task *task, uint32_t one, uint32_t other) {
    const bool is_rounded = task->kind == ITEMS && wangnet_list_has_boxes(&task->items.rows);
    const uint32_t slack = is_rounded ? 2 * BOX_TOLERANCE * entries_of(task) : 0;
    return (one > other ? one - other : other - one) <= slack;
}
