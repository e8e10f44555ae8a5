#include "table_inputs.h"

#include "cpu.h"
#include "wangnet_tracker.h"

#define POINTS 64
#define WALKERS 60
#define CITIES 64
#define MAP_SIDE 1000
/* Those of the measurement on TSPLIB, for so many cities. */
#define CPU_EFFORT 19
#define CORE_BUDGET 160

/* Xorshift, from a seed that is spread over the word. */
static uint32_t seeded(int number) { return (uint32_t)(number + 1) * 0x9E3779B9u; }

static int below(uint32_t *state, int bound) {
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    return (int)((*state >> 16) * (uint32_t)bound >> 16);
}

static void uniform(Task *task, int number, uint16_t *costs, int side) {
    uint32_t state = seeded(number);
    for (int place = 0; place < side * side; place++) costs[place] = below(&state, WANGNET_JOB_LARGEST_COST + 1);
    task->kind = MATRIX;
    task->job = (wangnet_job){costs, side, side, side, WANGNET_JOB_ABSENT, 0};
}

static void uniform_16(Task *task, int number, void *data) { uniform(task, number, data, 16); }
static void uniform_64(Task *task, int number, void *data) { uniform(task, number, data, 64); }

static void scatter(wangnet_point *points, int count, int side, int number) {
    uint32_t state = seeded(number);
    for (int place = 0; place < count; place++) {
        const int x = below(&state, side), y = below(&state, side);
        points[place] = (wangnet_point){x, y, 0, 0};
    }
}

static void points(Task *task, int number, void *data) {
    wangnet_point *const rows = data, *const columns = rows + POINTS;
    scatter(rows, 2 * POINTS, CPU_POINT_RANGE, number);
    task->kind = ITEMS;
    task->items = (wangnet_items){wangnet_points(rows, POINTS, sizeof *rows),
        wangnet_points(columns, POINTS, sizeof *columns), WANGNET_JOB_ABSENT, WANGNET_JOB_DISTANCE_SQUARED};
}

/* People who walk straight through a picture, as a detector sees them: shakily, and in a changing order. */
static wangnet_list crowd(wangnet_box *boxes, int frame) {
    uint32_t person = seeded(-2), shake = seeded(frame);
    for (int walker = 0; walker < WALKERS; walker++) {
        const int width = 40 + below(&person, 40), height = 5 * width / 2;
        int left = 100 + below(&person, 1700) + below(&shake, 5), top = 100 + below(&person, 700) + below(&shake, 5);
        left += frame * (below(&person, 9) - 4);
        top += frame * (below(&person, 5) - 2);
        boxes[(walker + 7 * frame) % WALKERS] =
            (wangnet_box){left, top, left + width, top + height, WANGNET_FULL_SCORE, 0};
    }
    return wangnet_boxes(boxes, WALKERS, sizeof *boxes);
}

static void crowd_boxes(Task *task, int number, void *data) {
    wangnet_box *const boxes = data;
    task->kind = ITEMS;
    task->items =
        (wangnet_items){crowd(boxes, number), crowd(boxes + WALKERS, number + 1), WANGNET_JOB_LARGEST_COST * 7 / 10, 0};
}

static void crowd_frame(Task *task, int number, void *data) {
    _Static_assert(sizeof(wangnet_detection) == sizeof(wangnet_box), "a box must serve as a detection");
    task->kind = FRAME;
    task->items.rows = crowd(data, number);
}

static int square_root(int square) {
    int root = 0;
    for (int bit = 1 << 14; bit; bit >>= 1) root += (root + bit) * (root + bit) <= square ? bit : 0;
    return root;
}

static void tour(Task *task, int number, void *data) {
    wangnet_point cities[CITIES];
    uint16_t(*const costs)[CITIES] = data;
    scatter(cities, CITIES, MAP_SIDE, number);
    for (int from = 0; from < CITIES; from++) {
        for (int to = 0; to <= from; to++) {
            const int across = cities[from].x - cities[to].x, down = cities[from].y - cities[to].y;
            costs[from][to] = costs[to][from] = square_root(across * across + down * down);
        }
    }
    task->kind = MATRIX;
    task->job = (wangnet_job){data, CITIES, CITIES, CITIES, task->way == CPU ? CPU_EFFORT : CORE_BUDGET,
        WANGNET_JOB_FLAG_TOUR | WANGNET_JOB_FLAG_SYMMETRIC};
}

const Work works[] = {
    {"crowd-boxes", 8, crowd_boxes},
    {"crowd-tracker", MOST_JOBS, crowd_frame},
    {"points-64", 8, points},
    {"uniform-16", 8, uniform_16},
    {"uniform-64", 8, uniform_64},
    {"tours-64", 2, tour},
    {NULL, 0, NULL},
};
