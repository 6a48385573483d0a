/* The zero of a function of one variable. */
#ifndef RAP_PHYSICS_FIND_ROOT_H
#define RAP_PHYSICS_FIND_ROOT_H

typedef double root_function(double x, const void *context);

/* The x in [low, high] at which f turns from negative to positive, to a few roundings of
 * 1 + |x|. It is `low` if f is not negative there, else `high` if f is not positive there. */
double find_root(root_function *f, const void *context, double low, double high);

/* The same above `low`, for an f that turns positive somewhere: looks ahead `stride` at a time. */
double find_root_above(root_function *f, const void *context, double low, double stride);

#endif
