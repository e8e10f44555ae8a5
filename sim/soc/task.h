/* A job of any kind, and the way to solve it. */
#ifndef TASK_H
#define TASK_H

#include "wangnet_driver.h"

/* As tasks.py writes them. */
enum { CPU, FED, DMA, DMA_POLLED, FED_INTERRUPT, DMA_RESTARTED };
enum { END, MATRIX, ITEMS, FRAME };

typedef struct {
    int kind, way;
    union {
        wangnet_job job;
        wangnet_items items;
    };
} Task;

/* The length of its answer's list. */
static inline int entries_of(const Task *task) {
    return task->kind == MATRIX ? task->job.rows : task->items.rows.count;
}

#endif
