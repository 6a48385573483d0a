/* What acts on the gas inside the mesh: the terms of [source], and the held cells of [interior]. */
#ifndef RAP_BASE_TERMS_H
#define RAP_BASE_TERMS_H

/* In the order in which a stage applies them. */
typedef enum { TERM_INJECTION, TERM_GRAVITY, TERM_HEATING, TERM_INTERIOR, TERMS } term;

/* The history keeps one account for each of the two sections. */
typedef enum { ACCOUNT_INTERIOR, ACCOUNT_SOURCE, ACCOUNTS } account;

static inline account term_account(term which) {
    return which == TERM_INTERIOR ? ACCOUNT_INTERIOR : ACCOUNT_SOURCE;
}

static inline const char *account_name(account which) {
    return which == ACCOUNT_INTERIOR ? "interior" : "source";
}

#endif
