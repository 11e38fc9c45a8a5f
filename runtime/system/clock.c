// Clocks, the calendar and sleeping.
#include "system.h"

#include <time.h>

enum { nanoseconds_per_second = 1000000000 };

// Since 1970, in steps of a microsecond.
int64_t neat_system_wall_nanoseconds(void) {
#ifdef _WIN32
  const int64_t microseconds_before_1970 = 11644473600000000;
  FILETIME now;
  GetSystemTimePreciseAsFileTime(&now);
  int64_t ticks = (int64_t)now.dwHighDateTime << 32 | now.dwLowDateTime;
  return (ticks / 10 - microseconds_before_1970) * 1000;
#else
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  return (int64_t)now.tv_sec * nanoseconds_per_second + now.tv_nsec / 1000 * 1000;
#endif
}

int64_t neat_system_monotonic_nanoseconds(void) {
#ifdef _WIN32
  LARGE_INTEGER counter, frequency;
  QueryPerformanceCounter(&counter);
  QueryPerformanceFrequency(&frequency);
  int64_t ticks = counter.QuadPart, rate = frequency.QuadPart;
  return ticks / rate * nanoseconds_per_second + ticks % rate * nanoseconds_per_second / rate;
#else
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (int64_t)now.tv_sec * nanoseconds_per_second + now.tv_nsec;
#endif
}

// Calendar of std.time.
typedef struct {
  int32_t year, month, day, hour, minute, second;
} calendar;

// Leaves `result` alone for a time that the system cannot represent.
void neat_system_local_calendar(int64_t seconds, calendar *result) {
  struct tm local;
  int64_t eras = 0;
#ifdef _WIN32
  // Windows knows only the years from 1970 to 3000, but the calendar repeats after 400 years.
  const int64_t day = 86400, era = 146097 * day;
  if (seconds < 2 * day || seconds > 2 * era) eras = seconds / era - 1;
  if (eras < -5000000 || eras > 5000000) return;
  __time64_t moment = seconds - eras * era;
  if (moment < 2 * day) moment += era, eras--;
  _tzset();
  if (_localtime64_s(&local, &moment) != 0) return;
#else
  time_t moment = seconds;
  if (!localtime_r(&moment, &local)) return;
#endif
  int32_t year = local.tm_year + 1900 + 400 * eras;
  *result = (calendar){year,          local.tm_mon + 1, local.tm_mday,
                       local.tm_hour, local.tm_min,     local.tm_sec};
}

void neat_system_sleep(double seconds) {
  if (!(seconds > 0)) return;
  // Whoever watches the output should not wait for it as well.
  fflush(stdout);
#ifdef _WIN32
  Sleep(seconds < 4e6 ? (DWORD)(seconds * 1000 + 0.999) : INFINITE);
#else
  if (seconds > 1e15) seconds = 1e15;
  struct timespec rest = {.tv_sec = seconds};
  rest.tv_nsec = (seconds - rest.tv_sec) * nanoseconds_per_second;
  while (nanosleep(&rest, &rest) < 0 && errno == EINTR) continue;
#endif
}
