#include "protocols/capture/libzip.h"

#include <dlfcn.h>
#include <pthread.h>

struct libzip libzip;
static bool loaded;

#define LIBZIP_FIND(name) loaded = loaded && (*(void **)&libzip.name = dlsym(library, #name));

static void load(void) {
    void *library = dlopen(SEGSIM_LIBZIP, RTLD_LAZY);
    loaded = library != NULL;
    LIBZIP_FUNCTIONS(LIBZIP_FIND)
}

bool libzip_load(segsim_error *error) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    return loaded || FAIL(error, "a sigrok session needs " SEGSIM_LIBZIP "; install libzip");
}
