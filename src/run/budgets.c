#include "run/budgets.h"

#include "setup/terms.h"

#include <stdio.h>

_Static_assert((int)ACCOUNTS <= (int)SIDES, "a list holds the budgets of either");

static void add_way(budget_list *list, const char *way, running_sum sums[BUDGETS]) {
    static const char *const totals[BUDGETS] = {[BUDGET_D] = "D", [BUDGET_E] = "E"};
    for (budget what = BUDGET_D; what < BUDGETS; what++) {
        field_name *name = &list->names[list->count];
        (void)snprintf(name->text, sizeof name->text, "%s_in_%s", totals[what], way);
        list->sums[list->count++] = &sums[what];
    }
}

budget_list budgets_of_sides(const setup *s, solver_progress *progress) {
    budget_list list = {0};
    for (side where = SIDE_LEFT; where < SIDES; where++)
        if (setup_boundary_is_open(s, where))
            add_way(&list, side_name(where), progress->inflow[where]);
    return list;
}

budget_list budgets_of_terms(const setup *s, solver_progress *progress) {
    budget_list list = {0};
    for (account k = 0; k < ACCOUNTS; k++)
        if (setup_has_account(s, k))
            add_way(&list, account_name(k), progress->gains[k]);
    return list;
}
