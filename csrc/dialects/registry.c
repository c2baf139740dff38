#include "dialects/registry.h"

#ifdef EXPR_WITH_NEON
#define IF_NEON(entry) entry
#else
#define IF_NEON(entry)
#endif

// Each is defined as NAME_dialect.
#define DIALECTS(X) X(autostore) X(gambas) X(itp) X(micromine) IF_NEON(X(neon))

#define DECLARE(name) extern const Dialect name##_dialect;
#define LIST(name) &name##_dialect,

DIALECTS(DECLARE)
const Dialect *const dialects[] = {DIALECTS(LIST) NULL};

const Dialect *dialect_named(Text name) {
    for (const Dialect *const *dialect = dialects; *dialect; dialect++) {
        if ((*dialect)->name[0] == text_at(name, 0) && text_equal(name, text_of((*dialect)->name))) return *dialect;
    }
    return NULL;
}

const char *dialect_requirement(Text name) {
    return text_equal(name, text_of("neon"))
               ? "a decimal library: mpdecimal, or Intel's (the Debian package libintelrdfpmath-dev)"
               : NULL;
}
