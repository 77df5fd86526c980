/* read(), write() and ioctl() on the devices. */
#undef _FORTIFY_SOURCE
#undef _FILE_OFFSET_BITS
#include "base/common.h"
#include "hosts/linux/shim.h"

#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

static long move(int fd, void *bytes, size_t count, bool reading) {
    struct device_settings settings;
    int status = shim_get(fd, &settings);
    if (status)
        return status;
    if (!(reading ? settings.readable : settings.writable))
        return -EBADF;
    if (count && !bytes)
        return -EFAULT;
    if (settings.kind == DEVICE_SPI && count > SPI_MESSAGE_LIMIT)
        return -EMSGSIZE;
    if (reading && settings.kind > DEVICE_SPI)
        return 0;
    if (settings.kind == DEVICE_I2C && settings.ten_bit)
        return -EOPNOTSUPP;
    /* An SPI read clocks out zeros, and nothing drives the input. */
    const bool spi_read = reading && settings.kind == DEVICE_SPI;
    const struct segment segment = {.length = (uint32_t)LESSER(count, I2C_MESSAGE_LIMIT),
                                    .address = settings.address,
                                    .flags = reading && !spi_read ? SEGMENT_READ : 0};
    if (spi_read && count)
        memset(bytes, 0, count);
    status = shim_transfer(fd, &segment, &bytes, 1);
    return status ? status : (long)segment.length;
}

INTERPOSED ssize_t read(int fd, void *bytes, size_t count) {
    return shim_owns(fd) ? with_errno(move(fd, bytes, count, true)) : NEXT(read)(fd, bytes, count);
}

INTERPOSED ssize_t __read_chk(int fd, void *bytes, size_t count, size_t room);
ssize_t __read_chk(int fd, void *bytes, size_t count, size_t room) {
    return count <= room && shim_owns(fd) ? read(fd, bytes, count)
                                          : NEXT(__read_chk)(fd, bytes, count, room);
}

INTERPOSED ssize_t write(int fd, const void *bytes, size_t count) {
    void *source = NULL;
    memcpy(&source, &bytes, sizeof source); /* it is only read */
    return shim_owns(fd) ? with_errno(move(fd, source, count, false))
                         : NEXT(write)(fd, bytes, count);
}

/* A device has no position. */
#define DEFINE_POSITIONED(suffix)                                                                  \
    INTERPOSED ssize_t pread##suffix(int fd, void *bytes, size_t count, off##suffix##_t offset) {  \
        return shim_owns(fd) ? read(fd, bytes, count)                                              \
                             : NEXT(pread##suffix)(fd, bytes, count, offset);                      \
    }                                                                                              \
    INTERPOSED ssize_t pwrite##suffix(int fd, const void *bytes, size_t count,                     \
                                      off##suffix##_t offset) {                                    \
        return shim_owns(fd) ? write(fd, bytes, count)                                             \
                             : NEXT(pwrite##suffix)(fd, bytes, count, offset);                     \
    }

DEFINE_POSITIONED()
DEFINE_POSITIONED(64)

INTERPOSED int ioctl(int fd, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request == FIOCLEX || request == FIONCLEX || request == FIONBIO || !shim_owns(fd))
        return NEXT(ioctl)(fd, request, argument);
    struct device_settings settings;
    int result = shim_get(fd, &settings);
    request = (uint32_t)request; /* as the kernel does; an int may have been sign-extended */
    if (!result)
        result = settings.kind == DEVICE_I2C   ? i2c_ioctl(fd, &settings, request, argument)
                 : settings.kind == DEVICE_SPI ? spi_ioctl(fd, &settings, request, argument)
                                               : -ENOTTY;
    return (int)with_errno(result);
}
