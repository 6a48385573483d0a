#include "parsing.h"

#include <sys/stat.h>
#include <unistd.h>

static char folder[] = "/tmp/rapidity-source-XXXXXX";
static setup_source source;
static rap_error error;

static int enter_folder(void **unused) {
    (void)unused;
    FILE *file = mkdtemp(folder) && chdir(folder) == 0 ? fopen("wave.ini", "w") : NULL;
    return !file || fputs(BASE, file) < 0 || fclose(file) || link("wave.ini", "mine.ini") ||
           mkdir("dmr", 0700) || mkdir("runs", 0700);
}

static int remove_folder(void **unused) {
    (void)unused;
    return remove("wave.ini") || remove("mine.ini") || remove("dmr") || remove("runs") ||
           remove(folder);
}

static void assert_loads(const char *name, const char *label, const char *start) {
    assert_int_equal(setup_source_load(name, &source, &error), RAP_OK);
    assert_string_equal(source.label, label);
    assert_memory_equal(source.bytes, start, strlen(start));
    setup_source_free(&source);
}

static const char *refusal(const char *name) {
    assert_int_equal(setup_source_load(name, &source, &error), RAP_BAD_INPUT);
    return error.message;
}

TEST(test_a_file_comes_before_a_shipped_setup_and_that_before_a_folder) {
    assert_loads("wave.ini", "wave.ini", BASE);
    assert_loads("wave", "wave.ini", "# A smooth density wave");
    assert_loads("dmr", "dmr.ini", "# Double Mach");
    assert_loads("DMR.ini", "dmr.ini", "# Double Mach");
}

TEST(test_what_is_not_a_setup_is_refused) {
    assert_string_equal(refusal("runs"), "runs: this is a directory, not a setup file");
    assert_contains(refusal("jet-hot"), "did you mean \"jet_hot\"?");
    assert_contains(refusal("mine"), "did you mean \"mine.ini\"?");
    assert_contains(refusal("runs/dmr.ini"), "no such file");
    assert_contains(refusal("mine.ini/a"), "cannot be read");
}

TEST(test_an_endless_file_is_cut_off) {
    assert_int_equal(setup_source_load("/dev/zero", &source, &error), RAP_OK);
    assert_contains(refusal_of_bytes(source.bytes, source.size), "at most 1048576 bytes");
    setup_source_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_file_comes_before_a_shipped_setup_and_that_before_a_folder),
        cmocka_unit_test(test_what_is_not_a_setup_is_refused),
        cmocka_unit_test(test_an_endless_file_is_cut_off),
    };
    return cmocka_run_group_tests(tests, enter_folder, remove_folder);
}
