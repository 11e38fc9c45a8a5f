// A C library with classes, in the manner of GObject. Its functions are written in the header.
#include <stdlib.h>
#include <string.h>

typedef struct Widget { int shown; char title[32]; } Widget;
typedef struct Window Window;

static inline Widget *lamp_window_new(void) { return calloc(1, sizeof(Widget)); }
static inline void lamp_window_set_title(Window *window, const char *title) { strcpy(((Widget *)window)->title, title); }
static inline const char *lamp_window_get_title(Window *window) { return ((Widget *)window)->title; }
static inline void lamp_widget_show(Widget *widget) { widget->shown += 1; }
static inline int lamp_widget_times_shown(Widget *widget) { return widget->shown; }
static inline void lamp_widget_destroy(Widget *widget) { free(widget); }
