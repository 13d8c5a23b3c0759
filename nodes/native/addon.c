// The system calls that Node lacks. Nothing is decided here: sys.ts describes each function, and a
// call that fails returns -errno.
#define _GNU_SOURCE
#include <errno.h>
#include <node_api.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <uv.h>

#define MOST_ARGUMENTS 7
#define MOST_EVENTS 256

// Reads a call's arguments as machine words. A typed array stands for its address; a missing one is 0.
static void read_words(napi_env env, napi_callback_info info, long words[MOST_ARGUMENTS]) {
  napi_value values[MOST_ARGUMENTS];
  size_t count = MOST_ARGUMENTS;
  napi_get_cb_info(env, info, &count, values, NULL, NULL);
  for (size_t i = 0; i < MOST_ARGUMENTS; i++) {
    int64_t number = 0;
    void *data = NULL;
    if (i < count && napi_get_value_int64(env, values[i], &number) != napi_ok) {
      napi_get_typedarray_info(env, values[i], NULL, NULL, &data, NULL, NULL);
      number = (intptr_t)data;
    }
    words[i] = number;
  }
}

static napi_value result_of(napi_env env, long returned) {
  napi_value value;
  napi_create_int64(env, returned == -1 ? -errno : returned, &value);
  return value;
}

static napi_value call(napi_env env, napi_callback_info info) {
  long w[MOST_ARGUMENTS];
  read_words(env, info, w);
  return result_of(env, syscall(w[0], w[1], w[2], w[3], w[4], w[5], w[6]));
}

static napi_value address_of(napi_env env, napi_callback_info info) {
  long w[MOST_ARGUMENTS];
  napi_value address;
  read_words(env, info, w);
  napi_create_bigint_uint64(env, (uintptr_t)w[0], &address);
  return address;
}

// The two epoll calls are here because the layout of struct epoll_event differs between processors.
static napi_value epoll_control(napi_env env, napi_callback_info info) {
  long w[MOST_ARGUMENTS];
  read_words(env, info, w);
  struct epoll_event event = {.events = w[3], .data.u64 = w[4]};
  return result_of(env, epoll_ctl(w[0], w[1], w[2], &event));
}

static napi_value epoll_ready(napi_env env, napi_callback_info info) {
  long w[MOST_ARGUMENTS];
  struct epoll_event events[MOST_EVENTS];
  read_words(env, info, w);
  double *pairs = (double *)w[1];
  int count = epoll_wait(w[0], events, w[2] < MOST_EVENTS ? w[2] : MOST_EVENTS, 0);
  for (int i = 0; i < count; i++) {
    pairs[2 * i] = events[i].data.u64;
    pairs[2 * i + 1] = events[i].events;
  }
  return result_of(env, count);
}

static napi_value map_shared(napi_env env, napi_callback_info info) {
  long w[MOST_ARGUMENTS];
  napi_value buffer;
  read_words(env, info, w);
  void *memory = mmap(NULL, w[1], PROT_READ | PROT_WRITE, MAP_SHARED, w[0], 0);
  if (memory == MAP_FAILED) return result_of(env, -1);
  napi_create_external_arraybuffer(env, memory, w[1], NULL, NULL, &buffer);
  return buffer;
}

struct watcher {
  uv_poll_t poll;
  napi_env env;
  napi_ref callback;
};

static void on_readable(uv_poll_t *poll, int status, int events) {
  struct watcher *watcher = (struct watcher *)poll;
  napi_env env = watcher->env;
  napi_handle_scope scope;
  napi_value callback, receiver, error;
  napi_open_handle_scope(env, &scope);
  napi_get_reference_value(env, watcher->callback, &callback);
  napi_get_global(env, &receiver);
  if (napi_make_callback(env, NULL, receiver, callback, 0, NULL, NULL) == napi_pending_exception) {
    napi_get_and_clear_last_exception(env, &error);
    napi_fatal_exception(env, error);
  }
  napi_close_handle_scope(env, scope);
}

// The watcher lives as long as the process does.
static napi_value watch(napi_env env, napi_callback_info info) {
  napi_value values[2];
  size_t count = 2;
  int32_t fd;
  uv_loop_t *loop;
  struct watcher *watcher = malloc(sizeof *watcher);
  napi_get_cb_info(env, info, &count, values, NULL, NULL);
  napi_get_value_int32(env, values[0], &fd);
  napi_get_uv_event_loop(env, &loop);
  napi_create_reference(env, values[1], 1, &watcher->callback);
  watcher->env = env;
  uv_poll_init(loop, &watcher->poll, fd);
  uv_poll_start(&watcher->poll, UV_READABLE, on_readable);
  return NULL;
}

// System call numbers differ between processors too.
#define NUMBER(name) {#name, SYS_##name}
static const struct {
  const char *name;
  long number;
} NUMBERS[] = {
    NUMBER(accept4), NUMBER(bind), NUMBER(clock_gettime), NUMBER(close),
    NUMBER(connect), NUMBER(epoll_create1), NUMBER(fcntl), NUMBER(getpeername),
    NUMBER(getsockopt), NUMBER(ioctl), NUMBER(listen), NUMBER(recvfrom),
    NUMBER(sendmsg), NUMBER(sendto), NUMBER(setsockopt), NUMBER(shutdown),
    NUMBER(socket), NUMBER(socketpair), NUMBER(timerfd_create), NUMBER(timerfd_settime),
    NUMBER(getsockname), NUMBER(setpgid), NUMBER(mmap), NUMBER(mincore),
    NUMBER(munmap), NUMBER(sched_setscheduler),
};

NAPI_MODULE_INIT() {
  napi_value numbers;
  napi_create_object(env, &numbers);
  for (size_t i = 0; i < sizeof NUMBERS / sizeof *NUMBERS; i++) {
    napi_set_named_property(env, numbers, NUMBERS[i].name, result_of(env, NUMBERS[i].number));
  }
  const napi_property_descriptor properties[] = {
      {.utf8name = "SYS", .value = numbers},
      {.utf8name = "syscall", .method = call},
      {.utf8name = "addressOf", .method = address_of},
      {.utf8name = "epollControl", .method = epoll_control},
      {.utf8name = "epollReady", .method = epoll_ready},
      {.utf8name = "mapShared", .method = map_shared},
      {.utf8name = "watch", .method = watch},
  };
  napi_define_properties(env, exports, sizeof properties / sizeof *properties, properties);
  return exports;
}
