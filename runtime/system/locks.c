// Mutexes, condition variables and semaphores, in zeroed storage that a Neat object provides.
//
// None of them owns anything outside that storage, so they need no destruction.
#include "system.h"

// A thread that waits must not keep a string alive: see core/favorite.c.
void neat_drop_favorite(void);

// Linux's EDEADLK, which std.thread prints on both systems.
enum { already_held = 35 };

// To sleep and be woken takes some microseconds. Most waits are shorter, so a thread first tries
// again so many times, after pauses that double.
enum { tries_before_sleep = 6 };

static void pause_for_round(int round) {
  for (int count = 4 << round; count > 0; count--) __builtin_ia32_pause();
}

#ifdef _WIN32
typedef struct {
  SRWLOCK lock;
  DWORD owner;
} mutex_storage;
typedef CONDITION_VARIABLE condition_storage;
typedef struct {
  SRWLOCK lock;
  CONDITION_VARIABLE available;
  int64_t tokens;
} semaphore_storage;

#define sched_yield SwitchToThread

static void set_owner(mutex_storage *mutex, DWORD owner) {
  __atomic_store_n(&mutex->owner, owner, __ATOMIC_RELAXED);
}

static int is_held(mutex_storage *mutex) {
  return __atomic_load_n(&mutex->owner, __ATOMIC_RELAXED) == GetCurrentThreadId();
}

void neat_system_mutex_init(mutex_storage *mutex) { InitializeSRWLock(&mutex->lock); }

int neat_system_mutex_lock(mutex_storage *mutex) {
  if (is_held(mutex)) return -already_held;
  AcquireSRWLockExclusive(&mutex->lock);
  set_owner(mutex, GetCurrentThreadId());
  return 0;
}

int neat_system_mutex_unlock(mutex_storage *mutex) {
  if (!is_held(mutex)) return -EPERM;
  set_owner(mutex, 0);
  ReleaseSRWLockExclusive(&mutex->lock);
  return 0;
}

void neat_system_condition_init(condition_storage *condition) {
  InitializeConditionVariable(condition);
}

int neat_system_condition_wait(condition_storage *condition, mutex_storage *mutex) {
  neat_drop_favorite();
  if (!is_held(mutex)) return -EPERM;
  set_owner(mutex, 0);
  SleepConditionVariableSRW(condition, &mutex->lock, INFINITE, 0);
  set_owner(mutex, GetCurrentThreadId());
  return 0;
}

void neat_system_timed_condition_init(condition_storage *condition) {
  InitializeConditionVariable(condition);
}

void neat_system_timed_condition_wait(condition_storage *condition, mutex_storage *mutex,
                                      int64_t deadline) {
  neat_drop_favorite();
  int64_t milliseconds = (deadline - neat_system_monotonic_nanoseconds()) / 1000000 + 1;
  if (milliseconds <= 0) return;
  set_owner(mutex, 0);
  DWORD limit = milliseconds < INFINITE ? milliseconds : INFINITE - 1;
  SleepConditionVariableSRW(condition, &mutex->lock, limit, 0);
  set_owner(mutex, GetCurrentThreadId());
}

void neat_system_condition_wake(condition_storage *condition, int everyone) {
  if (everyone) WakeAllConditionVariable(condition);
  else WakeConditionVariable(condition);
}

void neat_system_semaphore_init(semaphore_storage *semaphore, int tokens) {
  InitializeSRWLock(&semaphore->lock);
  InitializeConditionVariable(&semaphore->available);
  semaphore->tokens = tokens;
}

void neat_system_semaphore_acquire(semaphore_storage *semaphore) {
  neat_drop_favorite();
  AcquireSRWLockExclusive(&semaphore->lock);
  while (semaphore->tokens == 0) {
    SleepConditionVariableSRW(&semaphore->available, &semaphore->lock, INFINITE, 0);
  }
  semaphore->tokens--;
  ReleaseSRWLockExclusive(&semaphore->lock);
}

void neat_system_semaphore_release(semaphore_storage *semaphore) {
  AcquireSRWLockExclusive(&semaphore->lock);
  semaphore->tokens++;
  WakeConditionVariable(&semaphore->available);
  ReleaseSRWLockExclusive(&semaphore->lock);
}
#else
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <time.h>

typedef pthread_mutex_t mutex_storage;
typedef pthread_cond_t condition_storage;
typedef sem_t semaphore_storage;

void neat_system_mutex_init(mutex_storage *mutex) {
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_settype(&attributes, PTHREAD_MUTEX_ERRORCHECK);
  pthread_mutex_init(mutex, &attributes);
  pthread_mutexattr_destroy(&attributes);
}

int neat_system_mutex_lock(mutex_storage *mutex) {
  for (int round = 0; round < tries_before_sleep; round++) {
    if (pthread_mutex_trylock(mutex) == 0) return 0;
    pause_for_round(round);
  }
  int failure = pthread_mutex_lock(mutex);
  return failure == EDEADLK ? -already_held : -failure;
}

int neat_system_mutex_unlock(mutex_storage *mutex) { return -pthread_mutex_unlock(mutex); }

void neat_system_condition_init(condition_storage *condition) {
  pthread_cond_init(condition, NULL);
}

int neat_system_condition_wait(condition_storage *condition, mutex_storage *mutex) {
  neat_drop_favorite();
  return -pthread_cond_wait(condition, mutex);
}

// Its time limits follow the monotonic clock, which nobody can set.
void neat_system_timed_condition_init(condition_storage *condition) {
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
  pthread_cond_init(condition, &attributes);
  pthread_condattr_destroy(&attributes);
}

void neat_system_timed_condition_wait(condition_storage *condition, mutex_storage *mutex,
                                      int64_t deadline) {
  neat_drop_favorite();
  struct timespec moment = {deadline / 1000000000, deadline % 1000000000};
  if (deadline == INT64_MAX) pthread_cond_wait(condition, mutex);
  else pthread_cond_timedwait(condition, mutex, &moment);
}

void neat_system_condition_wake(condition_storage *condition, int everyone) {
  if (everyone) pthread_cond_broadcast(condition);
  else pthread_cond_signal(condition);
}

void neat_system_semaphore_init(semaphore_storage *semaphore, int tokens) {
  sem_init(semaphore, 0, tokens);
}

void neat_system_semaphore_acquire(semaphore_storage *semaphore) {
  neat_drop_favorite();
  while (sem_wait(semaphore) < 0 && errno == EINTR) continue;
}

void neat_system_semaphore_release(semaphore_storage *semaphore) { sem_post(semaphore); }
#endif

// Lets go of a mutex for a moment, which grows with `round`. The last gives up the processor.
void neat_system_mutex_pause(mutex_storage *mutex, int round, int is_last) {
  neat_system_mutex_unlock(mutex);
  if (is_last) sched_yield();
  else pause_for_round(round + 2);
  neat_system_mutex_lock(mutex);
}

_Static_assert(sizeof(mutex_storage) <= 64 && sizeof(condition_storage) <= 64,
               "c.pthread reserves 64 bytes");
_Static_assert(sizeof(semaphore_storage) <= 32, "c.semaphore reserves 32 bytes");
