/* A genetic search with Nagata and Kobayashi's edge assembly crossover. A few greedy tours are
 * polished, and then borrow each other's arcs until none gains. */
#include "cpu.h"

#define SIZE CPU_TOUR_CITIES
#define NONE UINT8_MAX
/* Each use is compiled for its own direction and kind of costs. */
#define INLINE static inline __attribute__((always_inline))

#define CANDIDATES 12
/* Symmetric costs allow more moves with each candidate, so fewer candidates pay. */
#define BREADTH (symmetric ? CANDIDATES / 2 : CANDIDATES)
/* A greedy tour passes over one candidate in so many, so that the tours differ. */
#define DETOUR_ODDS (symmetric ? 8 : 4)

typedef struct {
    _Alignas(4) uint16_t city;
    uint16_t net;
} Candidate;

/* Each city's two neighbours. On symmetric costs they are in no order, so nothing is ever reversed. */
enum { NEXT, PREVIOUS };
typedef struct {
    int length;
    union {
        uint8_t links[SIZE][2];
        uint32_t words[SIZE / 2];
    };
} Tour;

static int cities;
static uint32_t noise;
static const uint16_t *rows[SIZE];
static uint16_t price[SIZE];
static Candidate candidates[SIZE][CANDIDATES];
static Tour population[CPU_TOUR_MOST_EFFORT], child;

INLINE int random_below(int bound) {
    noise = noise * 1664525 + 1013904223;
    return (int)((noise >> 16) * (uint32_t)bound >> 16);
}

/* A city's price is its cheapest arc in. Every tour pays it once, but net costs rank successors better. */
INLINE int net(int from, int to, bool symmetric) { return rows[from][to] - (symmetric ? 0 : price[to]); }

/* ---- Candidates */

/* Keeps a list sorted, and gives the net cost that the next city must beat. */
INLINE int offer(Candidate *list, int city, int value, int bar) {
    if (__builtin_expect(value >= bar, 1)) return bar;
    Candidate *slot = list + CANDIDATES - 1;
    for (; slot > list && slot[-1].net > value; slot--) slot[0] = slot[-1];
    *slot = (Candidate){(uint16_t)city, (uint16_t)value};
    return list[CANDIDATES - 1].net;
}

INLINE void choose_candidates(bool symmetric) {
    const int n = cities;
    for (int to = 0; to < n; to++) price[to] = UINT16_MAX;
    for (int from = 0; from < n && !symmetric; from++) {
#pragma GCC unroll 4
        for (int to = 0; to < n; to++) {
            if (__builtin_expect(rows[from][to] < price[to], 0) && to != from) price[to] = rows[from][to];
        }
    }
    for (int from = 0; from < n; from++) {
        Candidate *const list = candidates[from];
        for (int k = 0; k < CANDIDATES; k++) list[k] = (Candidate){(uint16_t)from, UINT16_MAX};
        int bar = UINT16_MAX;
        /* Near numbers are often near cities, and an early good one saves insertions. */
        for (int to = from + 1; to < n; to++) bar = offer(list, to, net(from, to, symmetric), bar);
        for (int to = from - 1; to >= 0; to--) bar = offer(list, to, net(from, to, symmetric), bar);
    }
}

/* ---- The first tours */

/* The route in the making, each city's place in it, and the cities next to a change. */
static uint8_t order[SIZE], place[SIZE], waiting[SIZE], is_waiting[SIZE];
static int waiting_count;

INLINE int ahead(int at) { return at < cities ? at : at - cities; }
INLINE int behind(int at) { return at < 0 ? at + cities : at; }
INLINE int beside(int city, int step) { return order[step > 0 ? ahead(place[city] + 1) : behind(place[city] - 1)]; }
INLINE int steps(int from, int to, int step) { return behind((place[to] - place[from]) * step); }
INLINE void put(int city, int at) { order[at] = (uint8_t)city, place[city] = (uint8_t)at; }

INLINE void wake(int city) {
    if (!is_waiting[city]) is_waiting[city] = true, waiting[waiting_count++] = (uint8_t)city;
}

/* Cuts the route before two cities, and reverses the shorter part. */
static void reverse(int one, int other) {
    const int span = steps(one, other, 1), n = cities;
    int left = place[2 * span > n ? other : one], right = place[2 * span > n ? one : other];
    for (int swaps = (2 * span > n ? n - span : span) / 2; swaps > 0; swaps--, left = ahead(left + 1)) {
        const int city = order[left];
        put(order[right = behind(right - 1)], left), put(city, right);
    }
}

/* Cuts the route before three cities, given in its order, and swaps the two shorter parts. */
static void exchange(int x, int y, int z) {
    int to = place[x], first = steps(x, y, 1), second = steps(y, z, 1);
    const int third = cities - first - second;
    if (first > third && first >= second) to = place[y], first = second, second = third;
    else if (second > third) to = place[z], second = first, first = third;
    uint8_t held[SIZE];
    int from = to;
    for (int k = 0; k < first; k++, from = ahead(from + 1)) held[k] = order[from];
    for (; second > 0; second--, from = ahead(from + 1), to = ahead(to + 1)) put(order[from], to);
    for (int k = 0; k < first; k++, to = ahead(to + 1)) put(held[k], to);
}

/* Makes the first move that gains by replacing a-b with a-d: 2-opt, or a b..c d..e f to a d..e b..c f. */
INLINE bool improve(int a, int step, bool symmetric) {
    const int b = beside(a, step), removed = net(a, b, symmetric);
    for (const Candidate *one = candidates[a]; one < candidates[a] + BREADTH && one->net < removed; one++) {
        const int d = one->city, c = beside(d, -step), beyond = beside(d, step);
        if (symmetric && removed - one->net + rows[d][beyond] > rows[b][beyond]) {
            step > 0 ? reverse(b, beyond) : reverse(a, d);
            wake(d), wake(b), wake(beyond), wake(a);
            return true;
        }
        const int gain = removed - one->net + net(c, d, symmetric), passed = steps(b, d, step);
        for (const Candidate *two = candidates[c]; two < candidates[c] + BREADTH && two->net < gain; two++) {
            const int f = two->city;
            if (steps(b, f, step) <= passed) continue;
            const int e = beside(f, -step);
            if (gain - two->net + net(e, f, symmetric) <= net(e, b, symmetric)) continue;
            step > 0 ? exchange(b, d, f) : exchange(e, c, a);
            wake(e), wake(c), wake(a);
            return true;
        }
    }
    return false;
}

/* A near city among those that are not yet placed. */
INLINE int successor(int at, bool symmetric) {
    const int city = order[at];
    for (const Candidate *near = candidates[city]; near < candidates[city] + CANDIDATES; near++) {
        if (place[near->city] > at && random_below(DETOUR_ODDS)) return near->city;
    }
    int nearest = city, least = INT32_MAX;
    while (++at < cities) {
        const int value = net(city, order[at], symmetric);
        if (value < least) least = value, nearest = order[at];
    }
    return nearest;
}

INLINE void start_tour(Tour *tour, bool symmetric) {
    const int n = cities;
    for (int at = 0; at < n; at++) {
        const int city = at ? successor(at - 1, symmetric) : random_below(n);
        put(order[at], place[city]), put(city, at), wake(city);
    }
    while (waiting_count > 0) {
        const int city = waiting[--waiting_count];
        is_waiting[city] = false;
        if (!improve(city, 1, symmetric) && symmetric) improve(city, -1, true);
    }
    int length = 0;
    for (int at = 0, from = order[n - 1]; at < n; from = order[at++]) {
        const int to = order[at];
        tour->links[from][NEXT] = (uint8_t)to, tour->links[to][PREVIOUS] = (uint8_t)from;
        length += rows[from][to];
    }
    tour->length = length;
}

/* ---- Crossover */

/* Visits each city of the child's loop through `start`. */
#define AROUND(city, start)                                                                             \
    for (int first = (start), city = first, last = child.links[first][PREVIOUS], next; city != NONE;    \
         next = child.links[city][0] ^ child.links[city][1] ^ last, last = city, city = next == first ? NONE : next)

static void copy(Tour *to, const Tour *from) {
    to->length = from->length;
    for (int k = (cities - 1) / 2; k >= 0; k--) to->words[k] = from->words[k];
}

INLINE uint8_t *cleared(uint32_t *words) {
    for (int k = (cities - 1) / 4; k >= 0; k--) words[k] = 0;
    return (uint8_t *)words;
}

INLINE void cut(int from, int to) {
    child.links[from][child.links[from][NEXT] != to] = NONE;
    child.links[to][child.links[to][PREVIOUS] == from] = NONE;
}

INLINE void join(int from, int to) {
    child.links[from][child.links[from][NEXT] != NONE] = (uint8_t)to;
    child.links[to][child.links[to][PREVIOUS] == NONE] = (uint8_t)from;
}

/* Splices the child's smallest loop into another until one is left. Gives up at the limit. */
INLINE bool mend(int limit, bool symmetric) {
    uint32_t space[SIZE / 4];
    uint8_t *const loop_of = cleared(space), sizes[SIZE], heads[SIZE];
    int loops = 0;
    for (int head = 0, unseen = cities; unseen > 0; head++) {
        if (loop_of[head]) continue;
        int size = 0;
        loops++;
        AROUND(city, head) loop_of[city] = (uint8_t)loops, size++;
        heads[loops] = (uint8_t)head, sizes[loops] = (uint8_t)size, unseen -= size;
    }
    for (int left = loops; left > 1; left--) {
        int small = 1, least = limit - child.length;
        for (int loop = 2; loop <= loops; loop++) small = sizes[loop] < sizes[small] ? loop : small;
        struct { int a, b, c, d; } best = {NONE, NONE, NONE, NONE};
        AROUND(a, heads[small]) for (int side = NEXT; side <= symmetric; side++) {
            const int b = child.links[a][side], removed = net(a, b, symmetric);
            for (const Candidate *near = candidates[a]; near < candidates[a] + BREADTH; near++) {
                const int d = near->city, opened = near->net - removed;
                if (opened >= least) break;
                if (loop_of[d] == small) continue;
                for (int end = !symmetric; end <= PREVIOUS; end++) {
                    const int c = child.links[d][end], added = opened + net(c, b, symmetric) - net(c, d, symmetric);
                    if (added < least) least = added, best.a = a, best.b = b, best.c = c, best.d = d;
                }
            }
        }
        if (best.a == NONE) return false;
        AROUND(city, best.a) loop_of[city] = loop_of[best.d];
        sizes[loop_of[best.d]] += sizes[small], sizes[small] = NONE;
        cut(best.a, best.b), cut(best.c, best.d), join(best.a, best.d), join(best.c, best.b);
        child.length += least;
    }
    return true;
}

/* Uses up an arc at `city` that only one parent has: forwards in parent 0, or backwards in parent 1. */
INLINE int take(const Tour *const parents[2], int whose, int city, uint8_t used[SIZE], bool symmetric) {
    const uint8_t *const own = parents[whose]->links[city], *const other = parents[!whose]->links[city];
    for (int k = 0, side = symmetric ? random_below(2) : whose; k <= symmetric; k++, side ^= 1) {
        const int to = own[side], mark = 1 << (2 * whose + side);
        if (to == other[side] || (symmetric && to == other[!side]) || used[city] & mark) continue;
        used[city] |= (uint8_t)mark;
        if (symmetric) used[to] |= (uint8_t)(1 << (2 * whose + (parents[whose]->links[to][1] == city)));
        return to;
    }
    return NONE;
}

/* Walks the parents' arcs in turn. Each ring that closes gives a child, and the first shorter one
 * replaces the tour, unless it is as long as the mate: twins would end the search early. */
INLINE bool cross(Tour *tour, const Tour *mate, bool symmetric) {
    /* Where a city last stood among the path's even, or odd, places. The path tells if that is stale. */
    static uint8_t met[2][SIZE];
    const Tour *const parents[2] = {tour, mate};
    uint32_t space[SIZE / 4];
    uint8_t *const used = cleared(space), path[2 * SIZE + 1];
    for (int left = cities, start = random_below(cities); left > 0; left--, start = ahead(start + 1)) {
        const uint8_t *const own = tour->links[start], *const other = mate->links[start];
        if (own[0] == other[0] && (!symmetric || own[1] == other[1])) continue;
        if (symmetric && own[0] == other[1] && own[1] == other[0]) continue;
        path[0] = (uint8_t)start, met[0][start] = 0;
        for (int end = 0, to; (to = take(parents, end & 1, path[end], used, symmetric)) != NONE;) {
            path[++end] = (uint8_t)to;
            const int ring = 2 * met[end & 1][to] + (end & 1);
            if (ring >= end || path[ring] != to) {
                met[end & 1][to] = (uint8_t)(end / 2);
                continue;
            }
            int length = tour->length;
            const int stop = end, ours = ring + (ring & 1), theirs = ring | 1;
            end = ring;
            for (int k = ours; k < stop; k += 2) length -= rows[path[k]][path[k + 1]];
            for (int k = theirs; k < stop; k += 2) length += rows[path[k + 1]][path[k]];
            /* Mending seldom shortens a child. */
            if (length >= tour->length || length == mate->length) continue;
            copy(&child, tour), child.length = length;
            for (int k = ours; k < stop; k += 2) cut(path[k], path[k + 1]);
            for (int k = theirs; k < stop; k += 2) join(path[k + 1], path[k]);
            if (mend(tour->length, symmetric) && child.length != mate->length) return copy(tour, &child), true;
        }
    }
    return false;
}

INLINE void evolve(int count, bool symmetric) {
    choose_candidates(symmetric);
    for (int k = 0; k < count; k++) start_tour(&population[k], symmetric);
    for (bool gained = true; gained && count > 1;) {
        Tour *worst = population;
        gained = false;
        for (int k = 0, mate = 1 + random_below(count - 1); k < count; k++, mate = mate + 1 < count ? mate + 1 : 0) {
            Tour *const tour = &population[k];
            if (tour->length != population[mate].length) gained |= cross(tour, &population[mate], symmetric);
            if (tour->length > worst->length) worst = tour;
        }
        /* By now the others have had the chance to take its good arcs. */
        if (count > 4) copy(worst, &population[--count]);
    }
    const Tour *best = population;
    for (int k = 1; k < count; k++) best = population[k].length < best->length ? &population[k] : best;
    copy(&child, best);
}

uint32_t cpu_tour(const uint16_t *costs, int count, bool symmetric, uint32_t seed, int effort, int *route) {
    if (count == 1) route[0] = 0;
    if (count <= 1) return 0;
    cities = count, noise = seed * 2654435761u;
    for (int city = 0; city < count; city++) rows[city] = costs + city * count, put(city, city);
    /* Symmetric tours reach the same error with fewer parents. */
    symmetric ? evolve(effort - effort / 3, true) : evolve(effort, false);
    AROUND(city, 0) *route++ = city;
    return (uint32_t)child.length;
}
