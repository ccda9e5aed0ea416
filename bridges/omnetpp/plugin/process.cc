#include "process.h"

#include <omnetpp/onstartup.h>

#include <cstdio>
#include <iostream>
#include <string>

namespace orrery {
namespace {

/* Passes on what OMNeT++ writes to std::cerr, the only place where it tells of its errors, and
 * keeps the end of it. */
class ErrorTap : public std::streambuf {
public:
    ErrorTap() : original(std::cerr.rdbuf(this)) {}
    ~ErrorTap() override {
        std::cerr.rdbuf(original);
    }
    const char *text() const {
        return kept.c_str();
    }

protected:
    int_type overflow(int_type character) override {
        if (character == traits_type::eof())
            return traits_type::not_eof(character);
        if (kept.size() >= 2 * KEPT_SIZE)
            kept.erase(0, KEPT_SIZE);
        kept += traits_type::to_char_type(character);
        return original->sputc(kept.back());
    }

private:
    static constexpr size_t KEPT_SIZE = 65536;
    std::streambuf *original;
    std::string kept;
};

coupling_t *joined;
ErrorTap *errors;

void join() {
    if (g_getenv(SURVEY_TRIAL_VARIABLE))
        return;
    errors = new ErrorTap;
    joined = coupling_join();
}

void leave() {
    if (!joined)
        return;
    std::cout.flush();
    coupling_leave(&joined, errors->text());
    delete errors;
}

} // namespace

coupling_t *coupling() {
    return joined;
}

EXECUTE_ON_STARTUP(join());
EXECUTE_ON_SHUTDOWN(leave());

} // namespace orrery
