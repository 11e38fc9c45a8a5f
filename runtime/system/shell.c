// Commands that the program hands to the system's shell.
//
// Each flushes first, so that buffered output comes before the command's own.
#include "system.h"

int neat_runtime_system_iret(NEAT_STRING(command)) {
  WITH_NATIVE(command);
  if (!command_native) return -1;
  fflush(NULL);
#ifdef _WIN32
  return _wsystem(command_native);
#else
  return system(command_native);
#endif
}

// Ends the program unless the raw status of a command is 0.
void neat_system_require_success(int status) {
  if (status == 0) return;
  fflush(stdout);
  fprintf(stderr, "command failed with %d\nAssertion failed! Aborting.\n", status);
  exit(1);
}

void neat_runtime_system(NEAT_STRING(command)) {
  neat_system_require_success(neat_runtime_system_iret(command_length, command, NULL));
}

// Starts a command and stores the descriptor of its output. Null if the shell cannot start.
FILE *neat_system_open_command(NEAT_STRING(command), int *output) {
  WITH_NATIVE(command);
  if (!command_native) return NULL;
  fflush(NULL);
#ifdef _WIN32
  FILE *stream = _wpopen(command_native, L"rb");
#else
  FILE *stream = popen(command_native, "re");
#endif
  if (stream) *output = fileno(stream);
  return stream;
}

int neat_system_close_command(FILE *stream) { return pclose(stream); }
