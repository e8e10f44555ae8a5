/* What an answer is worth, from its job's data and whoever found it. */
#ifndef TABLE_TOTALS_H
#define TABLE_TOTALS_H

#include "task.h"

/* The total of an answer that is no matching, or no route. */
#define NO_TOTAL UINT32_MAX

static inline bool is_tour(const Task *task) {
    return task->kind == MATRIX && task->job.flags & WANGNET_JOB_FLAG_TOUR;
}

/* A route's length, a digest of a frame's identities, or the pairs' costs with the limit for each spare row. */
uint32_t total_of(const Task *task, const int *entries);

/* Whether the totals of two optimal answers may be these. Only the costs of boxes are rounded. */
bool totals_agree(const Task *task, uint32_t one, uint32_t other);

#endif
