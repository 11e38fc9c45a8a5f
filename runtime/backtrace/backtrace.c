// Prints the Neat calls that led to a failure. The program's line tables are read by `addr2line`,
// which comes with the linker, so a program that does not fail pays nothing for this.
// Windows and musl have no `backtrace`.
#if !__has_include(<execinfo.h>)

void neat_backtrace_print(void) {}

#else

#define _GNU_SOURCE
#include <execinfo.h>
#include <fcntl.h>
#include <link.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MAX_FRAMES = 64, MAX_LINE = 1024 };

// The first object is the program itself.
static int find_load_address(struct dl_phdr_info *object, size_t size, void *address) {
    (void)size;
    *(size_t *)address = object->dlpi_addr;
    return 1;
}

// A handler returns to this code, `mov $15, %rax; syscall`, so the next frame was interrupted.
static int is_signal_return(const void *code) {
    return memcmp(code, "\x48\xc7\xc0\x0f\x00\x00\x00\x0f\x05", 9) == 0;
}

// Gives a stream with two lines for each call: the function, then `file:line`.
static FILE *start_symbolizer(void **frames, int count, pid_t *child) {
    static char program[32], addresses[MAX_FRAMES][20];
    char *arguments[MAX_FRAMES + 6] = {"addr2line", "--functions", "--inlines", "-e", program};
    size_t base = 0;
    dl_iterate_phdr(find_load_address, &base);
    snprintf(program, sizeof program, "/proc/%d/exe", (int)getpid());
    for (int i = 0; i < count; i++) {
        // A return address may belong to the line after the call.
        size_t back = i > 0 && is_signal_return(frames[i - 1]) ? 0 : 1;
        snprintf(addresses[i], sizeof addresses[i], "%zx", (size_t)frames[i] - base - back);
        arguments[5 + i] = addresses[i];
    }
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) return NULL;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    int failed = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    if (!failed) return fdopen(ends[0], "r");
    close(ends[0]);
    return NULL;
}

// Formats a frame of Neat code, and returns 0 for any other, such as C's or the runtime's own.
static int describe(char *text, size_t size, char *name, const char *place) {
    const char *line = strrchr(place, ':');
    if (!line || line - place < 3 || strncmp(line - 3, ".nt", 3) != 0) return 0;
    if (strncmp(name, "neat.runtime.", 13) == 0) return 0;
    // A symbol may end in `$` and a hash that tells overloads apart.
    name[strcspn(name, "$\n")] = 0;
    char folder[MAX_LINE];
    size_t prefix = getcwd(folder, sizeof folder) ? strlen(folder) : 0;
    if (prefix && strncmp(place, folder, prefix) == 0 && place[prefix] == '/') place += prefix + 1;
    int length = (int)(line - place) + 1 + (int)strspn(line + 1, "0123456789");
    snprintf(text, size, "  at %s (%.*s)\n", name, length, place);
    return 1;
}

static void print_repeats(int repeats) {
    if (repeats > 0) fprintf(stderr, "  ... the same call %d more times\n", repeats);
}

void neat_backtrace_print(void) {
    static char name[MAX_LINE], place[MAX_LINE], frame[3 * MAX_LINE], previous[3 * MAX_LINE];
    void *frames[MAX_FRAMES];
    int count = backtrace(frames, MAX_FRAMES);
    pid_t child;
    FILE *symbols = count > 0 ? start_symbolizer(frames, count, &child) : NULL;
    if (!symbols) return;
    int repeats = 0;
    previous[0] = 0;
    while (fgets(name, sizeof name, symbols) && fgets(place, sizeof place, symbols)) {
        if (!describe(frame, sizeof frame, name, place)) continue;
        if (strcmp(frame, previous) == 0) {
            repeats++;
            continue;
        }
        if (!previous[0]) fputs("backtrace:\n", stderr);
        print_repeats(repeats);
        repeats = 0;
        fputs(strcpy(previous, frame), stderr);
    }
    print_repeats(repeats);
    if (previous[0] && count == MAX_FRAMES) fputs("  ... earlier calls are not shown\n", stderr);
    fclose(symbols);
    waitpid(child, NULL, 0);
}

#endif
