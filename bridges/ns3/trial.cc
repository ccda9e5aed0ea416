#include "trial.h"

#include "world.h"

#include <cerrno>
#include <csignal>
#include <cstring>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>

namespace orrery {

constexpr int64_t TRIAL_NS = 200000000; /* long enough for a beacon and an association */
constexpr rlim_t TRIAL_CPU_S = 5;       /* a trial that takes longer has passed */
constexpr size_t MAX_OUTPUT_SIZE = 65536;

[[noreturn]] static void be_the_child(Plan plan, size_t attribute_count, int output) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    const rlimit no_core = {0, 0};
    const rlimit cpu = {TRIAL_CPU_S, TRIAL_CPU_S + 1};
    setrlimit(RLIMIT_CORE, &no_core);
    setrlimit(RLIMIT_CPU, &cpu);
    (void)signal(SIGXCPU, [](int) { _exit(0); });
    plan.attributes.resize(attribute_count);
    World world(plan);
    world.run_alone(std::min(TRIAL_NS, plan.until_ns));
    _exit(0);
}

/* ns-3 writes: ... msg="WHAT", +0.0s -1 file=... */
static std::string complaint_in(const std::string &output) {
    const std::string opening = "msg=\"";
    size_t start = output.find(opening);
    if (start == std::string::npos)
        return "it crashes";
    start += opening.size();
    std::string message = output.substr(start, output.find("\", ", start) - start);
    if (message.empty()) /* then the first line tells */
        message = output.substr(0, output.find_first_of(".\n"));
    return message.empty() ? "it aborts" : message;
}

/* What ns-3 has against the plan with only its first attributes; empty if nothing. */
static std::string objection(const Plan &plan, size_t attribute_count) {
    int ends[2];
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child < 0)
        throw std::system_error(errno, std::generic_category());
    if (child == 0)
        be_the_child(plan, attribute_count, ends[1]);
    close(ends[1]);
    std::string output;
    char block[BUFSIZ];
    for (ssize_t size; (size = TEMP_FAILURE_RETRY(read(ends[0], block, sizeof block))) > 0;)
        if (output.size() < MAX_OUTPUT_SIZE)
            output.append(block, size);
    close(ends[0]);
    int status = 0;
    TEMP_FAILURE_RETRY(waitpid(child, &status, 0));
    return status == 0 ? "" : complaint_in(output);
}

/* Bisects for an attribute with which the trial fails, and without which it passes. */
static void blame(const Plan &plan, size_t passing, std::string complaint) {
    if (std::string basic = objection(plan, passing); !basic.empty()) {
        orr_reject(plan.setting, "ns-3 cannot run these networks: %s", basic.c_str());
        return;
    }
    size_t failing = plan.attributes.size();
    while (failing - passing > 1) {
        size_t middle = (passing + failing) / 2;
        std::string found = objection(plan, middle);
        (found.empty() ? passing : failing) = middle;
        if (!found.empty())
            complaint = found;
    }
    orr_setting_t *culprit = plan.attributes[failing - 1].setting;
    orr_reject(culprit, "ns-3 refuses '%s' for %s: %s", orr_as_text(culprit, ""), orr_key(culprit),
               complaint.c_str());
}

void try_plan(const Plan &plan, orr_federate_t *federate) {
    size_t built_in = 0;
    while (built_in < plan.attributes.size() && !plan.attributes[built_in].setting)
        built_in++;
    try {
        std::string complaint = objection(plan, plan.attributes.size());
        if (!complaint.empty())
            blame(plan, built_in, complaint);
    } catch (const std::system_error &error) {
        orr_fail(federate, "cannot start a process to try the settings: %s", error.what());
    }
}

} // namespace orrery
