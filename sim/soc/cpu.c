/* Jonker and Volgenant's method for a square job. A job with a limit is first reduced to its pairs
 * below that limit, which are few in tracking, and searched as a sparse graph. */
#include "cpu.h"

#define NONE WANGNET_UNMATCHED
#define FAR INT32_MAX
#define SIZE WANGNET_SIZE

/* How many bids the rows may make, for each of them, before the searches take over. On uniform costs
 * this is faster than 1, 4 or 8. */
#define BIDS_PER_ROW 2

typedef struct {
    int32_t price, distance;
    int row, reached_from;
} Column;

static Column columns[SIZE];
static int waiting[SIZE];
/* The columns of a search. */
static Column *frontier[SIZE];

/* Moves each row of the path that ends at `column` to its next column. */
static void augment(int column, int *column_of_row) {
    while (column != NONE) {
        const int row = columns[column].reached_from, vacated = column_of_row[row];
        columns[column].row = row;
        column_of_row[row] = column;
        column = vacated;
    }
}

/* ---- Square and dense */

/* Prices each column at its least cost, and gives it to that row if it is free. */
static int reduce_columns(const wangnet_job *job, int *column_of_row) {
    const int n = job->rows;
    for (int column = 0; column < n; column++) columns[column].price = FAR;
    for (int row = 0; row < n; row++) {
        const uint16_t *cost = job->costs + row * job->stride;
        column_of_row[row] = NONE;
#pragma GCC unroll 4
        for (Column *column = columns; column < columns + n; column++, cost++) {
            if (__builtin_expect(*cost < column->price, 0)) {
                column->price = *cost;
                column->row = row;
            }
        }
    }
    for (int column = 0; column < n; column++) {
        if (column_of_row[columns[column].row] == NONE) column_of_row[columns[column].row] = column;
        else columns[column].row = NONE;
    }
    int count = 0;
    for (int row = 0; row < n; row++) {
        if (column_of_row[row] == NONE) waiting[count++] = row;
    }
    return count;
}

/* A row takes its cheapest column, and makes it as dear as its second. Gives the row that lost it. */
static int bid(const wangnet_job *job, int row, int *column_of_row) {
    const uint16_t *cost = job->costs + row * job->stride;
    Column *best = columns, *const end = columns + job->columns;
    int32_t least = *cost++ - best->price, second = FAR;
#pragma GCC unroll 4
    for (Column *column = columns + 1; column < end; column++) {
        const int32_t net = *cost++ - column->price;
        if (__builtin_expect(net >= second, 1)) continue;
        second = net < least ? least : net;
        if (net < least) least = net, best = column;
    }
    const int loser = best->row;
    best->price -= second - least;
    best->row = row;
    column_of_row[row] = (int)(best - columns);
    if (loser != NONE) column_of_row[loser] = NONE;
    return loser;
}

static void search_dense(const wangnet_job *job, int root, int *column_of_row) {
    static int open[SIZE];
    int count = job->columns, closed = 0, row = root;
    for (int column = 0; column < count; column++) open[column] = column, columns[column].distance = FAR;
    int32_t base = 0, level;
    for (;;) {
        const uint16_t *const costs = job->costs + row * job->stride;
        int *nearest = open;
        level = FAR;
#pragma GCC unroll 4
        for (int *place = open; place < open + count; place++) {
            Column *const column = &columns[*place];
            const int32_t through = base + costs[*place] - column->price;
            int32_t distance = column->distance;
            if (__builtin_expect(through < distance, 0)) {
                column->distance = distance = through;
                column->reached_from = row;
            }
            if (__builtin_expect(distance < level, 0)) level = distance, nearest = place;
        }
        const int column = *nearest;
        row = columns[column].row;
        if (row == NONE) {
            augment(column, column_of_row);
            break;
        }
        *nearest = open[--count];
        frontier[closed++] = &columns[column];
        base = level - (job->costs[row * job->stride + column] - columns[column].price);
    }
    while (closed-- > 0) frontier[closed]->price -= level - frontier[closed]->distance;
}

static void solve_dense(const wangnet_job *job, int *column_of_row) {
    int count = reduce_columns(job, column_of_row);
    for (int bids = BIDS_PER_ROW * job->rows, place = 0; count > 0 && bids > 0; bids--) {
        const int loser = bid(job, waiting[place], column_of_row);
        waiting[place] = loser == NONE ? waiting[--count] : loser;
        if (++place >= count) place = 0;
    }
    while (count > 0) search_dense(job, waiting[--count], column_of_row);
}

/* ---- With a limit */

typedef struct {
    uint16_t column, cost;
} Pair;

static Pair pairs[SIZE * SIZE];
static Pair *first_pair[SIZE + 1];

/* Any row of the path may leave instead, at the limit. */
static void search_sparse(int32_t limit, int root, int *column_of_row) {
    int count = 0, closed = 0, row = root, leaver = root;
    int32_t base = 0, level, exit = limit;
    for (;;) {
        if (base + limit < exit) exit = base + limit, leaver = row;
        for (const Pair *pair = first_pair[row]; pair < first_pair[row + 1]; pair++) {
            Column *const column = &columns[pair->column];
            const int32_t through = base + pair->cost - column->price;
            if (through >= column->distance) continue;
            if (column->distance == FAR) frontier[count++] = column;
            column->distance = through;
            column->reached_from = row;
        }
        int nearest = NONE;
        level = exit;
        for (int place = closed; place < count; place++) {
            if (frontier[place]->distance < level) level = frontier[place]->distance, nearest = place;
        }
        if (nearest == NONE) {
            const int vacated = column_of_row[leaver];
            column_of_row[leaver] = NONE;
            augment(vacated, column_of_row);
            break;
        }
        Column *const column = frontier[nearest];
        row = column->row;
        if (row == NONE) {
            augment((int)(column - columns), column_of_row);
            break;
        }
        frontier[nearest] = frontier[closed];
        frontier[closed++] = column;
        const Pair *own = first_pair[row];
        while (own->column != column - columns) own++;
        base = level - (own->cost - column->price);
    }
    while (closed-- > 0) frontier[closed]->price -= level - frontier[closed]->distance;
    while (count-- > 0) frontier[count]->distance = FAR;
}

static void solve_sparse(const wangnet_job *job, int *column_of_row) {
    const int width = job->columns, limit = job->limit;
    for (int column = 0; column < width; column++) columns[column] = (Column){0, FAR, NONE, NONE};
    Pair *next = pairs;
    int count = 0;
    for (int row = 0; row < job->rows; row++) {
        const uint16_t *const costs = job->costs + row * job->stride;
        int least = limit, cheapest = NONE;
        first_pair[row] = next;
#pragma GCC unroll 8
        for (const uint16_t *cost = costs; cost < costs + width; cost++) {
            if (__builtin_expect(*cost >= limit, 1)) continue;
            *next++ = (Pair){(uint16_t)(cost - costs), *cost};
            if (*cost < least) least = *cost, cheapest = (int)(cost - costs);
        }
        column_of_row[row] = NONE;
        if (cheapest == NONE) continue;
        if (columns[cheapest].row != NONE) waiting[count++] = row;
        else columns[cheapest].row = row, column_of_row[row] = cheapest;
    }
    first_pair[job->rows] = next;
    while (count > 0) search_sparse(limit, waiting[--count], column_of_row);
}

void cpu_solve(const wangnet_job *job, int *column_of_row) {
    if (job->limit == WANGNET_JOB_ABSENT) solve_dense(job, column_of_row);
    else solve_sparse(job, column_of_row);
}
