/* Solves a task in the way that it names, between two marks of a clock. Each firmware includes this once. */
#ifndef WAYS_H
#define WAYS_H

#include <irq.h>

#include "cpu.h"
#include "task.h"
#include "wangnet_litex.h"
#include "wangnet_tracker.h"

/* The firmware defines them. Each is one store, in line, so that the clock adds little to a time. */
static inline void mark_start(void);
static inline void mark_stop(wangnet_status status);

__asm__(".section .text.start\n"
        ".global start\n"
        "start: la sp, stack_top\n"
        "j main\n"
        ".text\n");

static int column_of_row[WANGNET_SIZE];
/* The port reaches only main RAM. */
static wangnet_tracker *const tracker = (wangnet_tracker *)(MAIN_RAM_BASE + TASK_BYTES);
_Static_assert(TASK_BYTES + sizeof *tracker <= MAIN_RAM_SIZE, "the tracker does not fit");

/* This leaves the bus to DMA, as a processor that sleeps or works from its cache does. */
static void await_interrupt(void) {
    while (!(irq_pending() & 1u << WANGNET_INTERRUPT)) {}
}

/* Each timed way is one function, as the compiler makes it in firmware that has no other. */
#define WAY static __attribute__((noipa, flatten)) wangnet_status

#ifdef WANGNET_WINDOW_BASE
#define WINDOW WANGNET_WINDOW_BASE
#else
/* Nothing is fed on an SoC with a port. */
#define WINDOW 0x80000000
#endif

/* The core's ways for one kind of job. `dma_finish` is an expression, as its arguments differ. */
#define CORE_WAYS(kind, dma_kind, Job, Result, dma_finish) \
    WAY kind##_fed(const Job *job, Result *result) { \
        const wangnet_bus bus = wangnet_mapped(WINDOW); \
        return wangnet_##kind##_solve(&bus, job, result); \
    } \
    WAY kind##_by_dma(const Job *job, Result *result) { \
        const wangnet_status status = wangnet_##dma_kind##_start(job, result); \
        if (status != WANGNET_OK) return status; \
        await_interrupt(); \
        return dma_finish; \
    } \
    static wangnet_status kind##_untimed(int way, const Job *job, Result *result) { \
        if (way != FED_INTERRUPT) return wangnet_##dma_kind##_solve(job, result); \
        const wangnet_bus bus = wangnet_mapped(WINDOW); \
        const wangnet_status status = wangnet_##kind##_start(&bus, job); \
        if (status != WANGNET_OK) return status; \
        await_interrupt(); \
        return wangnet_##kind##_finish(&bus, job, result); \
    }

CORE_WAYS(job, dma, wangnet_job, wangnet_answer, wangnet_dma_finish(result))
CORE_WAYS(tour, dma_tour, wangnet_tour, wangnet_route, wangnet_dma_tour_finish(job, result))
CORE_WAYS(items, dma_items, wangnet_items, wangnet_answer, wangnet_dma_items_finish(result))
CORE_WAYS(point_tour, dma_point_tour, wangnet_point_tour, wangnet_route, wangnet_dma_point_tour_finish(job, result))

WAY job_alone(const wangnet_job *job, wangnet_answer *answer) {
    cpu_solve(job, answer->column_of_row);
    return WANGNET_OK;
}

/* For the processor, a tour's budget is the effort. */
WAY tour_alone(const wangnet_tour *tour, wangnet_route *route) {
    route->length = cpu_tour(tour->costs, tour->cities, tour->symmetric, tour->seed, tour->budget, route->order);
    return WANGNET_OK;
}

WAY items_alone(const wangnet_items *items, wangnet_answer *answer) {
    if (wangnet_list_has_boxes(&items->rows)) cpu_boxes(items, answer->column_of_row);
    else cpu_points(items, answer->column_of_row);
    return WANGNET_OK;
}

/* Each way starts with its data in RAM, and none in the cache. The loads wait for any flush. */
static inline void start_clock(void) {
    flush_cpu_dcache();
    (void)*(volatile int *)column_of_row;
    mark_start();
}

static inline void stop_clock(wangnet_status status) {
    (void)*(volatile int *)column_of_row;
    mark_stop(status);
}

#define TIME(call) (start_clock(), stop_clock(call))
#define TIME_CORE(kind, way, job, result) \
    (way == FED ? TIME(kind##_fed(job, result)) \
        : way == DMA ? TIME(kind##_by_dma(job, result)) \
        : TIME(kind##_untimed(way, job, result)))

static void run_matrix(int way, const wangnet_job *job, wangnet_answer *answer) {
    if (!(job->flags & WANGNET_JOB_FLAG_TOUR)) {
        way == CPU ? TIME(job_alone(job, answer)) : TIME_CORE(job, way, job, answer);
        return;
    }
    const wangnet_tour tour = {job->costs, job->rows, job->stride, job->limit, job->flags & WANGNET_JOB_FLAG_OPEN,
        job->flags & WANGNET_JOB_FLAG_SYMMETRIC, job->flags >> WANGNET_JOB_SEED_POS};
    wangnet_route route = {column_of_row, 0};
    way == CPU ? TIME(tour_alone(&tour, &route)) : TIME_CORE(tour, way, &tour, &route);
    answer->total = route.length;
}

static void run_items(int way, const wangnet_items *items, wangnet_answer *answer) {
    if (!(items->flags & WANGNET_JOB_FLAG_TOUR)) {
        way == CPU ? TIME(items_alone(items, answer)) : TIME_CORE(items, way, items, answer);
        return;
    }
    const wangnet_point_tour tour = {items->rows, items->flags & WANGNET_JOB_DISTANCE_MASK, items->limit,
        items->flags & WANGNET_JOB_FLAG_OPEN, items->flags >> WANGNET_JOB_SEED_POS};
    wangnet_route route = {column_of_row, 0};
    TIME_CORE(point_tour, way, &tour, &route);
    answer->total = route.length;
}

static wangnet_status match_alone(const wangnet_bus *bus, const wangnet_items *items, wangnet_answer *answer) {
    return (void)bus, items_alone(items, answer);
}

static wangnet_status match_fed(const wangnet_bus *bus, const wangnet_items *items, wangnet_answer *answer) {
    return (void)bus, items_fed(items, answer);
}

static wangnet_status match_by_dma(const wangnet_bus *bus, const wangnet_items *items, wangnet_answer *answer) {
    return (void)bus, items_by_dma(items, answer);
}

/* The answer is each detection's identity. */
static void run_frame(int way, const wangnet_list *frame) {
    tracker->settings.solve = way == CPU ? match_alone : way == FED ? match_fed : match_by_dma;
    TIME(wangnet_tracker_update(tracker, NULL, frame->first, frame->count, (uint32_t *)column_of_row));
}

/* The answer's list is left in column_of_row. */
static void solve(const Task *task, wangnet_answer *answer) {
    if (task->kind == MATRIX) run_matrix(task->way, &task->job, answer);
    else if (task->kind == ITEMS) run_items(task->way, &task->items, answer);
    else run_frame(task->way, &task->items.rows);
}

#endif
