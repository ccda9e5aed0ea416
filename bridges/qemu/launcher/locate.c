#include "locate.h"

#include <dlfcn.h>

char *locate_qemu(orr_federate_t *federate, const guest_t *guest) {
    orr_setting_t *blamed = orr_get(orr_settings(federate), guest->qemu ? "qemu" : "arch");
    g_autofree char *name = g_strconcat("qemu-system-", guest->arch->name, NULL);
    const char *given = guest->qemu ? guest->qemu : g_getenv("ORRERY_QEMU");
    if (!given || !*given) {
        char *found = g_find_program_in_path(name);
        if (!found)
            orr_reject(blamed,
                       "%s is not on PATH; install it (Debian: %s), or name it in the 'qemu' "
                       "setting or ORRERY_QEMU",
                       name, guest->arch->debian_package);
        return found;
    }
    g_autofree char *path = g_file_test(given, G_FILE_TEST_IS_DIR)
                                ? g_build_filename(given, name, NULL)
                                : g_strdup(given);
    char *found = g_find_program_in_path(path);
    if (!found)
        orr_reject(blamed, "%s, from %s, is not a program that can be run", path,
                   guest->qemu ? "the 'qemu' setting" : "ORRERY_QEMU");
    return found;
}

/* A plug-in built with ASan needs its runtime to be loaded first. QEMU's leaks are not ours. */
static void preload_sanitizer(void) {
    void *symbol = dlsym(RTLD_DEFAULT, "__asan_init");
    Dl_info runtime;
    if (!symbol || !dladdr(symbol, &runtime))
        return;
    g_autofree char *options = g_strjoin(":", "detect_leaks=0", g_getenv("ASAN_OPTIONS"), NULL);
    g_setenv("ASAN_OPTIONS", options, true);
    g_setenv("LD_PRELOAD", runtime.dli_fname, true);
}

char *locate_plugin(orr_federate_t *federate) {
    static const char *const LIBRARY_FOLDERS[] = {BIN_TO_LIB, "../lib"};
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program ? program : ".");
    for (size_t i = 0; i < G_N_ELEMENTS(LIBRARY_FOLDERS); i++) {
        g_autofree char *path =
            g_build_filename(folder, LIBRARY_FOLDERS[i], "orrery", "orrery-qemu.so", NULL);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
            preload_sanitizer();
            return g_steal_pointer(&path);
        }
    }
    orr_fail(federate, "%s/%s/orrery/orrery-qemu.so is missing; build or install Orrery again",
             folder, BIN_TO_LIB);
    return NULL;
}
