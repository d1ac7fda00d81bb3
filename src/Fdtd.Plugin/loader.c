/* The library that a host opens. On a processor that lacks the instructions which the plug-in was compiled for, the
   .NET runtime would end the host's process at the first call. So that is checked here, before any such call. */
#include <stdint.h>
#include <stdio.h>

extern const void *fdtd_lv2_descriptor(uint32_t index);

static int cpu_level(void)
{
#ifdef __x86_64__
#define HAS __builtin_cpu_supports
    __builtin_cpu_init();
    return !(HAS("sse4.2") && HAS("popcnt")) ? 1
        : !(HAS("avx2") && HAS("fma") && HAS("bmi") && HAS("bmi2")) ? 2
        : !(HAS("avx512vl") && HAS("avx512bw") && HAS("avx512cd") && HAS("avx512dq")) ? 3
        : 4;
#else
    return CPU_LEVEL;
#endif
}

const void *lv2_descriptor(uint32_t index)
{
    if (cpu_level() < CPU_LEVEL) {
        fprintf(stderr,
            "AcousticFdtd: this plug-in was built for x86-64-v%d processors, and this one is x86-64-v%d. "
            "Build it again on this machine.\n", CPU_LEVEL, cpu_level());
        return NULL;
    }

    return fdtd_lv2_descriptor(index);
}
