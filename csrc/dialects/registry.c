#include "dialects/registry.h"

extern const Dialect autostore_dialect, gambas_dialect, itp_dialect, micromine_dialect, neon_dialect;

const Dialect *const dialects[] = {
    &autostore_dialect,
    &gambas_dialect,
    &itp_dialect,
    &micromine_dialect,
#ifdef EXPR_WITH_NEON
    &neon_dialect,
#endif
    NULL,
};

const Dialect *dialect_named(Text name) {
    for (const Dialect *const *dialect = dialects; *dialect; dialect++) {
        if ((*dialect)->name[0] == text_at(name, 0) && text_equal(name, text_of((*dialect)->name))) return *dialect;
    }
    return NULL;
}

const char *dialect_requirement(Text name) {
    return text_equal(name, text_of("neon")) ? "Intel's decimal library (the Debian package libintelrdfpmath-dev)"
                                             : NULL;
}
