/* ---- Floats as jobs
 *
 * A job's *levels* are the costs rounded down to steps of 2^exponent, less a base for each row and each
 * column. The answer is then worse than the optimum by no more than was cut from its own costs. So the
 * next job takes the prices into the bases, and spends its levels on that much alone. This is cost
 * scaling, and it ends when nothing is cut. All of it is in integers. */

/* No base passes FARTHEST steps, so a cost that is held to BEYOND still has a level above any job's. */
#define FARTHEST ((int64_t)1 << 60)
#define BEYOND ((int64_t)1 << 62)

typedef struct {
    const @NAME@_bus *bus;
    @NAME@_workspace *work;
    const float *costs;
    @NAME@_job job;
    @NAME@_answer answer;
    int exponent;
} Scaling;

/* A float is its significand times 2 to this. */
static int exponent_of(int32_t order) {
    const int biased = (int)((order < 0 ? -order : order) >> (FLT_MANT_DIG - 1));
    return (biased > 0 ? biased : 1) + FLT_MIN_EXP - 1 - FLT_MANT_DIG;
}

static int32_t significand_of(int32_t order) {
    const int32_t unit = (int32_t)1 << (FLT_MANT_DIG - 1), size = order < 0 ? -order : order;
    return size < unit ? size : unit | (size & (unit - 1));
}

/* A cost in steps of 2^exponent, rounded down. */
static inline int64_t steps_of(int32_t order, int exponent) {
    const int shift = exponent_of(order) - exponent;
    const int32_t significand = significand_of(order);
    if (significand == 0) return 0;
    if (shift < 0) {
        const int cut = -shift < FLT_MANT_DIG ? -shift : FLT_MANT_DIG;
        return order < 0 ? -1 - ((significand - 1) >> cut) : significand >> cut;
    }
    const int64_t size = shift < 62 && (shift <= 62 - FLT_MANT_DIG || significand < BEYOND >> shift)
        ? (int64_t)significand << shift : BEYOND;
    return order < 0 ? -size : size;
}

static int32_t order_at(const Scaling *s, int row, int column) {
    return order_of(s->costs[(long)row * s->job.columns + column]);
}

/* The finest steps at which the job has a level for every allowed cost. */
static void span_all(Scaling *s, int32_t least, int32_t most) {
    s->exponent = exponent_of(most > -least ? most : -least) - (int)@PREFIX@_COST_BITS;
    while (steps_of(most, s->exponent) - steps_of(least, s->exponent) > @PREFIX@_JOB_LARGEST_COST) s->exponent++;
    for (int row = 0; row < s->job.rows; row++) s->work->row_base[row] = steps_of(least, s->exponent);
    for (int column = 0; column < s->job.columns; column++) s->work->column_base[column] = 0;
}

static @NAME@_status run_job(Scaling *s) {
    const @NAME@_status status = @NAME@_job_begin(s->bus, &s->job);
    if (status != @PREFIX@_OK) return status;
    const int columns = s->job.columns, exponent = s->exponent;
    const @NAME@_job one_row = {s->work->levels, 1, columns, columns, 0, 0};
    const float *costs = s->costs;
    for (int row = 0; row < s->job.rows; row++, costs += columns) {
        const int64_t row_base = s->work->row_base[row];
        for (int column = 0; column < columns; column++) {
            const int32_t order = order_of(costs[column]);
            const int64_t level = steps_of(order, exponent) - row_base - s->work->column_base[column];
            s->work->levels[column] = (uint16_t)(order >= order_of(@PREFIX@_FORBIDDEN) ? @PREFIX@_JOB_ABSENT
                : level < @PREFIX@_JOB_LARGEST_COST ? level : @PREFIX@_JOB_LARGEST_COST);
        }
        @NAME@_job_send_rows(s->bus, &one_row, row == s->job.rows - 1);
    }
    return @NAME@_job_finish(s->bus, &s->job, &s->answer);
}

/* Whether the steps have cut nothing from the answer's costs. */
static bool is_exact(const Scaling *s) {
    for (int row = 0; row < s->job.rows; row++) {
        const int column = s->answer.column_of_row[row];
        if (column == NONE) continue;
        const int32_t order = order_at(s, row, column);
        if (steps_of(order, s->exponent) != -steps_of(-order, s->exponent)) return false;
    }
    return true;
}

/* The rows, or the columns. */
typedef struct {
    int64_t *bases;
    int32_t *prices;
    int count;
    /* Some stay unmatched, and their prices say at what loss. */
    bool open;
} Side;

/* Takes the prices into the bases, and gives a bound on their size. */
static int64_t settle(const Side *side) {
    int64_t reach = 0;
    for (int place = 0; place < side->count; place++) {
        const int64_t base = side->bases[place] += side->prices[place];
        reach |= base < 0 ? -base : base;
    }
    return reach;
}

/* Restates the bases in steps that are finer by `bits`. To leave a line unmatched loses what its price is
 * below the highest. A job cannot say so, but it can charge each line's pairs for the opposite, and a loss
 * of `gap` is as prohibitive as any greater one. */
static void magnify(const Side *side, int bits, int32_t gap) {
    int32_t highest = INT32_MIN;
    for (int place = 0; place < side->count; place++) {
        if (side->prices[place] > highest) highest = side->prices[place];
    }
    for (int place = 0; place < side->count; place++) {
        if (side->bases[place] != 0) side->bases[place] *= (int64_t)1 << bits;
        const int64_t loss = (int64_t)(highest - side->prices[place]) << (bits < 30 ? bits : 30);
        if (side->open && loss < gap) side->bases[place] -= gap - loss;
    }
}

/* Prepares a job with finer steps and the same optimum, if there is room for one. */
static bool refine(Scaling *s) {
    const @NAME@_answer *const answer = &s->answer;
    /* A total of 0 needs no prices, and those of unmatched lines are huge. */
    const bool priced = answer->total > 0;
    const Side sides[] = {
        {s->work->row_base, answer->row_prices, s->job.rows, priced && answer->pairs < s->job.rows},
        {s->work->column_base, answer->column_prices, s->job.columns, priced && answer->pairs < s->job.columns}};
    for (int side = 0; side < 2 && !priced; side++) {
        for (int place = 0; place < sides[side].count; place++) sides[side].prices[place] = 0;
    }
    /* The answer is within `cut + pairs` steps of the optimum. The levels must hold that, and as much
     * again for each open side. */
    const int32_t room = (int32_t)@PREFIX@_JOB_LARGEST_COST / (1 + sides[0].open + sides[1].open) - answer->pairs;
    int32_t cut = 0;
    int bits = 0;
    for (int64_t reach = settle(&sides[0]) | settle(&sides[1]); reach < FARTHEST / 2; reach *= 2, bits++) {
        int32_t finer = 2 * cut;
        for (int row = 0; row < s->job.rows; row++) {
            const int column = answer->column_of_row[row];
            if (column != NONE) finer += steps_of(order_at(s, row, column), s->exponent - bits - 1) % 2 != 0;
        }
        if (finer > room) break;
        cut = finer;
    }
    for (int side = 0; side < 2; side++) magnify(&sides[side], bits, cut + answer->pairs);
    s->exponent -= bits;
    return bits > 0;
}

/* `s` has the caller's arguments. The allowed costs are from `least` to `most`. */
static @NAME@_status solve_as_jobs(Scaling *s, int32_t least, int32_t most, uint32_t most_jobs) {
    s->job.costs = NULL;
    s->job.limit = @PREFIX@_JOB_ABSENT;
    s->job.flags = @PREFIX@_JOB_FLAG_PRICES;
    s->answer.row_prices = s->work->row_potential;
    s->answer.column_prices = s->work->column_potential;
    s->answer.pairs = 0;
    s->answer.total = 0;
    span_all(s, least, most);
    for (uint32_t jobs = 1;; jobs++) {
        const @NAME@_status status = run_job(s);
        if (status != @PREFIX@_OK && status != @PREFIX@_INFEASIBLE) return status;
        if (jobs == most_jobs || is_exact(s) || !refine(s)) return status;
    }
}

