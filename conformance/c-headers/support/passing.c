#include <stdarg.h>

// These are defined with whole registers, as code from clang may treat narrow values.
#define port_number declared_port_number
#define step_of declared_step_of
#include "passing.h"
#undef port_number
#undef step_of

int port_number(int port) { return port; }
int step_of(int step) { return step; }
static int false_with_other_bits(int n) { return n << 8; }
int ask(int (*callback)(_Bool)) { return ((int (*)(int)) callback)(0x100); }

operations table(void) {
    return (operations){(_Bool (*)(int)) false_with_other_bits, (int (*)(unsigned short)) port_number};
}

int after_slot(slot first, int next) { return first.id + next; }
int whole_level(gauge value) { return value.level; }
int dial_level(dial value) { return value.level; }

int depth_of(int count, ...) {
    va_list rest;
    va_start(rest, count);
    int depth = va_arg(rest, position).z;
    va_end(rest);
    return depth;
}
