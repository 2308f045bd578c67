#include "twin.h"

#include <math.h>

static double dot(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

void twin_observe(const hs_edmd *engine, const hs_edmd_state *state, twin *t)
{
    static double arrays[6 * TWIN_MOST];
    size_t count = state->count;
    hs_edmd_observe(engine, arrays);
    t->count = count;
    t->side = state->side;
    for (size_t i = 0; i < count; i++) {
        t->diameter[i] = state->blend.of[state->kind[i]].diameter;
        t->mass[i] = state->blend.of[state->kind[i]].mass;
        for (int axis = 0; axis < 3; axis++) {
            t->r[i][axis] = arrays[axis * count + i];
            t->v[i][axis] = arrays[(3 + axis) * count + i];
        }
    }
    hs_edmd_moments(engine, t->moments);
    t->collisions = hs_edmd_collisions(engine);
}

static void separation(const twin *t, size_t i, size_t j, double r[3])
{
    for (int axis = 0; axis < 3; axis++) {
        r[axis] = t->r[i][axis] - t->r[j][axis];
        r[axis] -= t->side * rint(r[axis] / t->side);
    }
}

static double contact_squared(const twin *t, size_t i, size_t j)
{
    return (t->diameter[i] + t->diameter[j]) * (t->diameter[i] + t->diameter[j]) / 4;
}

static double time_to_contact(const twin *t, size_t i, size_t j)
{
    double r[3], w[3];
    separation(t, i, j, r);
    for (int axis = 0; axis < 3; axis++)
        w[axis] = t->v[i][axis] - t->v[j][axis];
    double b = dot(r, w), discriminant = b * b - dot(w, w) * (dot(r, r) - contact_squared(t, i, j));
    return b < 0 && discriminant > 0 ? (-b - sqrt(discriminant)) / dot(w, w) : INFINITY;
}

/* Adds a (x) b to the moments of momentum, and a e to those of energy. */
static void add_moments(twin *t, const double a[3], const double b[3], double e, double weight)
{
    for (int axis = 0; axis < 3; axis++) {
        t->moments[axis] += weight * a[axis] * b[axis];
        t->moments[3 + axis] += weight * a[axis] * b[(axis + 1) % 3];
        t->moments[6 + axis] += weight * a[axis] * e;
    }
}

static void fly(twin *t, double time)
{
    for (size_t i = 0; i < t->count; i++) {
        add_moments(t, t->v[i], t->v[i], dot(t->v[i], t->v[i]) / 2, t->mass[i] * time);
        for (int axis = 0; axis < 3; axis++)
            t->r[i][axis] += t->v[i][axis] * time;
    }
}

static void collide(twin *t, size_t i, size_t j)
{
    double r[3], dp[3];
    separation(t, i, j, r);
    double closing = dot(r, t->v[i]) - dot(r, t->v[j]), before = dot(t->v[i], t->v[i]);
    double reduced = 1 / (1 / t->mass[i] + 1 / t->mass[j]);
    for (int axis = 0; axis < 3; axis++) {
        dp[axis] = -2 * reduced * closing * r[axis] / contact_squared(t, i, j);
        t->v[i][axis] += dp[axis] / t->mass[i];
        t->v[j][axis] -= dp[axis] / t->mass[j];
    }
    add_moments(t, r, dp, t->mass[i] * (dot(t->v[i], t->v[i]) - before) / 2, 1);
    t->collisions++;
}

/* Steps are so short that no image but the nearest can be reached. */
void twin_advance(twin *t, double time)
{
    while (time > 0) {
        double fastest = 0, largest = 0;
        for (size_t i = 0; i < t->count; i++) {
            fastest = fmax(fastest, sqrt(dot(t->v[i], t->v[i])));
            largest = fmax(largest, t->diameter[i]);
        }
        double step = fmin(time, (t->side / 2 - largest) / (2 * fastest));
        size_t a = 0, b = 0;
        for (size_t i = 0; i < t->count; i++)
            for (size_t j = 0; j < i; j++) {
                double x = t->r[i][0] - t->r[j][0];
                if (fabs(x - t->side * rint(x / t->side)) > largest + 2 * fastest * step)
                    continue;
                double contact = time_to_contact(t, i, j);
                if (contact < step) {
                    step = contact;
                    a = i;
                    b = j;
                }
            }
        fly(t, step);
        time -= step;
        if (a != b)
            collide(t, a, b);
    }
}

double twin_difference(const twin *a, const twin *b)
{
    double sum = fabs((double)(a->collisions - b->collisions));
    for (size_t i = 0; i < a->count; i++)
        for (int axis = 0; axis < 3; axis++)
            sum += fabs(a->r[i][axis] - b->r[i][axis]) + fabs(a->v[i][axis] - b->v[i][axis]);
    for (int k = 0; k < HS_EDMD_MOMENTS; k++)
        sum += fabs(a->moments[k] - b->moments[k]);
    return sum;
}

double twin_closest(const twin *t)
{
    double least = INFINITY, r[3];
    for (size_t i = 0; i < t->count; i++)
        for (size_t j = 0; j < i; j++) {
            separation(t, i, j, r);
            least = fmin(least, dot(r, r) / contact_squared(t, i, j));
        }
    return sqrt(least);
}
