#include "scratch.h"

#include "io/heartbeat.h"
#include "io/lock.h"

#include <pthread.h>
#include <stdatomic.h>
#include <sys/time.h>

#define LOCK ".rapidity.lock"

TEST(test_a_lock_parts_two_runs_of_one_process_and_survives_a_look) {
    const scratch_text folder = scratch_new();
    folder_lock first;
    folder_lock second;
    bool held = false;
    assert_int_equal(lock_take(folder.text, &first, NULL), RAP_OK);
    assert_true(lock_is_held(folder.text, &held, NULL) == RAP_OK && held);
    assert_int_equal(lock_take(folder.text, &second, NULL), RAP_BAD_INPUT);
    lock_release(&second);
    assert_true(lock_is_held(folder.text, &held, NULL) == RAP_OK && held);
    lock_release(&first);
    assert_true(lock_is_held(folder.text, &held, NULL) == RAP_OK && !held);
    assert_int_equal(rmdir(folder.text), 0);
}

TEST(test_a_lock_is_taken_again_if_its_file_is_removed_unless_another_run_came_first) {
    const scratch_text folder = scratch_new();
    folder_lock first;
    folder_lock second;
    assert_int_equal(lock_take(folder.text, &first, NULL), RAP_OK);
    assert_int_equal(unlink(first.file.text), 0);
    assert_int_equal(lock_confirm(folder.text, &first, NULL), RAP_OK);
    assert_int_equal(lock_take(folder.text, &second, NULL), RAP_BAD_INPUT);
    assert_int_equal(unlink(first.file.text), 0);
    assert_int_equal(lock_take(folder.text, &second, NULL), RAP_OK);
    assert_int_equal(lock_confirm(folder.text, &first, NULL), RAP_FAILED);
    lock_release(&first);
    assert_true(file_exists(second.file.text));
    lock_release(&second);
    scratch_remove(folder.text);
}

/* A holder whose kernel lock cannot be seen from here. It promises a beat every 40 ms. */
#define ELSEWHERE "another-node - 7 40 1\n"

typedef struct {
    path file;
    atomic_bool stop;
} beating;

static void *beat(void *context) {
    beating *heart = context;
    FILE *stream = fopen(heart->file.text, "a");
    while (stream && !heart->stop && fputc('1', stream) != EOF && fflush(stream) == 0)
        usleep(50000);
    if (stream)
        (void)fclose(stream);
    return NULL;
}

static bool is_held(const char *folder) {
    bool held = false;
    assert_int_equal(lock_is_held(folder, &held, NULL), RAP_OK);
    return held;
}

TEST(test_a_holder_on_another_node_keeps_the_folder_while_its_heart_beats) {
    const scratch_text folder = scratch_new();
    /* The watcher waits up to eight periods, so with a long one no load can fail this. */
    scratch_write(folder.text, LOCK, "another-node - 7 60000 1\n0\n");
    beating heart = {.file = path_in(folder.text, LOCK)};
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, beat, &heart), 0);
    const bool held = is_held(folder.text);
    folder_lock lock;
    const rap_status taken = lock_take(folder.text, &lock, NULL);
    heart.stop = true;
    pthread_join(thread, NULL);
    assert_true(held);
    assert_int_equal(taken, RAP_BAD_INPUT);
    scratch_remove(folder.text);
}

TEST(test_a_silent_holder_is_displaced_and_learns_of_it) {
    const scratch_text folder = scratch_new();
    scratch_write(folder.text, LOCK, ELSEWHERE "0\n");
    assert_false(is_held(folder.text));
    folder_lock lock;
    assert_int_equal(lock_take(folder.text, &lock, NULL), RAP_OK);
    assert_int_equal(lock_confirm(folder.text, &lock, NULL), RAP_OK);
    scratch_write(folder.text, LOCK, ELSEWHERE "0\n");
    rap_error error;
    assert_int_equal(lock_confirm(folder.text, &lock, &error), RAP_FAILED);
    assert_non_null(strstr(error.message, "took over"));
    lock_release(&lock);
    assert_holds(folder.text, LOCK, ELSEWHERE "0\n");
    scratch_remove(folder.text);
}

/* Were it watched, this test would outlast its time limit. */
TEST(test_a_file_left_long_ago_is_not_watched) {
    const scratch_text folder = scratch_new();
    scratch_write(folder.text, LOCK, "another-node - 7 600000 1\n0\n");
    const path file = path_in(folder.text, LOCK);
    const struct timeval long_ago[] = {{.tv_sec = 1000}, {.tv_sec = 1000}};
    assert_int_equal(utimes(file.text, long_ago), 0);
    assert_false(is_held(folder.text));
    scratch_remove(folder.text);
}

/* Likewise. */
TEST(test_a_holder_that_died_on_this_node_is_not_watched) {
    const scratch_text folder = scratch_new();
    folder_lock lock;
    assert_int_equal(lock_take(folder.text, &lock, NULL), RAP_OK);
    const scratch_text left = scratch_read(folder.text, LOCK);
    lock_release(&lock);
    const char *after_node = strchr(strchr(left.text, ' ') + 1, ' ');
    const path slow = path_of("%.*s 7 600000 1\n0\n", (int)(after_node - left.text), left.text);
    scratch_write(folder.text, LOCK, slow.text);
    assert_false(is_held(folder.text));
    scratch_remove(folder.text);
}

TEST(test_a_holder_gives_signs_of_life_by_itself) {
    const scratch_text folder = scratch_new();
    folder_lock lock;
    assert_int_equal(lock_take(folder.text, &lock, NULL), RAP_OK);
    assert_true(heartbeat_is_alive(lock.file.text, false));
    lock_release(&lock);
    scratch_remove(folder.text);
}

TEST(test_a_folder_that_was_moved_away_is_not_confirmed) {
    const scratch_text folder = scratch_new();
    const path moved = path_of("%s-moved", folder.text);
    folder_lock lock;
    assert_int_equal(lock_take(folder.text, &lock, NULL), RAP_OK);
    assert_int_equal(rename(folder.text, moved.text), 0);
    assert_int_equal(make_folder(folder.text, NULL), RAP_OK);
    assert_int_equal(lock_confirm(folder.text, &lock, NULL), RAP_FAILED);
    lock_release(&lock);
    scratch_remove(moved.text);
    scratch_remove(folder.text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_lock_parts_two_runs_of_one_process_and_survives_a_look),
        cmocka_unit_test(
            test_a_lock_is_taken_again_if_its_file_is_removed_unless_another_run_came_first),
        cmocka_unit_test(test_a_holder_on_another_node_keeps_the_folder_while_its_heart_beats),
        cmocka_unit_test(test_a_silent_holder_is_displaced_and_learns_of_it),
        cmocka_unit_test(test_a_file_left_long_ago_is_not_watched),
        cmocka_unit_test(test_a_holder_that_died_on_this_node_is_not_watched),
        cmocka_unit_test(test_a_holder_gives_signs_of_life_by_itself),
        cmocka_unit_test(test_a_folder_that_was_moved_away_is_not_confirmed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
