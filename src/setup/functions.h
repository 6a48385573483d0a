/* The functions that a formula may call. */
#ifndef RAP_SETUP_FUNCTIONS_H
#define RAP_SETUP_FUNCTIONS_H

/* Exactly one of the pointers is set. */
typedef struct {
    const char *name;
    double (*of_one)(double);
    double (*of_two)(double, double);
    double (*of_many)(const double *, int); /* two or more */
} function;

/* Ends with an entry whose name is NULL. */
extern const function functions[];

#endif
