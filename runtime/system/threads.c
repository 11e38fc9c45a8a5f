// Threads, and the values that each keeps for itself.
#include "system.h"

typedef void (*callback)(void *);
enum { stack_size = 8 << 20 };

void neat_thread_enter(void);
void neat_thread_leave(void);

typedef struct {
  callback run;
  void *argument;
} launch;

static void follow_plan(launch *plan);

// One table for each thread serves every ThreadLocal, since the systems have few keys to give.
typedef struct {
  int64_t capacity;
  struct {
    void *value;
    callback release;
  } slots[];
} local_table;

static void release_table(void *argument) {
  local_table *table = argument;
  for (int64_t i = 0; i < table->capacity; i++) {
    if (table->slots[i].value) table->slots[i].release(table->slots[i].value);
  }
  free(table);
}

#ifdef _WIN32
#include <process.h>

static DWORD table_key = TLS_OUT_OF_INDEXES;
static INIT_ONCE table_key_once = INIT_ONCE_STATIC_INIT;

static BOOL CALLBACK make_table_key(INIT_ONCE *once, void *parameter, void **context) {
  (void)once, (void)parameter, (void)context;
  table_key = TlsAlloc();
  return TRUE;
}

static void prepare_tables(void) {
  InitOnceExecuteOnce(&table_key_once, make_table_key, NULL, NULL);
}

static local_table *own_table(void) { return TlsGetValue(table_key); }
static void set_own_table(local_table *table) { TlsSetValue(table_key, table); }

static unsigned __stdcall run_thread(void *argument) {
  follow_plan(argument);
  return 0;
}

// A thread that nobody joins is known by its id, and any other by a handle.
static int start(int64_t *thread, callback run, void *argument, int joinable) {
  launch *plan = neat_system_allocate(sizeof *plan);
  *plan = (launch){run, argument};
  unsigned id;
  uintptr_t handle =
      _beginthreadex(NULL, stack_size, run_thread, plan, STACK_SIZE_PARAM_IS_A_RESERVATION, &id);
  if (!handle) {
    free(plan);
    return -EAGAIN;
  }
  *thread = joinable ? (int64_t)handle : id;
  if (!joinable) CloseHandle((HANDLE)handle);
  return 0;
}

void neat_system_thread_detach(int64_t thread) { CloseHandle((HANDLE)thread); }

void neat_system_thread_join(int64_t thread) {
  WaitForSingleObject((HANDLE)thread, INFINITE);
  CloseHandle((HANDLE)thread);
}

int neat_system_processor_count(void) { return GetActiveProcessorCount(ALL_PROCESSOR_GROUPS); }
#else
#include <pthread.h>
#include <sched.h>

static pthread_key_t table_key;
static pthread_once_t table_key_once = PTHREAD_ONCE_INIT;

static void make_table_key(void) { pthread_key_create(&table_key, release_table); }
static void prepare_tables(void) { pthread_once(&table_key_once, make_table_key); }
static local_table *own_table(void) { return pthread_getspecific(table_key); }
static void set_own_table(local_table *table) { pthread_setspecific(table_key, table); }

static void *run_thread(void *argument) {
  follow_plan(argument);
  return NULL;
}

static int start(int64_t *thread, callback run, void *argument, int joinable) {
  launch *plan = neat_system_allocate(sizeof *plan);
  *plan = (launch){run, argument};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_size);
  if (!joinable) pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  int failure = pthread_create((pthread_t *)thread, &attributes, run_thread, plan);
  pthread_attr_destroy(&attributes);
  if (failure) free(plan);
  return -failure;
}

void neat_system_thread_detach(int64_t thread) { pthread_detach((pthread_t)thread); }
void neat_system_thread_join(int64_t thread) { pthread_join((pthread_t)thread, NULL); }

int neat_system_processor_count(void) {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return sysconf(_SC_NPROCESSORS_ONLN);
}
#endif

int neat_system_thread_start(int64_t *thread, callback run, void *argument) {
  return start(thread, run, argument, 0);
}

// The thread must be joined or detached, once.
int neat_system_thread_start_joinable(int64_t *thread, callback run, void *argument) {
  return start(thread, run, argument, 1);
}

typedef struct {
  void *context, *function;
} delegate;

// Has this thread and up to `helpers` others each call `run(&work)`, and waits for all of them.
// That wait is what lets `work` point into the caller's stack.
void neat_system_run_together(int helpers, callback run, delegate work) {
  int64_t *threads = neat_system_allocate((helpers + 1) * sizeof *threads);
  int started = 0;
  while (started < helpers && start(&threads[started], run, &work, 1) == 0) started++;
  run(&work);
  while (started > 0) neat_system_thread_join(threads[--started]);
  free(threads);
}

static void follow_plan(launch *plan) {
  neat_thread_enter();
  plan->run(plan->argument);
  free(plan);
  // Releasing runs Neat code, which may set values again.
  prepare_tables();
  for (local_table *table; (table = own_table());) {
    set_own_table(NULL);
    release_table(table);
  }
  neat_thread_leave();
}

int neat_system_local_new_key(void) {
  static int next_key;
  prepare_tables();
  return __atomic_fetch_add(&next_key, 1, __ATOMIC_RELAXED);
}

void *neat_system_local_get(int key) {
  local_table *table = own_table();
  return table && key < table->capacity ? table->slots[key].value : NULL;
}

// `release` receives the value when the thread ends.
void neat_system_local_set(int key, void *value, callback release) {
  local_table *table = own_table();
  if (!table || key >= table->capacity) {
    int64_t capacity = 2 * (int64_t)key + 8;
    local_table *grown = neat_system_allocate(sizeof *grown + capacity * sizeof *grown->slots);
    if (table) memcpy(grown->slots, table->slots, table->capacity * sizeof *table->slots);
    grown->capacity = capacity;
    free(table);
    set_own_table(table = grown);
  }
  table->slots[key].value = value;
  table->slots[key].release = release;
}
