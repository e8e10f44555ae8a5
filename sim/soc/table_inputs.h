/* The rows of the board's table, whose jobs are made up on the spot. */
#ifndef TABLE_INPUTS_H
#define TABLE_INPUTS_H

#include "task.h"

#define MOST_JOBS 16

typedef struct {
    const char *name;
    int jobs;
    /* Fills in a task whose way is set, and writes its data. A number always gives the same job. */
    void (*make)(Task *task, int number, void *data);
} Work;

/* The last has no name. */
extern const Work works[];

#endif
