// Address space and a lock, as chunks.c needs them of each system.
#pragma once
#include "core.h"

// Address space is made usable in steps of the size of a huge page.
enum { step = 2 << 20 };

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static SRWLOCK chunks_lock = SRWLOCK_INIT;
static void lock_chunks(void) { AcquireSRWLockExclusive(&chunks_lock); }
static void unlock_chunks(void) { ReleaseSRWLockExclusive(&chunks_lock); }
static void prepare_lock(void) {}

static char *reserve(uint64_t size) { return VirtualAlloc(NULL, size, MEM_RESERVE, PAGE_NOACCESS); }

static bool commit(void *start, uint64_t size) {
  return VirtualAlloc(start, size, MEM_COMMIT, PAGE_READWRITE) != NULL;
}

static void prefer_huge_pages(void *start, uint64_t size) {}
static void discard(void *start, uint64_t size) { VirtualFree(start, size, MEM_DECOMMIT); }
static bool undo_discard(void *start, uint64_t size) { return commit(start, size); }
#else
#include <pthread.h>
#include <sys/mman.h>

static pthread_mutex_t chunks_lock = PTHREAD_MUTEX_INITIALIZER;
static void lock_chunks(void) { pthread_mutex_lock(&chunks_lock); }
static void unlock_chunks(void) { pthread_mutex_unlock(&chunks_lock); }

// A child process has only the thread that forked, so no other may hold the lock at that moment.
static void prepare_lock(void) { pthread_atfork(lock_chunks, unlock_chunks, unlock_chunks); }

static char *reserve(uint64_t size) {
  void *start = mmap(NULL, size + step, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return start == MAP_FAILED ? NULL : (char *)(((uintptr_t)start + step - 1) & -(uintptr_t)step);
}

static bool commit(void *start, uint64_t size) {
  return mprotect(start, size, PROT_READ | PROT_WRITE) == 0;
}

static void prefer_huge_pages(void *start, uint64_t size) { madvise(start, size, MADV_HUGEPAGE); }
static void discard(void *start, uint64_t size) { madvise(start, size, MADV_DONTNEED); }
static bool undo_discard(void *start, uint64_t size) { return true; }
#endif
