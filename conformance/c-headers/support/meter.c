#include "meter.h"

#include <stdarg.h>

int meter_count = 41;
const char meter_label[] = "bench";

struct probe { int id; };

int calibrate(const struct calibrate *settings) { return settings->offset + 1; }
int meter_scale(int value, int factor) { return value * factor; }
int meter_renamed(void) { return 7; }
int meter_total(const int values[3]) { return values[0] + values[1] + values[2]; }
int meter_corner(struct reading const *reading) { return reading->grid[1][2] + reading->clipped; }
enum mode meter_next(enum mode mode) { return mode + 1; }
point meter_midpoint(point a, point b) { return (point){(a.x + b.x) / 2, (a.y + b.y) / 2}; }
struct status meter_status(void) { return (struct status){.ready = 1, .trend = -3, .count = 999999}; }
int meter_encode(struct status status) { return status.count * 100 + status.trend * 10 + status.ready; }
long meter_negate(long value) { return -value; }
_Bool meter_is_even(int value) { return value % 2 == 0; }
long double meter_halve(long double value) { return value / 2; }
int probe_id(volatile probe *probe) { return probe->id; }

probe *probe_open(int id) {
    static probe only;
    only.id = id;
    return &only;
}

int meter_sum(int count, ...) {
    va_list values;
    va_start(values, count);
    int sum = 0;
    while (count-- > 0) sum += va_arg(values, int);
    va_end(values);
    return sum;
}

int meter_visit(span range, visitor *visit, void *user) {
    int sum = 0;
    for (int value = range.low; value < range.high; value++) sum += visit(value, user);
    return sum;
}
