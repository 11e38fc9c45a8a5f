// Runs a command, and writes its cost to a file: processor seconds, elapsed seconds and the peak of
// resident kilobytes. GNU time rounds to hundredths, and Node has no account of its children.
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

static double seconds(struct timeval time) { return time.tv_sec + time.tv_usec / 1e6; }

static int fail(const char *subject) {
  perror(subject);
  return 127;
}

int main(int count, char **arguments) {
  if (count < 3) {
    fputs("usage: stopwatch RECORD COMMAND [ARGUMENT...]\n", stderr);
    return 2;
  }
  double start = now();
  pid_t child = fork();
  if (child == 0) {
    execvp(arguments[2], arguments + 2);
    return fail(arguments[2]);
  }
  int status;
  struct rusage usage;
  if (child < 0 || wait4(child, &status, 0, &usage) < 0) return fail(arguments[2]);
  double elapsed = now() - start;
  FILE *record = fopen(arguments[1], "w");
  if (!record) return fail(arguments[1]);
  double processor = seconds(usage.ru_utime) + seconds(usage.ru_stime);
  fprintf(record, "%f %f %ld", processor, elapsed, usage.ru_maxrss);
  if (fclose(record) != 0) return fail(arguments[1]);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
