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

int neat_system_thread_start(int64_t *thread, callback run, void *argument) {
  launch *plan = neat_system_allocate(sizeof *plan);
  *plan = (launch){run, argument};
  unsigned id;
  uintptr_t handle =
      _beginthreadex(NULL, stack_size, run_thread, plan, STACK_SIZE_PARAM_IS_A_RESERVATION, &id);
  if (!handle) {
    free(plan);
    return -EAGAIN;
  }
  *thread = id;
  CloseHandle((HANDLE)handle);
  return 0;
}
#else
#include <pthread.h>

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

int neat_system_thread_start(pthread_t *thread, callback run, void *argument) {
  launch *plan = neat_system_allocate(sizeof *plan);
  *plan = (launch){run, argument};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_size);
  pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
  int failure = pthread_create(thread, &attributes, run_thread, plan);
  pthread_attr_destroy(&attributes);
  if (failure) free(plan);
  return -failure;
}
#endif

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
