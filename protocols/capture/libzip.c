#include "protocols/capture/libzip.h"

#include <dlfcn.h>

#define LIBZIP_FIND(name) loaded = loaded && (*(void **)&archive->name = dlsym(library, #name));

bool libzip_load(struct archive *archive, segsim_error *error) {
    void *library = dlopen(SEGSIM_LIBZIP, RTLD_LAZY);
    bool loaded = library != NULL;
    LIBZIP_FUNCTIONS(LIBZIP_FIND)
    return loaded || FAIL(error, "a sigrok session needs " SEGSIM_LIBZIP "; install libzip");
}
