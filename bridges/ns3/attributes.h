/* ns-3's types and attributes, by name. */
#ifndef ORRERY_NS3_ATTRIBUTES_H
#define ORRERY_NS3_ATTRIBUTES_H

#include "plan/plan.h"

#include <functional>

namespace orrery {

/* Fills in an attribute from its setting, TYPE::NAME: VALUE, or rejects that and returns false.
 * Most values can only be judged by a trial (trial.h). */
bool resolve_attribute(Attribute &attribute);

/* The ns-3 type that the setting names, with or without `suffix`, among those that end in it. */
std::string resolve_model(orr_setting_t *setting, const std::string &suffix, const char *what);

/* While this lives, the attributes of one scope are ns-3's defaults. */
class Defaults {
public:
    Defaults(const Plan &plan, const orr_setting_t *scope);
    ~Defaults();
    Defaults(const Defaults &) = delete;
    Defaults &operator=(const Defaults &) = delete;

private:
    std::vector<std::function<void()>> undoings;
};

} // namespace orrery

#endif
