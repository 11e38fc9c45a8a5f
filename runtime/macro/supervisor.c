// The compiler blocks while it waits for a macro, so it can neither watch a clock nor collect an
// exit status. The process that it starts therefore forks: the child runs the macro, and the parent
// reports how it ended, and kills it and all that it started when it is overdue or the compiler is
// gone.
#include "channel.h"

#ifdef __linux__
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static volatile sig_atomic_t dismissed;

static void note_signal(int number) {
  if (number != SIGCHLD) dismissed = 1;
}

static void report(const char *ending, int number) {
  neat_macro_begin(strlen(ending), ending, NULL);
  neat_macro_put('i', number);
  neat_macro_end('X');
  neat_macro_flush();
}

static void supervise(pid_t macro, int64_t limit, const sigset_t *unblocked) {
  struct pollfd compiler = {.fd = channel_fd, .events = POLLRDHUP};
  const struct timespec tick = {.tv_nsec = 100 * 1000 * 1000};
  siginfo_t ended = {0};
  int overdue = 0;
  while (!dismissed && !overdue && !ended.si_pid) {
    if (ppoll(&compiler, 1, &tick, unblocked) > 0) dismissed = 1;
    // The child stays uncollected, so that its group cannot be another one by the time it is killed.
    waitid(P_PID, macro, &ended, WEXITED | WNOHANG | WNOWAIT);
    int64_t since = *neat_macro_busy_since;
    overdue = since != 0 && neat_macro_now() - since > limit;
  }
  kill(-macro, SIGKILL);
  kill(macro, SIGKILL);
  waitpid(macro, NULL, 0);
  if (dismissed) return;
  if (!ended.si_pid) report("overdue", 0);
  else report(ended.si_code == CLD_EXITED ? "exit" : "signal", ended.si_status);
}

// Returns in the child.
void neat_macro_start(int64_t limit_in_milliseconds) {
  static const int watched[] = {SIGCHLD, SIGTERM, SIGINT, SIGHUP, SIGQUIT};
  enum { count = sizeof watched / sizeof *watched };
  sigset_t blocked, unblocked;
  sigemptyset(&blocked);
  for (int i = 0; i < count; i++) sigaddset(&blocked, watched[i]);
  sigprocmask(SIG_BLOCK, &blocked, &unblocked);
  fcntl(channel_fd, F_SETFD, FD_CLOEXEC);
  void *shared =
      mmap(NULL, sizeof(int64_t), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  pid_t macro = shared == MAP_FAILED ? -1 : fork();
  if (macro < 0) _exit(1);
  neat_macro_busy_since = shared;
  // Both sides do this, since either may run first.
  setpgid(macro, macro);
  if (macro == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    // Its group is not the terminal's, which must not stop it from printing.
    signal(SIGTTOU, SIG_IGN);
    sigprocmask(SIG_SETMASK, &unblocked, NULL);
    return;
  }
  for (int i = 0; i < count; i++) signal(watched[i], note_signal);
  supervise(macro, limit_in_milliseconds, &unblocked);
  _exit(0);
}
#endif
