/* Reading and writing numbers, whatever the locale. */
#include "base/text.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The host program may have set a locale whose decimal sign is a comma. */
static locale_t enter_c_locale(void) {
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_c_locale(locale_t previous) {
    const locale_t own = uselocale(previous);
    if (own != previous)
        freelocale(own);
}

static size_t count_digits(const char *text) {
    return strspn(text, "0123456789");
}

size_t number_read(const char *text, double *value) {
    size_t mantissa = count_digits(text);
    if (text[mantissa] == '.' && (mantissa > 0 || is_digit(text[1])))
        mantissa += 1 + count_digits(text + mantissa + 1);
    if (mantissa == 0)
        return 0;
    size_t length = mantissa;
    if (text[length] == 'e' || text[length] == 'd') {
        const size_t digits = length + 1 + (text[length + 1] == '+' || text[length + 1] == '-');
        if (is_digit(text[digits]))
            length = digits + count_digits(text + digits);
    }
    *value = NAN;
    char *copy = strndup(text, length);
    if (!copy)
        return length;
    if (length > mantissa)
        copy[mantissa] = 'e';
    const locale_t previous = enter_c_locale();
    const double read = strtod(copy, NULL);
    leave_c_locale(previous);
    if (isfinite(read) && (read != 0 || strspn(copy, "0.") == mantissa))
        *value = read;
    free(copy);
    return length;
}

static number_text write_digits(double value, int fewest, int most) {
    number_text text = {""};
    const locale_t previous = enter_c_locale();
    for (int digits = fewest; digits <= most; digits++) {
        (void)snprintf(text.digits, sizeof text.digits, "%.*g", digits, value);
        if (strtod(text.digits, NULL) == value)
            break;
    }
    leave_c_locale(previous);
    return text;
}

number_text number_write(double value) {
    return write_digits(value, 15, 17);
}

number_text number_round(double value) {
    return write_digits(value, 6, 6);
}
