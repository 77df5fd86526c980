/* Uses i2c-dev in the ways that programs do, on a BU97950, and prints what fails. */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXPECT(condition) ((condition) ? (void)0 : (void)(printf("line %d\n", __LINE__), exit(1)))

static int shared;

static int read_register(int fd, unsigned char address) {
    unsigned char command = 0x80 | address;
    unsigned char value = 0;
    struct i2c_msg messages[] = {{0x3E, 0, 1, &command}, {0x3E, I2C_M_RD, 1, &value}};
    return ioctl(fd, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){messages, 2}) == 2 ? value : -1;
}

static void *read_often(void *first) {
    for (int i = 0; i < 300; i++)
        EXPECT(read_register(shared, first ? 0x23 : 0x24) == (first ? 0x07 : 0x28));
    return NULL;
}

int main(int argc, char **argv) {
    const int flags =
        argc > 9 ? (int)strtol(argv[9], NULL, 0) : O_RDWR; /* so that open() is fortified */
    unsigned long functions = 0;
    unsigned char bytes[2] = {0};
    struct stat status;
    shared = open("/dev/i2c-17", flags);
    EXPECT(ioctl(shared, I2C_FUNCS, &functions) == 0 && functions & I2C_FUNC_I2C);
    EXPECT(ioctl(shared, I2C_SLAVE, 0x80) == -1 && errno == EINVAL);
    EXPECT(ioctl(shared, I2C_SLAVE, 0x20) == 0 && write(shared, "x", 1) == -1 && errno == ENXIO);
    EXPECT(ioctl(dup(shared), I2C_SLAVE_FORCE, 0x3E) == 0 && write(shared, "\xF2\xC7\xA3", 3) == 3);
    EXPECT(read(shared, bytes, (size_t)argc + 1) == 2 && bytes[0] == 0x07 && bytes[1] == 0xFF);
    EXPECT(ioctl(shared, 0x7777, 0) == -1 && errno == ENOTTY);
    EXPECT(ioctl(shared, I2C_RDWR, NULL) == -1 && errno == EFAULT);
    EXPECT(stat("/dev/i2c-0", &status) == 0 && S_ISCHR(status.st_mode) &&
           access("/dev/spidev1.2", W_OK) == 0);
    EXPECT(open("/dev/i2c-x", flags) == -1 && open("i2c-1", flags) == -1 && errno == ENOENT);
    EXPECT(write(open("/dev/i2c-1", O_RDONLY), "x", 1) == -1 && errno == EBADF);
    EXPECT(read_register(openat(open("/dev", O_RDONLY), "i2c-2", flags), 0x23) == 0x07);

    pthread_t thread;
    const pid_t child = fork();
    EXPECT(pthread_create(&thread, NULL, read_often, &thread) == 0);
    read_often(NULL);
    pthread_join(thread, NULL);
    int result = 0;
    if (child == 0)
        return 0;
    EXPECT(waitpid(child, &result, 0) == child && result == 0);

    FILE *stream = fopen("/dev/i2c-3", "w");
    EXPECT(stream && ioctl(fileno(stream), I2C_SLAVE, 0x3E) == 0 &&
           fputs("\xF5\x01\x80", stream) >= 0);
    return 0;
}
