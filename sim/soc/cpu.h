/* The opponent: shortest augmenting paths on the processor alone. */
#ifndef CPU_H
#define CPU_H

#include "wangnet_driver.h"

/* Minimises. Without a limit the job must be square, and forbid no pair. */
void cpu_solve(const wangnet_job *job, int *column_of_row);

#endif
