// Turns a stack overflow or a bad pointer into a report like that of any other failure.
#define _GNU_SOURCE
#include "core.h"

static const char overflow[] = "stack overflow: the calls nest too deeply";
enum { handler_stack_size = 256 << 10, null_page = 1 << 16 };

static FAILS void fail_access(uintptr_t address) {
  if (address < null_page) neat_fail("null pointer", NULL, 0);
  neat_begin_failure("Error: invalid memory access at 0x%016llx\n", (unsigned long long)address);
  neat_end_failure(NULL, 0);
}

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

static FAILS void fail_overflow(void) { neat_fail(overflow, NULL, 0); }

// Too little of the stack may be left to print with, so the thread goes on at its top. It never
// returns to the calls that were there.
static LONG WINAPI on_overflow(EXCEPTION_POINTERS *exception) {
  if (exception->ExceptionRecord->ExceptionCode != EXCEPTION_STACK_OVERFLOW) {
    return EXCEPTION_CONTINUE_SEARCH;
  }
  CONTEXT *context = exception->ContextRecord;
  uintptr_t top = (uintptr_t)((NT_TIB *)NtCurrentTeb())->StackBase;
  context->Rsp = top - 4096 - sizeof(void *);
  context->Rip = (uintptr_t)fail_overflow;
  return EXCEPTION_CONTINUE_EXECUTION;
}

static LONG WINAPI on_unhandled(EXCEPTION_POINTERS *exception) {
  const EXCEPTION_RECORD *record = exception->ExceptionRecord;
  if (record->ExceptionCode == EXCEPTION_ACCESS_VIOLATION) {
    fail_access(record->ExceptionInformation[1]);
  }
  return EXCEPTION_CONTINUE_SEARCH;
}

void neat_thread_enter(void) {
  ULONG size = handler_stack_size / 4;
  SetThreadStackGuarantee(&size);
}

void neat_thread_leave(void) {}

void neat_catch_crashes(void) {
  neat_thread_enter();
  AddVectoredExceptionHandler(1, on_overflow);
  SetUnhandledExceptionFilter(on_unhandled);
}
#else
#include <signal.h>
#include <sys/mman.h>
#include <ucontext.h>

static _Thread_local void *handler_stack;

static void on_fault(int signal, siginfo_t *info, void *context) {
  (void)signal;
  uintptr_t address = (uintptr_t)info->si_addr;
  uintptr_t stack = (uintptr_t)((ucontext_t *)context)->uc_mcontext.gregs[REG_RSP];
  if (address + null_page - stack < 16 * null_page) neat_fail(overflow, NULL, 0);
  // The kernel gives no address for one that no page could have.
  if (info->si_code == SI_KERNEL) neat_fail("invalid memory access", NULL, 0);
  fail_access(address);
}

void neat_thread_enter(void) {
  stack_t stack;
  // A sanitizer brings its own.
  if (sigaltstack(NULL, &stack) != 0 || !(stack.ss_flags & SS_DISABLE)) return;
  int access = PROT_READ | PROT_WRITE;
  void *memory = mmap(NULL, handler_stack_size, access, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) return;
  handler_stack = memory;
  sigaltstack(&(stack_t){.ss_sp = memory, .ss_size = handler_stack_size}, NULL);
}

void neat_thread_leave(void) {
  if (!handler_stack) return;
  sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
  munmap(handler_stack, handler_stack_size);
  handler_stack = NULL;
}

void neat_catch_crashes(void) {
  neat_thread_enter();
  struct sigaction action = {.sa_sigaction = on_fault};
  action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESETHAND;
  sigaction(SIGSEGV, &action, NULL);
  sigaction(SIGBUS, &action, NULL);
}
#endif
